using Rowan.Core.Sql;

namespace Rowan.PostgreSql.Functions;

/// <summary>Values as the text that .NET makes of them in the invariant culture.</summary>
internal static class TextFormats
{
    /// <summary>The digits of the largest integer.</summary>
    private const int MostDigits = 20;

    public static SqlExpr Format(OperationCall call)
    {
        var text = call.As("CAST({0} AS text)");

        // The server turns to an exponent sooner than .NET does.
        if (call.On == typeof(double)) return Float(text, @"e\+1[56]$");
        if (call.On == typeof(float)) return Float(text, @"e\+0[678]");
        if (call.Literal(1) is not string pattern) return text;
        if (call.On == typeof(Guid)) return pattern == "N" ? text.Then("replace({0}, '-', '')") : text;
        if (FormatPattern.Digits(pattern) is { } digits) return call.As($"to_char({{0}}, 'FM{new string('0', digits).PadLeft(MostDigits, '9')}')");

        var time = call.On == typeof(TimeOnly) ? call.Operands[0] : TimeOperations.Finite(TimeOperations.Clock(call.Operands[0]));
        return SqlTemplate.Strict($"to_char({{0}}, '{string.Concat(FormatPattern.Parts(pattern).Select(Field))}')", [time], call.Result);
    }

    private static SqlTemplate Float(SqlExpr text, string plain) =>
        text.Then($"CASE WHEN {{0}} ~ {Templates.Quoted(plain)} THEN CAST(CAST({{0}} AS numeric) AS text) ELSE replace({{0}}, 'e', 'E') END");

    private static string Field(string part) => part switch
    {
        "HH" => "HH24",
        "mm" => "MI",
        "fff" => "MS",
        "ffffff" => "US",
        ['T', ..] => $"\"{part}\"",
        _ => part.ToUpperInvariant(),
    };
}
