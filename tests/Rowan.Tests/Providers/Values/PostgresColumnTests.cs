using System.Net;
using Npgsql;
using NpgsqlTypes;

namespace Rowan.Tests.Providers.Values;

/// <summary>Members whose type is not quite their column's, and sessions with unusual settings.</summary>
public sealed class PostgresColumnTests
{
    private const string Mood = "create type mood as enum ('sad', 'ok', 'happy'); create domain feeling as mood;";

    private static readonly DateTime Noon = new(2024, 3, 1, 12, 0, 0);

    private enum Feeling { Happy, Ok, Sad, Unknown }

    [Fact]
    public async Task A_number_that_the_column_cannot_hold_compares_as_in_CSharp()
    {
        await using var longs = await Holding<long?>("smallint", "-32768 | 1 | 32767 | null");
        await using var decimals = await Holding<decimal?>("integer", "-1 | 1 | 2 | 2147483647 | null");
        await using var money = await Holding<decimal?>("money", "1.5 | 1.51 | null");
        await using var doubles = await Holding<double?>("real", "0.1 | 0.5 | null");
        await using var unsigned = await Holding<ulong>("bigint", "0 | 9223372036854775807");

        longs.AnswerAsInMemory<long?>(32768, long.MinValue);
        decimals.AnswerAsInMemory<decimal?>(1.5m, 0.999m, decimal.MaxValue);
        money.AnswerAsInMemory<decimal?>(1.505m, decimal.MinValue);
        doubles.AnswerAsInMemory<double?>(0.1, 1e300);
        unsigned.AnswerAsInMemory(ulong.MaxValue);
    }

    [Theory]
    [InlineData("mood", "'sad' | 'happy' | null")]
    [InlineData("feeling", "'sad' | 'happy' | null")]
    [InlineData("uuid", "'0f8fad5b-d9cb-469f-a165-70867728950e' | null")]
    [InlineData("inet", "'10.0.0.1' | '10.0.0.0/8' | null")]
    [InlineData("jsonb", "'{\"a\":1}' | null")]
    [InlineData("varchar(2)", "'no' | null")]
    [InlineData("char(5)", "'no' | null")]
    public async Task A_string_that_the_column_cannot_hold_equals_nothing(string column, string values)
    {
        await using var store = await Boxes.Holding<string?>(Engine.PostgreSql, column, values, before: Mood);

        store.AnswerAsInMemory<string?>("no such value", "10.0.0.1/32", "0F8FAD5B-D9CB-469F-A165-70867728950E");
        Assert.Equal("none", store.Of<string?>().Where(b => b.Value == null).Select(b => b.Value ?? "none").Single());
        Assert.Empty(store.Of<string?>().Where(b => b.Value!.Contains("such") || b.Value.ToUpper() == "X" || b.Value.Length > 99));
    }

    [Fact]
    public async Task An_enum_keeps_the_order_of_CSharp_and_not_of_its_type()
    {
        await using var store = await Boxes.Holding<Feeling>(Engine.PostgreSql, "feeling", "'sad' | 'happy' | 'ok'", before: Mood);
        var wanted = new HashSet<Feeling> { Feeling.Ok, Feeling.Sad };

        Assert.Equal([1, 2, 0], store.Of<Feeling>().OrderBy(b => b.Value).Select(b => b.Id));
        Assert.Equal([0, 2], store.Of<Feeling>().Where(b => b.Value >= Feeling.Ok).Ids());
        Assert.Equal([0, 2], store.Of<Feeling>().Where(b => wanted.Contains(b.Value)).Ids());
    }

    [Fact]
    public async Task A_string_with_NUL_equals_nothing()
    {
        await using var store = await Holding<string>("text", "'a' | ''");
        var text = "a\0";

        Assert.Empty(store.Of<string>().Where(b => b.Value == text || b.Value == "\0" || new[] { text }.Contains(b.Value)));
        Assert.Equal(2, store.Of<string>().Count(b => b.Value != text));
    }

    [Theory, InlineData("timestamptz", DateTimeKind.Utc), InlineData("timestamp", DateTimeKind.Unspecified)]
    public async Task The_column_decides_the_type_of_a_time_of_any_kind(string column, DateTimeKind kindRead)
    {
        await using var store = await Holding<DateTime>(column, "");
        foreach (var kind in Enum.GetValues<DateTimeKind>())
        {
            var time = DateTime.SpecifyKind(Noon.AddDays((int)kind), kind);
            await store.Db.InsertAsync(new Box<DateTime> { Id = (int)kind, Value = time });

            var found = store.Of<DateTime>().Where(b => b.Value == time).Select(b => new { b.Value, Given = time }).Single();

            Assert.Equal((kindRead, kind == DateTimeKind.Local && kindRead == DateTimeKind.Utc ? time.ToUniversalTime() : time, time), (found.Value.Kind, found.Value, found.Given));
        }
    }

    [Theory, InlineData("timestamp(0)", 0), InlineData("timestamptz(3)", 9_990_000), InlineData("timestamp", 9_999_990)]
    public async Task A_time_is_cut_to_its_column_and_not_rounded(string column, long ticksKept)
    {
        await using var store = await Holding<DateTime>(column, "");
        var old = new DateTime(1999, 12, 31, 23, 59, 59);
        await store.Db.InsertAsync(new Box<DateTime> { Value = old.AddTicks(9_999_999) });

        Assert.Equal([old.AddTicks(ticksKept)], store.Of<DateTime>().Values());
        store.AnswerAsInMemory(old.AddSeconds(0.5));
    }

    [Fact]
    public async Task A_date_column_compares_with_a_time_of_day()
    {
        await using var store = await Holding<DateTime?>("date", "'2024-03-01' | '2024-03-02' | null");

        store.AnswerAsInMemory<DateTime?>(Noon);
    }

    [Fact]
    public async Task A_value_that_its_member_would_change_is_refused()
    {
        await Refused<int>("bigint", "2147483648");
        await Refused<int>("numeric", "1.5");
        await Refused<int>("integer", "null");
        await Refused<byte>("smallint", "-1");
        await Refused<decimal>("numeric", "'NaN'");
        await Refused<decimal>("numeric", "1e40");
        await Refused<decimal>("numeric", "0.12345678901234567890123456789012");
        await Refused<decimal>("numeric", "1e-100");
        await Refused<decimal>("numeric", "1e100");
        await Refused<float>("float8", "1e300");
        await Refused<TimeSpan>("interval", "'1 month'");
        await Refused<TimeOnly>("time", "'24:00'");
        await Refused<DateTime>("timestamp", "'10000-01-01'");
        await Refused<DateOnly>("date", "'0001-01-01 BC'");
        await Refused<IPAddress>("inet", "'10.0.0.1/8'");
        await Refused<int[]>("integer[]", "'{1,null}'");
        await Refused<int[]>("integer[]", "'{{1},{2}}'");
    }

    [Fact]
    public async Task A_wide_numeric_is_read_whenever_its_value_fits()
    {
        await using var decimals = await Holding<decimal>("numeric(60,30)", "1.5 | -123456789012.25 | 0");
        await using var doubles = await Holding<double>("numeric", "1e40 | 0.12345678901234567890123456789012 | 'NaN'");

        Assert.Equal([1.5m, -123456789012.25m, 0], decimals.Of<decimal>().Values());
        Assert.Equal([1e40, 0.12345678901234567890123456789012, double.NaN], doubles.Of<double>().Values());
    }

    [Fact]
    public async Task No_setting_of_the_session_changes_a_value()
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, """
            create table event (id int primary key, zoned timestamptz, plain timestamp, span interval, bytes bytea, note text);
            insert into event values (1, '1800-03-01 12:00Z', '1800-03-01 12:00', '-1 day -00:00:00.5', '\x005c', 'a\''b');
            """);
        var settings = "-c TimeZone=Asia/Kathmandu -c DateStyle=German -c IntervalStyle=sql_standard -c bytea_output=escape -c standard_conforming_strings=off";
        await using var source = NpgsqlDataSource.Create(new NpgsqlConnectionStringBuilder(store.ConnectionString) { Options = settings });
        await using var db = RowanDatabase.Create(o => o.UsePostgreSql(source));
        var events = db.Set<Event>();
        var time = new DateTime(1800, 3, 1, 12, 0, 0);

        var nested = events.Where(e => e.Zoned == e.Plain && e.Zoned == time && e.Note == @"a\'b").Select(e => events.ToList()).Single().Single();

        Assert.Equivalent(new Event(1, time, time, -TimeSpan.FromSeconds(86_400.5), [0, 92], @"a\'b"), nested);
        Assert.Equal(DateTimeKind.Utc, nested.Zoned.Kind);
        Assert.Equal([time, time], events.Select(e => e.Zoned).Concat(events.Select(e => e.Plain)));
        Assert.Equal(time, events.Select(e => e.Id == 1 ? e.Plain : e.Zoned).Single());
        Assert.Single(events.Where(e => events.Select(o => o.Plain).Contains(e.Zoned) && events.Select(o => o.Zoned).Contains(e.Plain)));
    }

    [Fact]
    public async Task A_range_of_times_is_read_whatever_the_style_of_dates()
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, """
            create table stay (id int primary key, days daterange, hours tstzrange);
            insert into stay values (1, '[2024-03-01,)', '(2024-03-01 12:00Z,2024-03-02 12:00Z]'), (2, 'empty', null);
            """);
        var settings = new NpgsqlConnectionStringBuilder(store.ConnectionString) { Options = "-c TimeZone=Asia/Kathmandu -c DateStyle=German" };
        await using var db = RowanDatabase.Create(o => o.UsePostgreSql(settings.ConnectionString));
        var stays = db.Set<Stay>().OrderBy(s => s.Id);
        Stay[] expected =
        [
            new(1, new(new(2024, 3, 1), true, false, default, false, true), new(Noon, false, Noon.AddDays(1), true)),
            new(2, NpgsqlRange<DateOnly>.Empty, null),
        ];

        Assert.Equal(expected, stays);
        Assert.Equal(expected, stays.Select(s => stays.ToList()).First());
    }

    [Fact]
    public async Task A_linguistic_collation_changes_neither_the_case_of_a_letter_nor_the_order_of_chars()
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, "", o => o.UseModel(model => Boxes.Map<string>(model)));
        Assert.SkipWhen(await store.Scalar("select 1 from pg_collation where collname = 'tr-x-icu'") is null, "This server was built without ICU.");
        await store.Execute("""create table box (id int primary key, value text collate "tr-x-icu"); insert into box values (1, 'Iris'), (2, 'ax')""");
        var boxes = store.Of<string>();

        Assert.Equal([1], boxes.Where(b => b.Value.ToUpperInvariant() == "IRIS" && b.Value.ToLowerInvariant() == "iris").Ids());
        Assert.Equal([1, 2], boxes.OrderBy(b => b.Value[0]).Select(b => b.Id));
    }

    [Fact]
    public async Task A_type_made_after_the_first_connection_is_read()
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, "", o => o.UseModel(model => Boxes.Map<string>(model)));
        await store.Db.ExecuteScriptAsync($"{Mood} create table box (id int primary key, value mood); insert into box values (1, 'ok');");

        Assert.Equal(["ok"], store.Of<string>().Values());
    }

    private static Task<TestDatabase> Holding<T>(string column, string values) => Boxes.Holding<T>(Engine.PostgreSql, column, values);

    private static async Task Refused<T>(string column, string value)
    {
        await using var store = await Holding<T>(column, value);
        var boxes = store.Of<T>();
        Assert.Contains("column 'value' of table 'box'", Assert.Throws<ValueConversionException>(() => boxes.ToList()).Message);
        Assert.Throws<ValueConversionException>(() => boxes.Select(b => boxes.ToList()).ToList());
    }

    private sealed record Stay(int Id, NpgsqlRange<DateOnly> Days, NpgsqlRange<DateTime>? Hours);

    private sealed record Event(int Id, DateTime Zoned, DateTime Plain, TimeSpan Span, byte[] Bytes, string Note);
}
