using Microsoft.Data.Sqlite;
using Rowan.Tests.Providers.Values;

namespace Rowan.Tests.Providers.Sqlite.Values;

/// <summary>Values as other programs store them in SQLite.</summary>
public sealed class SqliteForeignFormTests
{
    private const string Guids = "'0f8fad5b-d9cb-469f-a165-70867728950e' | '0F8FAD5B-D9CB-469F-A165-70867728950E' | X'5BAD8F0FCBD99F46A16570867728950E'"
        + " | '0f8fad5bd9cb469fa16570867728950e' | '{0F8FAD5B-D9CB-469F-A165-70867728950E}' | 'a0000000-0000-0000-0000-000000000001' | 'B0000000-0000-0000-0000-000000000001' | null";

    private const string Times = "'2024-03-01 10:00:00.500' | '2024-03-01T10:00:00.5Z' | '2024-03-01' | '2024-03-01T09:00' | '2024-03-01 11:00:00'"
        + " | '2024-03-02T00:00:00.5+14:00' | '2024-02-29 22:00:00.500000000-12' | '2024-03-01 00:00:00 UTC' | null";

    private static readonly Guid Known = new("0f8fad5b-d9cb-469f-a165-70867728950e");
    private static readonly DateTime Ten = new(2024, 3, 1, 10, 0, 0, 500);

    [Theory, InlineData("text"), InlineData("real"), InlineData("numeric"), InlineData("")]
    public async Task Decimals_order_compare_and_sum_as_numbers(string column)
    {
        await using var store = await Holding<decimal?>(column, "9 | 10.5 | '80' | '10.50' | 0.1 | '2e-1' | null");

        Assert.Equal([9m, 10.5m, 80m, 10.5m, 0.1m, 0.2m, null], store.Of<decimal?>().Values());
        Assert.Equal(110.3m, store.Of<decimal?>().Sum(b => b.Value));
        store.AnswerAsInMemory<decimal?>(10.500000000000000000001m, 10.499999999999999999999m, decimal.MaxValue);
    }

    [Theory, InlineData("text"), InlineData("real"), InlineData("numeric")]
    public async Task A_decimal_is_found_whatever_its_scale(string column)
    {
        await using var store = await Holding<decimal>(column, "");
        await store.Db.InsertAsync(new Box<decimal> { Value = 4m });
        var four = 4.00m;

        Assert.Single(store.Of<decimal>().Where(b => b.Value == 4.0m));
        Assert.Single(store.Of<decimal>().Where(b => b.Value == four));
    }

    [Theory, InlineData("text"), InlineData("blob"), InlineData("uniqueidentifier")]
    public async Task Guids_match_in_any_spelling(string column)
    {
        await using var store = await Holding<Guid?>(column, Guids);

        Assert.Equal([0, 1, 2, 3, 4], store.Of<Guid?>().Where(b => b.Value == Known).Ids());
        store.AnswerAsInMemory<Guid?>(Guid.Empty);
    }

    [Theory, InlineData("text"), InlineData("datetime")]
    public async Task Times_in_mixed_forms_are_read_compared_and_ordered_as_times(string column)
    {
        await using var store = await Holding<DateTime?>(column, Times);

        Assert.Equal([0, 1, 5, 6], store.Of<DateTime?>().Where(b => b.Value == Ten).Ids());
        Assert.Equal([DateTimeKind.Unspecified, DateTimeKind.Utc], store.Of<DateTime?>().Values().Take(2).Select(time => time!.Value.Kind));
        store.AnswerAsInMemory<DateTime?>(Ten.AddTicks(1), DateTime.MinValue, DateTime.MaxValue);
    }

    [Fact]
    public async Task Offsets_are_kept_and_compare_by_instant()
    {
        await using var store = await Holding<DateTimeOffset?>("text", Times);

        Assert.Equal(TimeSpan.FromHours(14), store.Of<DateTimeOffset?>().Values()[5]!.Value.Offset);
        store.AnswerAsInMemory<DateTimeOffset?>(new DateTimeOffset(Ten.AddHours(2), TimeSpan.FromHours(2)));
    }

    [Theory]
    [InlineData("unixepoch", "integer", "1709287200.5 | 1709251200 | '2024-03-01T10:00:00.5Z' | -1 | null")]
    [InlineData("unixepoch", "text", "1709287200.5 | 999999999 | 1709251200")]
    [InlineData("julianday", "real", "julianday('2024-03-01 10:00:00.5') | julianday('2024-03-01') | julianday('1900-01-01') | null")]
    public async Task Times_can_be_declared_as_numbers(string scale, string column, string values)
    {
        await using var store = await Boxes.Holding<DateTime?>(Engine.Sqlite, column, values, scale);
        await store.Db.InsertAsync(new Box<DateTime?> { Id = 9, Value = Ten.AddSeconds(-0.5) });

        Assert.Equal(Ten, store.Of<DateTime?>().Values()[0]);
        Assert.Equal("2024-03-01 10:00:00", await store.Scalar($"select datetime(value, '{scale}') from box where id = 9"));
        Assert.Equal(2024, store.Of<DateTime?>().Where(b => b.Id == 0).Select(b => b.Value!.Value.Year).Single());
        store.AnswerAsInMemory<DateTime?>(Ten.AddTicks(1), Ten.AddSeconds(-1));
    }

    [Fact]
    public async Task Dates_and_times_of_day_match_in_longer_and_shorter_forms()
    {
        await using var dates = await Holding<DateOnly>("date", "'2024-03-01' | '2024-03-01 00:00:00' | '2024-03-01T00:00:00.000Z' | '2024-02-29'");
        await using var times = await Holding<TimeOnly>("time", "'10:00' | '10:00:00' | '10:00:00.000' | '09:59:59.9'");

        dates.AnswerAsInMemory(new DateOnly(2024, 3, 2));
        times.AnswerAsInMemory(new TimeOnly(11, 0));
    }

    [Theory, InlineData("boolean"), InlineData("integer"), InlineData("text"), InlineData("")]
    public async Task Booleans_answer_alike_in_every_form(string column)
    {
        await using var store = await Holding<bool>(column, "1 | 't' | 'TRUE' | 'Y' | -1 | '1' | 0 | 'f' | 'False' | 'no' | '0'");
        var boxes = store.Of<bool>();

        Assert.Equal([0, 1, 2, 3, 4, 5], boxes.Where(b => b.Value).Ids());
        Assert.Equal([6, 7, 8, 9, 10], boxes.Where(b => !b.Value).Ids());
        Assert.Equal(6, boxes.Sum(b => b.Value ? 1 : 0));
        Assert.Equal(5, boxes.Count(b => b.Id == 0 ? false : b.Value));
        Assert.Equal(6, boxes.Count(a => boxes.Where(b => b.Id == a.Id).Select(b => b.Value).First()));
        store.AnswerAsInMemory(true);
    }

    [Fact]
    public async Task Numbers_held_as_text_and_text_held_as_numbers_compare_as_their_members_do()
    {
        await using var integers = await Holding<int?>("", "9 | '10' | '009' | 10.0 | null");
        await using var doubles = await Holding<double?>("text", "9 | 10.5 | '1e1' | null");
        await using var floats = await Holding<float>("real", "0.1 | 0.10000000149011612 | 0.2");
        await using var strings = await Holding<string?>("string", "7 | 'seven' | 1.5 | null");

        integers.AnswerAsInMemory<int?>(100);
        doubles.AnswerAsInMemory<double?>(100);
        floats.AnswerAsInMemory(0.15f);
        strings.AnswerAsInMemory<string?>("007");
    }

    [Theory, InlineData("'03/04/2024'"), InlineData("'1,5'"), InlineData("''"), InlineData("'n/a'"), InlineData("x'00'"), InlineData("null")]
    public async Task A_value_that_could_mean_anything_is_refused_with_its_place(string value)
    {
        await Refused<int>("integer", value);
        await Refused<double>("real", value);
        await Refused<decimal>("numeric", value);
        await Refused<bool>("boolean", value);
        await Refused<DateTime>("datetime", value);
        await Refused<DateOnly>("date", value);
        await Refused<TimeOnly>("time", value);
        await Refused<TimeSpan>("text", value);
        await Refused<Guid>("text", value);
    }

    [Fact]
    public async Task A_value_that_its_member_would_change_is_refused()
    {
        await Refused<int>("integer", "1.5");
        await Refused<int>("integer", "2147483648");
        await Refused<ulong>("integer", "-1");
        await Refused<float>("real", "1e300");
        await Refused<decimal>("text", "'0.12345678901234567890123456789012'");
        await Refused<decimal>("real", "1e-40");
        await Refused<bool>("integer", "2");
        await Refused<char>("text", "'ab'");
        await Refused<string>("text", "cast(x'ff' as text)");
        await Refused<DateTime>("datetime", "1709287200");
        await Refused<DateTime>("datetime", "'2024-02-30'");
        await Refused<DateOnly>("date", "'2024-03-01 10:00'");
        await Refused<TimeSpan>("integer", "5");
        await Refused<int[]>("text", "'[1, null]'");
        await Refused<int[]>("text", "'1, 2'");
    }

    [Fact]
    public async Task A_filter_or_order_does_not_pass_over_what_it_cannot_read()
    {
        await using var store = await TestDatabase.Create(Engine.Sqlite, "create table sale (id integer primary key, price numeric, at datetime, paid boolean); insert into sale values (1, 'n/a', '03/04/2024', 'maybe');");
        var sales = store.Db.Set<Sale>();

        Assert.Contains("sale.price as Sale.Price", Assert.Throws<ValueConversionException>(() => sales.Count(s => s.Price < 5)).Message);
        Assert.Contains("sale.at as Sale.At", Assert.Throws<ValueConversionException>(() => sales.Count(s => s.At > Ten)).Message);
        Assert.Contains("sale.paid as Sale.Paid", Assert.Throws<ValueConversionException>(() => sales.Count(s => s.Paid)).Message);
        Assert.Throws<ValueConversionException>(() => sales.OrderBy(s => s.At).Select(s => s.Id).ToList());
        Assert.Contains("sale.at as Sale.At", Assert.Throws<ValueConversionException>(() => sales.Count(s => s.At.Year == 2024)).Message);
        Assert.Contains("Sale.Price", Assert.Throws<ValueConversionException>(() => sales.Sum(s => s.Price)).Message);
    }

    [Theory, InlineData("'n/a'"), InlineData("''"), InlineData("'1,5'"), InlineData("x'31'")]
    public async Task Arithmetic_does_not_take_text_for_a_number(string value)
    {
        await using var integers = await Holding<int?>("integer", $"1 | {value} | null");
        await using var doubles = await Holding<double>("real", $"1 | {value}");
        var (whole, real) = (integers.Of<int?>(), doubles.Of<double>());
        Func<object?>[] named =
        [
            () => whole.Sum(b => b.Value), () => whole.Sum(b => (long?)b.Value), () => whole.Average(b => b.Value), () => whole.Count(b => b.Value % 2 == 0),
            () => whole.Count(b => b.Value * 0.5 > 0), () => whole.AllRows().ExecuteUpdate(u => u.Set(b => b.Value, b => b.Value + 1)),
            () => real.Sum(b => b.Value), () => real.Count(b => -b.Value < 0), () => real.Count(b => Math.Sqrt(b.Value) > 0),
        ];

        Assert.All(named, query => Assert.Contains("box.value as", Assert.Throws<ValueConversionException>(query).Message));
        Assert.Throws<ValueConversionException>(() => whole.Sum(b => b.Value ?? 0));
        Assert.Throws<ValueConversionException>(() => whole.OrderBy(b => b.Id).Take(3).Sum(b => b.Value));
        Assert.Equal(1, whole.Where(b => b.Id != 1).Sum(b => b.Value));
    }

    [Fact]
    public async Task A_UTF_16_database_reads_and_compares_the_same()
    {
        await using var connection = new SqliteConnection("Data Source=:memory:");
        connection.Open();
        await using var db = RowanDatabase.Create(o => o.UseSqlite(connection));
        db.ExecuteScript("pragma encoding = 'UTF-16'; create table sale (id integer primary key, price text, at text, paid text); insert into sale values (1, '10.5', '2024-03-01T10:00:00.5', 't'), (2, '9', '2024-03-01', 'f');");

        Assert.Equal("UTF-16le", db.Query<string>($"select encoding from pragma_encoding").Single());
        Assert.Equal([new(2, 9, Ten.Date, false), new Sale(1, 10.5m, Ten, true)], db.Set<Sale>().Where(s => s.At <= Ten).OrderBy(s => s.Price));
    }

    private static Task<TestDatabase> Holding<T>(string column, string values) => Boxes.Holding<T>(Engine.Sqlite, column, values);

    private static async Task Refused<T>(string column, string value)
    {
        await using var store = await Holding<T>(column, value);
        var error = Assert.Throws<ValueConversionException>(() => store.Of<T>().ToList());
        Assert.Contains(".Value (column 'value' of table 'box')", error.Message);
    }

    private sealed record Sale(int Id, decimal Price, DateTime At, bool Paid);
}
