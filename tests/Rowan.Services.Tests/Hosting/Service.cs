using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Rowan.Services.Tests.Hosting;

internal sealed record LogEntry(LogLevel Level, string? Event, string Text);

/// <summary>A container with Rowan on a fresh table of notes, and what it logs.</summary>
internal sealed class Service : ILoggerProvider, ILogger, IAsyncDisposable
{
    private readonly TestDatabase _store;

    private Service(TestDatabase store, Action<RowanOptions>? configure, LogLevel level)
    {
        _store = store;
        Provider = new ServiceCollection()
            .AddLogging(logging => logging.SetMinimumLevel(level).AddProvider(this))
            .AddMetrics()
            .AddRowan(options =>
            {
                Use(options, store);
                configure?.Invoke(options);
            })
            .BuildServiceProvider(validateScopes: true);
    }

    public ServiceProvider Provider { get; }

    public RowanDatabase Db => Provider.GetRequiredService<RowanDatabase>();

    public ConcurrentQueue<LogEntry> Entries { get; } = [];

    public static async Task<Service> Start(Engine engine, Action<RowanOptions>? configure = null, LogLevel level = LogLevel.Information) =>
        new(await TestDatabase.Create(engine, "create table note (id int primary key, text text unique); insert into note values (1, 'first'), (2, 'second')"), configure, level);

    public static RowanOptions Use(RowanOptions options, TestDatabase store) =>
        store.Engine == Engine.Sqlite ? options.UseSqlite(store.ConnectionString) : options.UsePostgreSql(store.ConnectionString);

    public async ValueTask DisposeAsync()
    {
        await Provider.DisposeAsync();
        await _store.DisposeAsync();
    }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Entries.Enqueue(new(logLevel, eventId.Name, formatter(state, exception) + exception));

    void IDisposable.Dispose() => Entries.Clear();
}

internal sealed class Note
{
    public int Id { get; set; }

    public string? Text { get; set; }
}
