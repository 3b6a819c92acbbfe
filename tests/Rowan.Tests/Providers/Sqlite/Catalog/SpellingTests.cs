using Rowan.Tests.Core.Writes;

namespace Rowan.Tests.Providers.Sqlite.Catalog;

/// <summary>Writes to a file whose keys another program spelled.</summary>
public sealed class SpellingTests
{
    private const string Lower = "'0f8fad5b-d9cb-469f-a165-70867728950e'";

    private static readonly Guid Known = new("0f8fad5b-d9cb-469f-a165-70867728950e");
    private static readonly DateTime March = new(2024, 3, 1);

    [Theory]
    [InlineData("uuid", Lower)]
    [InlineData("text", "'0F8FAD5B-D9CB-469F-A165-70867728950E'")]
    [InlineData("char(32)", "'0f8fad5bd9cb469fa16570867728950e'")]
    [InlineData("text", "'{0F8FAD5B-D9CB-469F-A165-70867728950E}'")]
    [InlineData("guid", "X'5BAD8F0FCBD99F46A16570867728950E'")]
    [InlineData("blob", Lower)]
    public async Task Every_write_spells_a_guid_as_the_key_that_it_refers_to(string column, string stored)
    {
        await using var store = await Open(column, stored);
        var db = store.Db;

        var line = db.Insert(new Line { LoanId = Known });
        db.Update(line);
        db.BulkInsert([new Line { LoanId = Known }]);
        db.Transaction(work => work.Find<Loan>(Known)!.Lines.Add(new()));
        db.Set<Line>().Where(l => l.Id == 1).ExecuteUpdate(u => u.Set(l => l.LoanId, Known));
        db.Set<Line>().Where(l => l.Id == 2).ExecuteUpdate(u => u.Set(l => l.LoanId, l => db.Set<Loan>().Select(loan => loan.Id).First()));
        db.Upsert(new Loan { Id = Known, Note = "changed" });

        Assert.Equal($"{stored},3", await store.Rows("select quote(loan_id), count(*) from line group by 1"));
        Assert.Equal("changed", await store.Rows("select note from loan"));
        Assert.Equal(3, db.Set<Loan>().Include(l => l.Lines).Single(l => l.Id == Known).Lines.Count);
        Assert.Equal(ConstraintKind.Unique, Assert.Throws<ConstraintViolationException>(() => db.Insert(new Loan { Id = Known })).Kind);
    }

    [Theory]
    [InlineData("char(32)", "", "0f8fad5bd9cb469fa16570867728950e")]
    [InlineData("text", "", "0F8FAD5B-D9CB-469F-A165-70867728950E")]
    [InlineData("text", "'00000000-0000-0000-0000-000000000001' | 'a0000000-0000-0000-0000-000000000001'", "0f8fad5b-d9cb-469f-a165-70867728950e")]
    [InlineData("text", "'a0000000-0000-0000-0000-000000000001' | 'B0000000-0000-0000-0000-000000000001'", "0F8FAD5B-D9CB-469F-A165-70867728950E")]
    public async Task A_new_key_takes_the_spelling_that_the_rows_agree_on(string column, string stored, string written)
    {
        await using var store = await Open(column, stored);

        store.Db.Insert(new Loan { Id = Known, Note = "new" });

        Assert.Equal(written, await store.Rows("select id from loan where note = 'new'"));
    }

    [Fact]
    public async Task Digits_that_the_column_would_turn_into_a_number_are_refused()
    {
        await using var store = await Open("uuid", "'0f8fad5bd9cb469fa16570867728950e'");

        Assert.Throws<ValueConversionException>(() => store.Db.Insert(new Loan { Id = new("123456789012345678901234567890e2") }));
    }

    [Fact]
    public async Task Upsert_meets_its_row_in_a_column_of_mixed_spellings()
    {
        await using var store = await Open("text", $"{Lower} | 'B0000000-0000-0000-0000-000000000001'");
        await store.Execute("insert into rate values ('a', '2024-03-01T00:00:00.000Z', 1), ('b', '2024-03-01 00:00', 2)");

        store.Db.Upsert(new Loan { Id = Known, Note = "changed" });
        store.Db.Upsert(new Rate("b", March, 3));
        store.Db.Upsert(new Rate("c", March, 4));

        Assert.Equal("changed; old", await store.Rows("select note from loan order by 1"));
        Assert.Equal("a,1; b,3; c,4", await store.Rows("select site, value from rate order by 1"));
    }

    [Fact]
    public async Task A_column_of_bare_dates_gets_no_time_of_midnight()
    {
        await using var store = await Open("text", "");
        await store.Execute("insert into rate values ('a', '2024-03-01', 1)");
        var rates = store.Db.Set<Rate>();

        store.Db.InsertMany([new Rate("b", March, 2), new("c", March, 3), new("d", March.AddHours(1), 4)]);
        rates.Where(r => r.Site == "a").ExecuteUpdate(u => u.Set(r => r.Day, r => r.Day.AddDays(1)));
        rates.Where(r => r.Site == "b").ExecuteUpdate(u => u.Set(r => r.Day, March.AddDays(2)));

        Assert.Equal("2024-03-02; 2024-03-03; 2024-03-01; 2024-03-01 01:00:00", await store.Rows("select day || '' from rate order by site"));
        Assert.Equal(["c"], rates.Where(r => r.Day == March).Select(r => r.Site));
        Assert.Equal(["c"], rates.Where(r => new[] { March }.Contains(r.Day)).Select(r => r.Site));
        Assert.Equal(["d", "a", "b"], rates.Where(r => r.Day > March).OrderBy(r => r.Day).Select(r => r.Site));
    }

    private static Task<TestDatabase> Open(string column, string keys) => TestDatabase.Create(
        Engine.Sqlite,
        $"""
        create table loan (id {column} not null primary key, note text not null);
        create table line (id integer primary key, loan_id {column} not null references loan);
        create table rate (site text not null, day date not null, value integer not null, primary key (site, day));
        {string.Concat(keys.Split('|', StringSplitOptions.RemoveEmptyEntries).Select(key => $"insert into loan values ({key}, 'old');"))}
        """,
        options => options.InferModelFromSchema());

    private sealed record Rate(string Site, DateTime Day, int Value);

    private sealed class Loan
    {
        public Guid Id { get; set; }
        public string Note { get; set; } = "";
        public List<Line> Lines { get; set; } = [];
    }

    private sealed class Line
    {
        public int Id { get; set; }
        public Guid LoanId { get; set; }
    }
}
