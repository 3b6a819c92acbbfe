using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Globalization;
using Rowan.Core.Execution;
using Rowan.Core.Sql;

namespace Rowan.Hosting;

/// <summary>A span and a duration for each statement, named after OpenTelemetry's conventions for database clients.</summary>
internal sealed class Telemetry(IMeterFactory? meters, Disclosure disclosure) : StatementObserver
{
    public const string Name = "Rowan";

    private static readonly ActivitySource Source = new(Name);
    private static readonly Meter SharedMeter = new(Name);

    /// <summary>Listeners choose sources by name, so this silent twin has listeners exactly when Npgsql's own source has.</summary>
    private static readonly ActivitySource NpgsqlTwin = new("Npgsql");

    /// <summary>A fixed list, as the first word of raw SQL could be anything and a metric's tags must stay few.</summary>
    private static readonly string[] Operations = ["SELECT", "INSERT", "UPDATE", "DELETE", "WITH", "MERGE", "COPY", "CALL", "CREATE", "ALTER", "DROP"];

    private readonly Histogram<double> _duration = (meters?.Create(Name) ?? SharedMeter).CreateHistogram<double>(
        "db.client.operation.duration",
        "s",
        "Duration of database client operations.",
        advice: new() { HistogramBucketBoundaries = [0.001, 0.005, 0.01, 0.05, 0.1, 0.5, 1, 5, 10] });

    private string _system = "other_sql";

    public override bool IsListening => _duration.Enabled || IsTracing;

    private bool IsPostgreSql => _system == "postgresql";

    private bool IsTracing => Source.HasListeners() && !(IsPostgreSql && NpgsqlTwin.HasListeners());

    /// <summary>The engine is known only once the database has been made, which is after its observers.</summary>
    public void Describe(Dialect dialect) => _system = dialect.Name.ToLowerInvariant();

    public override object? Started(StatementEvent statement)
    {
        if (!IsTracing) return null;

        // A stream's span outlives this call, and must not become the parent of what the caller does between its rows.
        var caller = Activity.Current;
        var span = Source.StartActivity(Operation(statement.Sql) ?? _system, ActivityKind.Client, default(ActivityContext), Tags(statement));
        Activity.Current = caller;
        return span;
    }

    public override void Finished(StatementEvent statement, object? state)
    {
        if (state is null && !_duration.Enabled) return;

        var tags = Tags(statement);
        if (statement.Error is { } error)
        {
            tags.Add("error.type", error.GetType().FullName);
            if (Disclosure.StatusCode(error) is { } code)
            {
                tags.Add("db.response.status_code", code);
            }
        }

        _duration.Record(statement.Elapsed.TotalSeconds, tags);
        if (state is Activity span)
        {
            End(span, statement, tags);
        }
    }

    private static string? Operation(string sql)
    {
        foreach (var operation in Operations)
        {
            if (sql.AsSpan().TrimStart().StartsWith(operation, StringComparison.OrdinalIgnoreCase)) return operation;
        }

        return null;
    }

    private void End(Activity span, StatementEvent statement, in TagList tags)
    {
        if (span.IsAllDataRequested)
        {
            foreach (var (key, value) in tags)
            {
                span.SetTag(key, value);
            }

            span.SetTag("db.query.text", disclosure.Sql(statement));
            foreach (var (index, value) in disclosure.Values(statement).Index())
            {
                span.SetTag($"db.query.parameter.{index}", value);
            }

            if (statement.Error is not null)
            {
                span.SetStatus(ActivityStatusCode.Error, disclosure.Error(statement)?.Message);
            }
        }

        var caller = Activity.Current;
        span.Stop();
        Activity.Current = caller;
    }

    private TagList Tags(StatementEvent statement)
    {
        var tags = new TagList { { "db.system.name", _system }, { "db.namespace", statement.Database } };
        if (Operation(statement.Sql) is { } operation)
        {
            tags.Add("db.operation.name", operation);
        }

        var colon = IsPostgreSql ? statement.Server.LastIndexOf(':') : -1;
        if (colon > 0 && int.TryParse(statement.Server.AsSpan(colon + 1), CultureInfo.InvariantCulture, out var port))
        {
            tags.Add("server.address", statement.Server[..colon]);
            tags.Add("server.port", port);
        }
        else
        {
            tags.Add("server.address", statement.Server);
        }

        return tags;
    }
}
