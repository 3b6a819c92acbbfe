using Rowan.Tests.Providers.Values;

namespace Rowan.Tests.Providers.Sqlite.Tuning;

public sealed class UnindexedJoinTests
{
    [Fact]
    public async Task A_join_on_converted_keys_gets_an_index_of_its_own()
    {
        await Joins<Guid?>("text", "'0f8fad5b-d9cb-469f-a165-70867728950e' | X'5BAD8F0FCBD99F46A16570867728950E' | 'a0000000000000000000000000000001' | null");
        await Joins<DateTime?>("datetime", "'2024-03-01' | '2024-03-01T02:00+02:00' | '2024-03-01 00:00:01' | null");
        await Joins<decimal?>("numeric", "1.5 | '1.50' | 2 | null");
        await Joins<int?>("text", "7 | '07' | 8 | null");
        await Joins<TimeSpan?>("text", "'01:00:00' | '01:00:00.000' | '1.00:00:00' | null");
    }

    [Fact]
    public async Task So_does_a_join_of_whole_tables_on_an_indexed_time()
    {
        await using var store = await Boxes.Holding<DateTime>(Engine.Sqlite, "text", "");
        var boxes = store.Of<DateTime>();

        Assert.Contains("(rowan_key=", await IndexUseTests.Plan(store, boxes.Join(boxes, a => a.Value, b => b.Value, (a, b) => b.Id)));
    }

    [Fact]
    public async Task A_joined_table_with_no_key_can_still_be_written()
    {
        await using var store = await TestDatabase.Create(Engine.Sqlite, """
            create table mark (at text, n integer); insert into mark values ('2024-03-01', 1), ('2024-03-01T00:00', 2), ('2024-03-02', 3);
            """, o => o.UseModel(model => model.Entity<Mark>().HasNoKey()));
        var marks = store.Db.Set<Mark>();

        Assert.Equal(2, marks.Where(a => a.N == 1).Join(marks, a => a.At, b => b.At, (a, b) => b).ExecuteDelete());
        Assert.Equal(3, marks.Single().N);
    }

    private static async Task Joins<T>(string column, string values)
    {
        await using var store = await Boxes.Holding<T>(Engine.Sqlite, column, values);
        await store.Execute("drop index box_value");
        var (table, rows) = (store.Of<T>(), store.Of<T>().ToList().AsQueryable());
        Func<IQueryable<Box<T>>, IQueryable<int>>[] joins =
        [
            all => all.Join(all, a => a.Value, b => b.Value, (a, b) => a.Id * 10 + b.Id),
            all => all.Join(all, a => new { a.Value }, b => new { b.Value }, (a, b) => a.Id * 10 + b.Id),
            all => all.LeftJoin(all.Where(b => b.Id != 2), a => a.Value, b => b.Value, (a, b) => a.Id * 10 + (b == null ? 9 : b.Id)),
        ];
        foreach (var join in joins)
        {
            Assert.Equal(join(rows).Order(), join(table).AsEnumerable().Order());
            Assert.Matches(@"AUTOMATIC .*INDEX \(rowan_key=", await IndexUseTests.Plan(store, join(table)));
        }

        store.AnswerAsInMemory<T>();
    }

    private sealed record Mark(DateTime At, int N);
}
