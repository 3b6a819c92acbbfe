using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;

namespace Rowan.Tests.Linq.Binding.Functions;

[SuppressMessage("Globalization", "CA1309", Justification = "The overloads without a comparison are under test.")]
public sealed class FunctionQueryTests
{
    private const string Words = "create table word (id integer primary key, text text); insert into word values (1, 'red'), (2, 'blue'), (3, null), (4, '5%'), (5, 'Abc');";

    [Theory, Engines]
    public async Task A_member_of_a_null_string_is_false_and_its_negation_true(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Words);
        var words = store.Db.Set<Word>().Where(w => w.Id <= 3).OrderBy(w => w.Id);

        Assert.Equal(["blue", null], words.Where(w => !w.Text!.Contains("red")).Select(w => w.Text));
        Assert.Equal(["blue", null], words.Where(w => w.Text!.Contains("red") == false).Select(w => w.Text));
        Assert.Equal(["blue", null], words.Where(w => !w.Text!.StartsWith("red")).Select(w => w.Text));
        Assert.Equal([true, false, false], words.Select(w => w.Text!.EndsWith("ed")));
    }

    [Theory, Engines]
    public async Task Searches_without_a_comparison_are_ordinal_too(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Words);

        Assert.Empty(store.Db.Set<Word>().Where(w => w.Text!.Contains("abc") || w.Text.StartsWith("abc") || w.Text.EndsWith("BC") || w.Text.IndexOf("bC") > 0));
        Assert.Equal([4], store.Db.Set<Word>().Where(w => w.Text!.Contains("%")).Select(w => w.Id));
    }

    [Theory, Engines]
    public async Task Nulls_pass_through_computations_as_in_csharp(Engine engine)
    {
        string? nothing = null;
        await Shop.Check(engine, s => s.Samples.Select(x => new { x.Id, Text = "<" + x.MaybeText + x.MaybeNumber + x.MaybeFlag + x.MaybeLevel + nothing + x.MaybeLetter }).Distinct());
        await Shop.Check(engine, s => s.Samples.Select(x => new { x.Id, Sum = x.MaybeNumber + 1, Money = x.MaybeMoney * 2, Later = x.MaybeMoment + x.Span, Odd = x.MaybeFlag ^ true }).Distinct());
        await Shop.Check(engine, s => s.Samples.Select(x => new { x.Id, Text = x.MaybeNumber.ToString(), Blank = string.IsNullOrWhiteSpace(x.MaybeText), Zero = Convert.ToInt32(x.MaybeNumber) }).Distinct());
        await Shop.Check(engine, s => s.Samples.Where(x => x.MaybeText!.Length != 3 && x.MaybeNumber / 2 != 10).Select(x => x.Id));
        await Shop.Check(engine, s => s.Samples.Select(x => new { x.Id, Order = string.Compare(x.MaybeText, "abc"), Null = string.Compare(nothing, x.MaybeText) }).Distinct());
    }

    [Theory, Engines]
    public async Task Comparing_the_result_of_compare_with_zero_compares_the_values(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.Where(a => string.Compare(a.Nickname, "m") < 0).Select(a => a.Id));
        await Shop.Check(engine, s => s.Authors.Where(a => string.Compare(a.Nickname, a.Country) >= 0).Select(a => a.Id));
        await Shop.Check(engine, s => s.Authors.Where(a => !(0 >= string.Compare(a.Nickname, "m"))).Select(a => a.Id));
        await Shop.Check(engine, s => s.Authors.Where(a => a.Age.CompareTo(30) != 1).Select(a => a.Id));

        var db = await Shop.Open(engine);
        Assert.DoesNotContain("CASE", db.Set<Author>().Where(a => a.Name.CompareTo("M") >= 0).ToSql());
    }

    [Theory, Engines]
    public async Task An_enum_stored_by_name_has_its_number_and_its_name(Engine engine) =>
        await Shop.Check(engine, s => s.Books.Select(b => new { b.Id, Number = (int)b.Genre + 1, Name = b.Genre.ToString() }).Distinct());

    [Theory, Engines]
    public async Task Computed_keys_group_and_sort(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.GroupBy(a => new { a.Joined.Year, Initial = a.Name.ToUpper().FirstOrDefault() }).Select(g => new { g.Key, Next = g.Key.Year + 1, Count = g.Count() }));
        await Shop.CheckOrdered(engine, s => s.Books.OrderBy(b => b.Price * 3 - 10).ThenBy(b => b.Id).Select(b => b.Id));
    }

    [Theory, Engines]
    public async Task Every_type_has_its_aggregates(Engine engine)
    {
        await Shop.Check(engine, s => s.Samples.GroupBy(x => x.Flag).Select(g => new
        {
            Sums = new { A = g.Sum(x => x.Number), B = g.Sum(x => x.Big), C = g.Sum(x => x.Ratio), D = g.Sum(x => x.Measure), E = g.Sum(x => x.MaybeMoney) },
            Means = new { A = g.Average(x => x.Number), B = g.Average(x => x.Big), C = g.Average(x => x.Ratio), D = g.Average(x => x.Measure), E = g.Average(x => x.Money) },
            Least = new { A = g.Min(x => x.MaybeFlag), B = g.Min(x => x.Token), C = g.Min(x => x.Money), D = g.Min(x => x.Span), E = g.Min(x => x.Letter), F = g.Min(x => x.Level) },
            Most = new { A = g.Max(x => x.MaybeFlag), B = g.Max(x => x.Token), C = g.Max(x => x.Money), D = g.Max(x => x.Instant), E = g.Max(x => x.Clock), F = g.Max(x => x.Day) },
        }));
        await Shop.CheckValue(engine, s => s.Samples.Sum(x => x.Number + 2_000_000_000));
        await Shop.Check(engine, s => s.Samples.GroupBy(x => x.Flag).Where(g => g.Sum(x => x.Number + 2_000_000_000) > 0).Select(g => g.Key));
    }

    [Theory, Engines]
    public async Task An_overflow_in_unchecked_code_fails_rather_than_make_up_a_value(Engine engine)
    {
        var db = await Shop.Open(engine);

        var error = await Record.ExceptionAsync(() => db.Set<Author>().CountAsync(a => a.Age * int.MaxValue > 0));

        Assert.True(error is OverflowException or Npgsql.PostgresException { SqlState: "22003" }, error?.ToString());
    }

    [Theory, Engines]
    public async Task Each_row_gets_its_own_new_guid(Engine engine)
    {
        var authors = (await Shop.Open(engine)).Set<Author>();

        Assert.Equal(authors.Count(), authors.Select(a => Guid.NewGuid()).Distinct().Count());
    }

    [Theory, Engines]
    public async Task Formulas_that_repeat_an_operand_nest_without_exploding(Engine engine)
    {
        static IQueryable<decimal> Nested(IQueryable<Book> books) =>
            books.Select(b => Math.Round(Math.Round(Math.Round(Math.Round(Math.Round(Math.Round(b.Price / 3, 9) / 7, 8) / 3, 7) / 7, 6) / 3, 5) / 7, 4));

        await Shop.Check(engine, s => Nested(s.Books));
        Assert.InRange(Nested((await Shop.Open(engine)).Set<Book>()).ToSql().Length, 1, 10_000);
    }

    [Theory, Engines]
    public async Task Text_that_follows_the_culture_is_made_on_the_client_or_refused(Engine engine)
    {
        var books = (await Shop.Open(engine)).Set<Book>();
        var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        comma.NumberFormat.NumberDecimalSeparator = ",";

        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var withPoints = books.Count(b => (b.Price / 8).ToString().Contains("."));
        CultureInfo.CurrentCulture = comma;

        Assert.Throws<QueryTranslationException>(() => books.Count(b => (b.Price / 8).ToString().Contains(".")));
        Assert.Equal(withPoints, books.Count(b => (b.Price / 8).ToString(CultureInfo.InvariantCulture).Contains(".")));
        Assert.Equal(withPoints, books.Select(b => $"{b.Price / 8}").AsEnumerable().Count(text => text.Contains(',')));
    }

    [Theory, Engines]
    public async Task What_has_no_exact_sql_is_refused_in_a_filter_and_runs_in_the_last_select(Engine engine)
    {
        var db = await Shop.Open(engine);

        Assert.Contains("Normalize", Assert.Throws<QueryTranslationException>(() => db.Set<Author>().Any(a => a.Name.Normalize() == "x")).Message);
        Assert.Throws<QueryTranslationException>(() => db.Set<Author>().Any(a => a.Joined.ToString("MMMM") == "May"));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Joined.ToString("MMMM") + a.Age.ToString("X")));
    }

    [Theory, Engines]
    public async Task A_converted_member_is_never_computed_on_in_its_stored_form(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Words, o => o.UseModel(m => m.Entity<Word>().Property(w => w.Text).Coerce<string>(from: s => s + "!", to: s => s!.TrimEnd('!'))));

        Assert.Throws<QueryTranslationException>(() => store.Db.Set<Word>().Count(w => w.Text!.Length == 4));
        Assert.Equal(4, store.Db.Set<Word>().Where(w => w.Id == 1).Select(w => w.Text!.Length).Single());
    }

    [Fact]
    public async Task A_regular_expression_that_the_server_would_read_otherwise_is_refused()
    {
        var db = await Shop.Open(Engine.PostgreSql);

        Assert.Throws<QueryTranslationException>(() => db.Set<Author>().Any(a => Regex.IsMatch(a.Name, @"(?>a)(.)\1")));
    }

    [Theory, Engines]
    public async Task A_method_can_be_mapped_to_a_sql_function(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Words, o => o.UseModel(m => m.HasFunction(() => Unless("", ""), "nullif")));
        var dull = "red";

        Assert.Equal([1, 3], store.Db.Set<Word>().Where(w => Unless(w.Text, dull) == null).OrderBy(w => w.Id).Select(w => w.Id));
        Assert.Equal("a", store.Db.Set<Word>().Select(w => Unless("a", "b")).First());
    }

    [Fact]
    public async Task A_prefix_is_looked_up_through_an_index_on_sqlite()
    {
        await using var store = await TestDatabase.Create(Engine.Sqlite, Words + "create index word_text on word (text)");
        var prefix = "bl";
        await using var connection = (SqliteConnection)await store.Db.OpenConnectionAsync();
        await using var explain = new SqliteCommand("explain query plan " + store.Db.Set<Word>().Where(w => w.Text!.StartsWith(prefix)).ToSql(), connection);
        explain.Parameters.AddWithValue("?1", prefix);
        await using var plan = await explain.ExecuteReaderAsync();

        Assert.True(plan.Read());
        Assert.Contains("word_text (text>? AND text<?)", plan.GetString(3));
    }

    [Fact]
    public async Task A_prefix_and_a_small_integer_are_looked_up_through_indexes_on_postgresql()
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, """
            create table cell (id int primary key, a text, b smallint);
            insert into cell select n, md5(n::text), n from generate_series(1, 5000) n;
            create index on cell (a text_pattern_ops); create index on cell (b); analyze cell
            """, o => o.UseModel(m => m.Entity<Cell<string, short>>().ToTable("cell")));
        var cells = store.Db.Set<Cell<string, short>>();

        Assert.Contains("cell_b_idx", (string)(await store.Scalar("explain (format json) " + cells.Where(c => c.B == 7).ToSql()))!);
        Assert.SkipWhen(await PostgresServer.Version() < 15, "An index serves starts_with from PostgreSQL 15 on.");
        Assert.Contains("cell_a_idx", (string)(await store.Scalar("explain (format json) " + cells.Where(c => c.A.StartsWith("abc")).ToSql()))!);
    }

    [Fact]
    public async Task Text_that_is_no_time_fails_a_computation_on_sqlite()
    {
        await using var store = await TestDatabase.Create(
            Engine.Sqlite, "create table cell (id integer primary key, a text, b text); insert into cell values (1, '03/04/2024', '1,5')", o => o.UseModel(m => m.Entity<Cell<DateTime, decimal>>().ToTable("cell")));
        var cells = store.Db.Set<Cell<DateTime, decimal>>();

        Assert.Throws<ValueConversionException>(() => cells.Count(c => c.A.Year == 2024));
        Assert.Throws<ValueConversionException>(() => cells.Sum(c => c.B));
    }

    private static string? Unless(string? text, string dull) => throw new InvalidOperationException($"Only the database compares {text} with {dull}.");

    private sealed record Word(int Id, string? Text);
}
