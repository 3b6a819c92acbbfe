using System.Text.RegularExpressions;
using Rowan.Core.Sql;

namespace Rowan.PostgreSql.Functions;

/// <summary>
/// Operations on strings. The server counts code points and C# counts UTF-16 units, so wherever a position matters
/// each character that takes two units is first written twice.
/// </summary>
internal static class TextOperations
{
    private const string TwoUnits = @"[\U00010000-\U0010FFFF]";

    public static SqlExpr? Compute(OperationCall call) => call.Operation switch
    {
        Operation.Concat => (call with { Operands = call.Operands.Map(Untyped) }).AsChain(),
        Operation.Contains => Searching(call).As("strpos({0}, {1}) > 0", Precedence.Comparison),
        Operation.StartsWith => Searching(call).As("starts_with({0}, {1})"),
        Operation.EndsWith => Searching(call).Reusing("right({0}, length({1})) = {1}", Precedence.Comparison),
        Operation.Replace => call.As("replace({0}, {1}, {2})"),
        Operation.Trim => call.As("btrim({0}, {1})"),
        Operation.TrimStart => call.As("ltrim({0}, {1})"),
        Operation.TrimEnd => call.As("rtrim({0}, {1})"),
        Operation.ToUpper or Operation.ToLower => LetterCase.Change(call),
        Operation.Like => Searching(call).As("{0} LIKE {1} ESCAPE {2}", Precedence.Comparison),
        Operation.IsMatch => IsMatch(call),

        Operation.Length => InUnits(call).As("length({0})"),
        Operation.ElementAt => InUnits(call).As("nullif(substr({0}, {1} + 1, 1), '')") with { IsNullable = true },
        Operation.ElementAtOrDefault => InUnits(call).As("substr({0}, {1} + 1, 1)") with { Type = CharOrDefault.Type },
        Operation.IndexOf when call.Operands.Count == 2 => InUnits(call).As("strpos({0}, {1}) - 1", Precedence.Additive),
        Operation.IndexOf => Found(InUnits(call), "strpos(substr({0}, {2} + 1), {1})", "{2} - 1 +"),
        Operation.LastIndexOf => Found(InUnits(call), "strpos(reverse({0}), reverse({1}))", "length({0}) - length({1}) + 1 -"),
        Operation.Substring =>
            InUnits(call)
                .As(call.Operands.Count == 2 ? "substr({0}, {1} + 1)" : "substr({0}, {1} + 1, {2})")
                .Then(Replacing($@"({TwoUnits})\1", @"\1")),
        Operation.PadLeft => Padded(call, "repeat({2}, {1} - length({3})) || {0}"),
        Operation.PadRight => Padded(call, "{0} || repeat({2}, {1} - length({3}))"),

        // In UTF-16 the last characters of the basic plane sort after all that take two units.
        Operation.OrdinalKey => call.As($"{Replacing(@"[\uE000-\uFFFF\U0010FFFF]", "\U0010FFFF\\&")} COLLATE \"C\"", Precedence.Other),
        _ => null,
    };

    private static string Replacing(string pattern, string replacement) =>
        $"regexp_replace({{0}}, {Templates.Quoted(pattern)}, {Templates.Quoted(replacement)}, 'g')";

    /// <summary>What is only looked for may hold a NUL, which could not be sent as a value.</summary>
    private static OperationCall Searching(OperationCall call) => call with { Operands = call.Operands.Map(o => Untyped(o.Type.Store.Comparable(o))) };

    /// <summary>Beside a text, a constant needs no cast.</summary>
    private static SqlExpr Untyped(SqlExpr value) => value is SqlLiteral { Value: string text } && value.Type.Store.Misfit(text) is null
        ? new SqlTemplate(Templates.Quoted(text), [], value.Type, IsNullable: false)
        : value;

    private static OperationCall InUnits(OperationCall call) => call with { Operands = call.Operands.Map(InUnits) };

    private static SqlExpr InUnits(SqlExpr value) =>
        value.Type.ClrType != typeof(string) || (value is SqlLiteral { Value: string text } && !text.Any(char.IsSurrogate))
            ? value
            : value.Then(Replacing(TwoUnits, @"\&\&"));

    private static SqlTemplate Found(OperationCall call, string position, string offset) =>
        call.Reusing($"CASE {position} WHEN 0 THEN -1 ELSE {offset} {position} END");

    /// <summary><c>lpad</c> and <c>rpad</c> would cut a string that is already longer.</summary>
    private static SqlTemplate Padded(OperationCall call, string format) =>
        SqlTemplate.Strict(format, [.. call.Operands, InUnits(call.Operands[0])], call.Result, Precedence.Other);

    private static SqlTemplate? IsMatch(OperationCall call)
    {
        var pattern = call.Operands[1] is SqlParameter { Key: FixedValue known } ? known.Value : call.Literal(1);
        return pattern is string text && RegexSyntax.Respell(text, (RegexOptions)call.Literal(2)!) is { } respelled
            ? SqlTemplate.Strict("{0} ~ {1}", [InUnits(call.Operands[0]), Templates.Sent(respelled, call.Operands[1].Type)], call.Result, Precedence.Other)
            : null;
    }
}
