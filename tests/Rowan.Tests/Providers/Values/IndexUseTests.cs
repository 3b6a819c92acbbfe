using Rowan.Core.Sql;
using Rowan.Linq.Execution;

namespace Rowan.Tests.Providers.Values;

/// <summary>Comparisons that convert a column for C#'s answer still search its index.</summary>
public sealed class IndexUseTests
{
    private static readonly DateTime Noon = new(2024, 3, 1, 12, 0, 0);

    [Theory, Engines]
    public async Task Guids_are_looked_up_alone_in_a_list_and_in_a_join(Engine engine)
    {
        await using var store = await Boxes.Holding<Guid>(engine, "uuid", "");
        var (guid, boxes) = (Guid.AllBitsSet, store.Of<Guid>());
        Guid[] list = [guid];

        await Searches(store, boxes.Where(b => b.Value == guid));
        await Searches(store, boxes.Where(b => list.Contains(b.Value)));
        await Searches(store, boxes.Where(a => a.Id == 1).Join(boxes, a => a.Value, b => b.Value, (a, b) => b.Id));
        await Searches(store, boxes.Join(boxes.Where(b => b.Id == 1), a => a.Value, b => b.Value, (a, b) => a.Id));
        await Searches(store, boxes.Where(a => a.Id == 1).Select(a => boxes.Count(b => b.Value == a.Value)));
        await Searches(store, boxes.Where(a => boxes.Where(b => b.Id == 1).Select(b => b.Value).Contains(a.Value)));
    }

    [Theory, Engines("timestamp", null), Engines("timestamp", "unixepoch"), Engines("date", null)]
    public async Task Times_are_searched_by_range_and_by_equality(Engine engine, string column, string? declared)
    {
        await using var store = await Boxes.Holding<DateTime?>(engine, column, "", declared);
        var (later, boxes) = (Noon.AddDays(1), store.Of<DateTime?>());
        DateTime?[] list = [later];

        await Searches(store, boxes.Where(b => b.Value >= Noon && b.Value < later));
        await Searches(store, boxes.Where(b => b.Value > Noon));
        await Searches(store, boxes.Where(b => b.Value == later));
        await Searches(store, boxes.Where(b => list.Contains(b.Value)));
    }

    [Theory, Engines("numeric"), Engines("integer"), Engines("real"), Engines("money")]
    public async Task Decimals_in_a_number_column_are_searched(Engine engine, string column)
    {
        await using var store = await Boxes.Holding<decimal>(engine, column, "");
        var (price, boxes) = (1.5m, store.Of<decimal>());
        decimal[] list = [price];

        await Searches(store, boxes.Where(b => b.Value == price));
        await Searches(store, boxes.Where(b => b.Value > price && b.Value < 2));
        await Searches(store, boxes.Where(b => list.Contains(b.Value)));
    }

    [Fact]
    public async Task Flags_floats_and_times_of_day_are_searched_on_SQLite()
    {
        await using var flags = await Boxes.Holding<bool>(Engine.Sqlite, "boolean", "");
        await using var floats = await Boxes.Holding<float>(Engine.Sqlite, "real", "");
        await using var times = await Boxes.Holding<TimeOnly>(Engine.Sqlite, "time", "");
        var (yes, ten) = (true, new TimeOnly(10, 0));

        await Searches(flags, flags.Of<bool>().Where(b => b.Value));
        await Searches(flags, flags.Of<bool>().Where(b => !b.Value));
        await Searches(flags, flags.Of<bool>().Where(b => b.Value == yes));
        await Searches(floats, floats.Of<float>().Where(b => b.Value == 0.1f));
        await Searches(floats, floats.Of<float>().Where(b => b.Value > 1 && b.Value < 2));
        await Searches(times, times.Of<TimeOnly>().Where(b => b.Value == ten));
        await Searches(times, times.Of<TimeOnly>().Where(b => b.Value > ten));
    }

    [Theory, Engines]
    public async Task An_order_by_a_decimal_reads_the_index(Engine engine)
    {
        await using var store = await Boxes.Holding<decimal>(engine, "numeric not null", "");

        Assert.Contains("box_value", await Plan(store, store.Of<decimal>().OrderBy(b => b.Value).Take(1)));
        Assert.DoesNotMatch("TEMP B-TREE|Sort", await Plan(store, store.Of<decimal>().OrderBy(b => b.Value).Take(1)));
    }

    [Theory, InlineData("mood"), InlineData("feeling"), InlineData("uuid"), InlineData("inet"), InlineData("char(5)"), InlineData("varchar(5)")]
    public async Task Strings_in_other_types_of_PostgreSQL_are_searched(string column)
    {
        await using var store = await Boxes.Holding<string>(Engine.PostgreSql, column, "", before: "create type mood as enum ('::1'); create domain feeling as mood;");
        var text = column == "uuid" ? Guid.Empty.ToString() : "::1";
        string[] list = [text];

        await Searches(store, store.Of<string>().Where(b => b.Value == text));
        await Searches(store, store.Of<string>().Where(b => list.Contains(b.Value)));
    }

    [Theory, Engines]
    public async Task A_list_of_100_000_ids_is_one_parameter_and_searches_the_index(Engine engine)
    {
        await using var store = await Boxes.Holding<long>(engine, "integer", "5 | -1 | 99999");
        var ids = Enumerable.Range(0, 100_000).Select(id => (long)id).Append(long.MaxValue).ToList();
        var query = store.Of<long>().Where(b => ids.Contains(b.Value));

        Assert.Equal([0, 2], query.Ids());
        Assert.Single(store.Db.Preview(db => _ = db.Set<Box<long>>().Count(b => ids.Contains(b.Value))).Single().Parameters);
        await Searches(store, query);
    }

    internal static async Task Searches<T>(TestDatabase store, IQueryable<T> query) =>
        Assert.Matches(store.Engine.Pick(@"SEARCH \w+ USING (COVERING )?INDEX box_value \(value", @"Index Cond: .*value"), await Plan(store, query));

    /// <summary>The plan with the query's own parameters. PostgreSQL is told that a scan is the last resort.</summary>
    internal static async Task<string> Plan<T>(TestDatabase store, IQueryable<T> query)
    {
        var call = QueryCall.Of(store.Db, query.Expression);
        var command = (await call.Plan(async: true, default)).Command(call.Values);
        await using var work = store.Db.BeginWork();
        await using var transaction = await work.BeginTransactionAsync();
        await work.ExecuteScriptAsync(store.Engine.Pick("select 1", "set local enable_seqscan = off"));

        var rows = await work.Session.Query(command with { Sql = store.Engine.Pick("explain query plan ", "explain ") + command.Sql }, async: true, default);
        var text = (StoreType<string>)work.Storage.Dialect.TypeOf<string>().Store;
        var lines = new List<string> { command.Sql };
        while (await rows.Next(async: true)) lines.Add(text.Read(rows.Current, rows.Current.Count - 1));
        await rows.Close(async: true);
        return string.Join('\n', lines);
    }
}
