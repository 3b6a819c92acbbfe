using Microsoft.Data.Sqlite;
using Rowan.Docs.Example;

namespace Rowan.Docs.Tests;

[CollectionDefinition(DisableParallelization = true)]
public sealed class ChangesCurrentDirectory;

[Collection<ChangesCurrentDirectory>]
public sealed class ManualTests
{
    private static readonly Lazy<SnippetCompiler> Compiled = new(() => new(Snippet.Pages().SelectMany(Snippet.Read)));

    public static IEnumerable<TheoryDataRow<string, int, Engine>> Examples() =>
        from page in Snippet.Pages()
        from snippet in Snippet.Read(page)
        from engine in snippet.Engines
        select new TheoryDataRow<string, int, Engine>(page, snippet.Number, engine);

    [Theory, MemberData(nameof(Examples))]
    public async Task An_example_runs_and_sends_the_SQL_shown_under_it(string page, int number, Engine engine)
    {
        var snippet = Snippet.Read(page)[number - 1];
        var example = Compiled.Value.Instantiate(snippet);
        Assert.DoesNotContain(snippet.Sql, shown => snippet.IsCompileOnly || !snippet.Engines.Contains(shown.Engine));
        if (snippet.IsCompileOnly)
        {
            return;
        }

        var error = await Run(example, engine);
        Assert.True(error?.GetType().Name == snippet.Throws, $"{page}({snippet.Line}) should throw {snippet.Throws ?? "nothing"}, and threw {error?.ToString() ?? "nothing"}");

        if (snippet.Sql.SingleOrDefault(s => s.Engine == engine) is { } shown && !shown.Shows(example.Sent))
        {
            Assert.True(
                Environment.GetEnvironmentVariable("ROWAN_UPDATE_DOCS") is not null,
                $"{page}({snippet.Line}) shows\n{shown.Text}but sends\n{shown.For(example.Sent)}Set ROWAN_UPDATE_DOCS=1 to rewrite the page.");
            var path = Path.Combine(Checkout.Root, page);
            await File.WriteAllTextAsync(path, (await File.ReadAllTextAsync(path)).Remove(shown.Position, shown.Text.Length).Insert(shown.Position, shown.For(example.Sent)));
        }
    }

    /// <summary>Runs in a temporary folder, which on SQLite holds the example database as shop.db.</summary>
    private static async Task<Exception?> Run(ExampleScope example, Engine engine)
    {
        await using var store = await ExampleScope.CreateDatabase(engine);
        await using var files = engine == Engine.Sqlite ? null : await EmptyDatabase.Create(Engine.Sqlite);
        var home = Environment.CurrentDirectory;
        Environment.CurrentDirectory = Path.GetDirectoryName(new SqliteConnectionStringBuilder(files?.ConnectionString ?? store.ConnectionString).DataSource)!;
        try
        {
            return await Record.ExceptionAsync(() => example.RunOn(store));
        }
        finally
        {
            Environment.CurrentDirectory = home;
            SqliteConnection.ClearAllPools();
        }
    }
}
