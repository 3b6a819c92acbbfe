namespace Rowan.Tests.Linq.Raw;

public sealed class RawValueTests
{
    public enum Stage
    {
        Open,
        InProgress,
        OnHold,
    }

    private static readonly Ticket[] Tickets =
    [
        new(1, Guid.NewGuid(), "it's", 9.5m, new(2025, 1, 2, 3, 4, 5), new(2025, 1, 2), Stage.Open),
        new(2, Guid.NewGuid(), "b", 100m, new(2025, 2, 2, 3, 4, 5, 500), new(2025, 2, 2), Stage.InProgress),
        new(3, Guid.NewGuid(), "c", 20.25m, new(2025, 3, 2), new(2025, 3, 2), Stage.OnHold),
    ];

    [Theory, Engines]
    public async Task A_list_after_in_stands_for_its_elements(Engine engine)
    {
        await using var store = await Create(engine);
        var (db, two) = (store.Db, Tickets[..2]);
        List<int> ids = [1, 2];
        FormattableString[] conditions =
        [
            $"id in ({ids})",
            $"id IN {ids}",
            $"id in(\n{ids.ToHashSet()} ) and id in {ids}",
            $"id in -- these two\n (/* only */ {ids})",
            $"id in ({two.Select(t => t.Id)}) and title in {two.ToDictionary(t => t.Title).Keys}",
            $"id not in ({new List<long> { 3 }})",
            $"id in ({1}) or id in ({2}, {4}) or id in {new List<int>()}",
            $"code in ({two.Select(t => t.Code).ToList()})",
            $"title in ({two.Select(t => t.Title).ToArray()})",
            $"fee in ({two.Select(t => t.Fee).ToList()})",
            $"opened in ({two.Select(t => t.Opened).ToList()})",
            $"due in ({two.Select(t => t.Due).ToList()})",
            $"stage in ({two.Select(t => t.Stage).ToList()})",
        ];
        Assert.All(conditions, condition =>
        {
            var (sql, values) = (condition.Format, condition.GetArguments());
            Assert.Equal(ids, db.Set<Ticket>().WhereSql(condition).Select(t => t.Id).Order());
            Assert.Equal(ids, db.QueryRaw<int>($"select id from ticket where {sql} order by id", values));
            Assert.Equal(2, db.ExecuteRaw($"update ticket set title = title where {sql}", values));
        });

        var compiled = db.Compile((DataContext d, int[] wanted) => d.Query<int>($"select id from ticket where id in ({wanted}) order by id"));
        Assert.Equal([1, 3], compiled.ToList(db, [3, 1]));
        Assert.Equal([2], compiled.ToList(db, [2]));
    }

    [Theory, Engines]
    public async Task A_list_beside_other_items_after_in_is_refused(Engine engine)
    {
        await using var store = await Create(engine);
        int[] ids = [1, 2];
        Assert.Throws<FormatException>(() => store.Db.Set<Ticket>().WhereSql($"id in ({ids}, 3)").Count());
        Assert.Throws<FormatException>(() => store.Db.Execute($"delete from ticket where id not in (3, {4}, {ids})"));
    }

    [Theory]
    [InlineData(Engine.Sqlite, "numeric")]
    [InlineData(Engine.Sqlite, "text")]
    [InlineData(Engine.PostgreSql, "numeric")]
    public async Task A_decimal_bounds_a_computed_value_as_a_number(Engine engine, string money)
    {
        await using var store = await Create(engine, money);
        var db = store.Db;
        FormattableString[] conditions =
        [
            $"fee > {9.5m}",
            $"fee * 2 >= {40.5m}",
            $"{19m} < fee * 2",
            $"fee + 0 BETWEEN {10m} and {100m}",
            $"id in (select id from ticket group by id having sum(fee) > {41m} / 4)",
        ];
        Assert.All(conditions, condition =>
        {
            Assert.Equal([2, 3], db.Set<Ticket>().WhereSql(condition).Select(t => t.Id).Order());
            Assert.Equal(2, db.ExecuteRaw($"update ticket set title = title where {condition.Format}", condition.GetArguments()));
        });
    }

    [Theory, Engines]
    public async Task A_decimal_that_is_stored_keeps_every_digit(Engine engine)
    {
        await using var store = await Create(engine, engine == Engine.Sqlite ? "text" : "numeric");
        var fee = 1234567890.1234567890123m;
        store.Db.Execute($"update ticket set fee = -- fee >\n{fee} where fee < {10m}");
        Assert.Equal(fee, store.Db.Find<Ticket>(1)!.Fee);
    }

    [Theory, Engines]
    public async Task A_tuple_takes_the_columns_in_their_order(Engine engine)
    {
        await using var store = await Create(engine);
        var rows = store.Db.Query<(string Title, int Next)>($"select title, id + 1 from ticket where id > 1 order by id");
        Assert.Equal([("b", 3), ("c", 4)], rows);
        Assert.Equal(["c"], rows.Where(row => row.Next > 3).Select(row => row.Title));
        Assert.Contains("takes 2", Assert.Throws<MappingException>(() => store.Db.Query<(int, int)>($"select 1, 2, 3").ToList()).Message);
    }

    [Theory, Engines]
    public async Task An_enum_is_read_from_a_label_in_any_case_and_with_separators(Engine engine)
    {
        await using var store = await Create(engine);
        var stages = store.Db.Query<Stage>($"select 'open' union all select 'in_progress' union all select 'On Hold' union all select 'OnHold'");
        Assert.Equal([Stage.Open, Stage.InProgress, Stage.OnHold, Stage.OnHold], stages.AsEnumerable().Order());
        Assert.Equal([Stage.InProgress, Stage.OnHold, Stage.OnHold], stages.Where(stage => stage != Stage.Open).Order());
        Assert.Throws<ValueConversionException>(() => store.Db.Query<Stage>($"select 'held'").ToList());
    }

    private static async Task<TestDatabase> Create(Engine engine, string money = "numeric")
    {
        var store = await TestDatabase.Create(engine, $"""
            create table ticket (
                id integer primary key, code uuid not null, title text not null, fee {money} not null,
                opened timestamp not null, due date not null, stage integer not null)
            """);
        await store.Db.InsertManyAsync(Tickets);
        return store;
    }

    public sealed record Ticket(int Id, Guid Code, string Title, decimal Fee, DateTime Opened, DateOnly Due, Stage Stage);
}
