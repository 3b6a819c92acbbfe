using System.Text.RegularExpressions;

namespace Rowan.Tests.Linq.Binding.Functions;

public sealed class TextTests
{
    private static readonly string[] Texts = ["", "Abc", "abcabc", "5%", "50", @"a_\'""{0}", " \t pad\u00a0\n", "straße É ǆ", "İıſΣΟΣ", "a😀😀b", "😀", "\uffee", "a\U0010FFFFz", "[*?]", "𐐨"];
    private static readonly string[] Sought = ["", "abc", "A", "%", "_", @"\", "é", "😀b", "a", "bc"];

    [Theory, Engines]
    public Task Searches_are_ordinal_and_take_every_character_literally(Engine engine) => Grid.Of(Texts, Sought).Check(
        engine,
        (a, b) => a.Contains(b), (a, b) => a.StartsWith(b, StringComparison.Ordinal), (a, b) => a.EndsWith(b, StringComparison.Ordinal), (a, b) => !a.StartsWith(b, StringComparison.Ordinal),
        (a, b) => a.IndexOf(b, StringComparison.Ordinal), (a, b) => a.IndexOf(b, 2, StringComparison.Ordinal), (a, b) => a.LastIndexOf(b, StringComparison.Ordinal),
        (a, b) => a.Replace(b, "<>"), (a, b) => a.Replace(b, null), (a, b) => Math.Sign(string.CompareOrdinal(a, b)), (a, b) => string.CompareOrdinal(a, "😀") > 0);

    [Theory, Engines]
    public Task Case_is_changed_and_ignored_beyond_ascii(Engine engine) => new Grid<string, string>(Texts, ["ABC", "STRASSE", "STRAßE é Ǆ", "σος", "i"]) { Column = engine.Pick("text", "text collate \"C\"") }.Check(
        engine,
        (a, b) => a.ToUpperInvariant(), (a, b) => a.ToLowerInvariant(), (a, b) => a.Equals(b, StringComparison.OrdinalIgnoreCase), (a, b) => string.Equals(a, b, StringComparison.OrdinalIgnoreCase),
        (a, b) => a.Contains(b, StringComparison.OrdinalIgnoreCase), (a, b) => a.StartsWith(b, StringComparison.OrdinalIgnoreCase), (a, b) => a.EndsWith(b, StringComparison.OrdinalIgnoreCase),
        (a, b) => a.IndexOf(b, StringComparison.OrdinalIgnoreCase), (a, b) => string.Compare(a, b, StringComparison.OrdinalIgnoreCase) < 0);

    [Theory, Engines]
    public Task Positions_count_utf16_units(Engine engine) => Grid.Of(Texts, [0, 1, 3, 8]).Check(
        engine,
        (a, b) => a.Length, (a, b) => a[b], (a, b) => a.Substring(b), (a, b) => a.Substring(b, 2), (a, b) => a.Substring(0, b), (a, b) => a.Remove(b), (a, b) => a.Remove(b, 2),
        (a, b) => a.Insert(b, "+"), (a, b) => a.PadLeft(b), (a, b) => a.PadRight(b, '.'), (a, b) => a.FirstOrDefault(), (a, b) => a.LastOrDefault(), (a, b) => a.FirstOrDefault() == 'A',
        (a, b) => a.FirstOrDefault() == '\0', (a, b) => a.LastOrDefault() < 'D', (a, b) => a.Count());

    [Theory, Engines]
    public Task Chars_are_found_trimmed_and_joined(Engine engine) => Grid.Of(Texts, ['a', ' ', '%', 'É']).Check(
        engine,
        (a, b) => a.Contains(b), (a, b) => a.StartsWith(b), (a, b) => a.EndsWith(b), (a, b) => a.IndexOf(b), (a, b) => a.Replace(b, '#'), (a, b) => Enumerable.Contains(a, b),
        (a, b) => a.Trim(), (a, b) => a.TrimStart(), (a, b) => a.TrimEnd(), (a, b) => a.Trim(b), (a, b) => a.TrimEnd(new[] { b, 'c' }), (a, b) => a.TrimStart(new[] { 'a', 'b' }),
        (a, b) => string.IsNullOrEmpty(a), (a, b) => string.IsNullOrWhiteSpace(a.Replace("pad", "")),
        (a, b) => a + b + 1, (a, b) => $"{a}-{b}-{a.Length}-{true}", (a, b) => string.Concat(a, "x", a), (a, b) => string.Join(", ", new[] { a, "x", a }));

    [Theory, Engines]
    public Task A_char_knows_its_class_and_its_code(Engine engine) => new Grid<char, int>(['a', 'Z', 'é', 'ß', '7', '٣', ' ', '\u2003', '\n', '-', '€', '½'], [1]) { Column = "char(1)" }.Check(
        engine,
        (a, b) => char.IsLetter(a), (a, b) => char.IsDigit(a), (a, b) => char.IsLetterOrDigit(a), (a, b) => char.IsUpper(a), (a, b) => char.IsLower(a), (a, b) => char.IsWhiteSpace(a),
        (a, b) => char.IsPunctuation(a), (a, b) => char.IsSymbol(a), (a, b) => char.IsNumber(a), (a, b) => char.IsControl(a), (a, b) => char.IsAscii(a), (a, b) => char.IsAsciiLetter(a),
        (a, b) => char.ToUpperInvariant(a), (a, b) => char.ToLowerInvariant(a), (a, b) => (int)a, (a, b) => (char)(a + b), (a, b) => a.ToString(), (a, b) => a.CompareTo('b'));

    [Theory, Engines]
    public Task Like_matches_as_it_does_in_memory(Engine engine) => Grid.Of(Texts, ["", "%", "a%", "%B_", "_", "5!%", @"a_\%", "%é%", "[*?]", "a__b", "%a%c", "%!!"]).Check(
        engine, (a, b) => Sql.Like(a, b), (a, b) => Sql.ILike(a, b), (a, b) => Sql.Like(a, b, '!'), (a, b) => Sql.ILike(a, b, '!'));

    [Theory]
    [InlineData("Madeleine", "Mad%", true)]
    [InlineData("madeleine", "Mad%", false)]
    [InlineData("abcabd", "%ab_", true)]
    [InlineData("a😀b", "a_b", true)]
    [InlineData("ab", "a_b", false)]
    [InlineData(@"a\x", @"a\_", true)]
    [InlineData(null, "%", false)]
    public void Like_works_in_memory(string? text, string pattern, bool matches) => Assert.Equal(matches, Sql.Like(text, pattern));

    [Fact]
    public void A_like_pattern_cannot_end_with_its_escape() => Assert.Contains("escape", Assert.Throws<FormatException>(() => Sql.Like("a", "a!", '!')).Message);

    [Theory, Engines]
    public Task A_regular_expression_means_what_it_does_in_dotnet(Engine engine)
    {
        var words = new Regex(@"^\w+ \p{Lu}");
        return Grid.Of([.. Texts, "abc\n", "one\ntwo", "٣"], [0]).Check(
            engine,
            (a, b) => Regex.IsMatch(a, "^[a-c]+$"), (a, b) => Regex.IsMatch(a, "^ABC$", RegexOptions.IgnoreCase), (a, b) => Regex.IsMatch(a, @"^\d"), (a, b) => Regex.IsMatch(a, "^.{2}$"),
            (a, b) => Regex.IsMatch(a, "(abc){2,}?|%$"), (a, b) => Regex.IsMatch(a, @"\bpad\b"), (a, b) => Regex.IsMatch(a, "e.t"), (a, b) => Regex.IsMatch(a, "e.t", RegexOptions.Singleline),
            (a, b) => Regex.IsMatch(a, "^two", RegexOptions.Multiline), (a, b) => Regex.IsMatch(a, @"(?<name>\[)\*(?!x)"), (a, b) => Regex.IsMatch(a, @"[^\s\w]{0}|{"), (a, b) => words.IsMatch(a));
    }

    [Theory, Engines]
    public Task Bytes_are_counted_searched_and_compared(Engine engine) => Grid.Of<byte[], byte>([[], [0], [1, 0, 255]], [0, 255, 7]).Check(
        engine, (a, b) => a.Length, (a, b) => a.Contains(b), (a, b) => a[0], (a, b) => a.LastOrDefault(), (a, b) => a.Any(), (a, b) => a.SequenceEqual(new byte[] { 1, 0, 255 }));

    [Theory, Engines]
    public Task A_guid_becomes_text_and_is_parsed_from_it(Engine engine) => Grid.Of([Guid.Empty, new("a0000001-abcd-4ef0-8000-00000000000f")], [new Guid("7fffffff-0000-0000-0000-000000000000")]).Check(
        engine, (a, b) => a.ToString(), (a, b) => a.ToString("N"), (a, b) => Guid.Parse(a.ToString()), (a, b) => a.CompareTo(b));
}
