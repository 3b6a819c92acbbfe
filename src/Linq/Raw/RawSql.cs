using System.Globalization;
using System.Text.RegularExpressions;
using Rowan.Core.Execution;
using Rowan.Core.Schema;
using Rowan.Core.Sql;

namespace Rowan.Linq.Raw;

/// <summary>Turns a format string into SQL whose holes are parameters.</summary>
internal static class RawSql
{
    /// <summary>What a hole can stand in without being seen by the engine, and a hole itself.</summary>
    private static readonly Regex Tokens = new(
        """(?<text>(?<!\w)[Ee]'(?:[^'\\]|\\.)*'|'[^']*'|"[^"]*"|(?<tag>\$(?:[A-Za-z_]\w*)?\$).*?\k<tag>)"""
        + @"|(?<comment>--[^\n]*|/\*.*?\*/)"
        + @"|\{\{|\}\}|\{(?<hole>[0-9]{1,6})\}|(?<stray>[{}])",
        RegexOptions.Singleline | RegexOptions.CultureInvariant);

    /// <summary>A statement that is sent as it is, with no plan.</summary>
    public static Command Command(Storage storage, string format, object?[] values, CommandTraits traits)
    {
        SqlExpr Parameter(object? value, int index) => value is null ? Null(storage.Dialect)
            : storage.TypeOf(value.GetType()) is { } type ? new SqlParameter((index, type.ToStored(value)), type, IsNullable: false)
            : throw NoParameter(index, value.GetType());

        var text = SqlWriter.Write(new SqlRawQuery(Template(format, [.. values.Select(Parameter)], storage.Predicates.Bool)), storage.Dialect);
        return new(text.Sql, [.. text.Parameters.Select(p => new Argument(p.Type.Store, (((int, object?))p.Key).Item2))], traits | CommandTraits.Raw);
    }

    /// <summary>An untyped NULL, which fits wherever the user put the hole.</summary>
    public static SqlTemplate Null(Dialect dialect) => new("NULL", [], dialect.TypeOf<string>(), IsNullable: true);

    public static ArgumentException NoParameter(int hole, Type type) =>
        new($"Hole {{{hole}}} of the SQL holds a {type.Name}, which cannot be a parameter. Pass a scalar or a list of scalars, or Coerce the type.");

    public static SqlTemplate Template(string format, Nodes<SqlExpr> holes, SqlType type)
    {
        var endsInComment = false;
        var text = Tokens.Replace(format, token =>
        {
            endsInComment = token.Value.StartsWith("--", StringComparison.Ordinal) && token.Index + token.Length == format.Length;
            if (token.Groups["stray"].Success)
            {
                throw Bad(token, "has a brace that is no plain hole. Write a hole as {0}, with no format, and a brace that is text as {{ or }}");
            }

            if (token.Groups["hole"] is { Success: true } hole && int.Parse(hole.Value, CultureInfo.InvariantCulture) >= holes.Count)
            {
                throw Bad(token, $"has a hole with no value; {holes.Count} were given");
            }

            if (!token.Groups["text"].Success && !token.Groups["comment"].Success) return token.Value;

            var holeInside = Regex.Matches(token.Value, @"\{\{|\}\}|\{([0-9]{1,6})\}")
                .Any(m => m.Groups[1].Success && int.Parse(m.Groups[1].Value, CultureInfo.InvariantCulture) < holes.Count);
            return holeInside && token.Groups["text"].Success
                ? throw Bad(
                    token,
                    "has a hole inside quotes, where it would be text and not a parameter. Take the quotes away, and put the whole value in the hole")
                : Regex.Replace(token.Value, @"\{\{|\}\}|[{}]", brace => new string(brace.Value[0], 2));
        });
        return new(endsInComment ? $"{text}\n" : text, holes, type, IsNullable: true, Precedence.Or);

        static FormatException Bad(System.Text.RegularExpressions.Match token, string problem) =>
            new($"At character {token.Index + 1}, the SQL {problem}.");
    }
}
