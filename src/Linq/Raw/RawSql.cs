using System.Collections;
using System.Globalization;
using System.Text.RegularExpressions;
using Rowan.Core.Execution;
using Rowan.Core.Mapping;
using Rowan.Core.Schema;
using Rowan.Core.Sql;

namespace Rowan.Linq.Raw;

/// <summary>Turns a format string into SQL whose holes are parameters.</summary>
internal static class RawSql
{
    private const string Hole = @"\{(?<hole>[0-9]{1,6})\}";

    /// <summary>White space and comments.</summary>
    private const string Gap = @"(?>(?:\s|--[^\n]*|/\*.*?\*/)*)";

    /// <summary>What a hole can stand in without being seen by the engine, and a hole itself, with the words that give it a role.</summary>
    private static readonly Regex Tokens = new(
        """(?<text>(?<!\w)[Ee]'(?:[^'\\]|\\.)*'|'[^']*'|"[^"]*"|(?<tag>\$(?:[A-Za-z_]\w*)?\$).*?\k<tag>)"""
        + @"|(?<comment>--[^\n]*|/\*.*?\*/)"
        + $@"|(?<members>\b(?i:in)){Gap}(?:\({Gap}{Hole}{Gap}\)|{Hole})"
        + $@"|(?<bound>[<>]=?\s*|(?i:\bbetween\s+|(?<=\bbetween\s+\S+\s+)and\s+)){Hole}|(?<bound>){Hole}(?=\s*[<>])"
        + @"|\{\{|\}\}|" + Hole + "|(?<stray>[{}])",
        RegexOptions.Singleline | RegexOptions.CultureInvariant);

    /// <summary>Looks back from a hole, to see whether it is one of several items after IN.</summary>
    private static readonly Regex AmongItems = new(@"\G(?<=\bin\s*\((?:[^(),]+,)*\s*)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    /// <summary>A statement that is sent as it is, with no plan.</summary>
    public static Command Command(Storage storage, string format, object?[] values, CommandTraits traits)
    {
        SqlExpr Parameter(object? value, int index) => value is null ? Null(storage.Dialect)
            : storage.TypeOf(value.GetType()) is { } type ? new SqlParameter((index, type.ToStored(value)), type, IsNullable: false)
            : ArrayFor(storage, value.GetType()) is { } array ? Parameter(ToArray(value, array), index)
            : throw NoParameter(index, value.GetType());

        var template = Template(format, [.. values.Select(Parameter)], storage.Predicates.Bool, storage.Dialect);
        var text = SqlWriter.Write(new SqlRawQuery(template), storage.Dialect);
        return new(text.Sql, [.. text.Parameters.Select(p => new Argument(p.Type.Store, (((int, object?))p.Key).Item2))], traits | CommandTraits.Raw);
    }

    /// <summary>The array that is sent for any other sequence of scalars, such as a <c>Select</c> over a list; null if the type is none.</summary>
    public static Type? ArrayFor(Storage storage, Type sequence) =>
        !sequence.IsAssignableTo(typeof(IQueryable)) && sequence.ElementType()?.MakeArrayType() is { } array && storage.TypeOf(array) is not null
            ? array
            : null;

    public static Array ToArray(object sequence, Type type)
    {
        var items = ((IEnumerable)sequence).Cast<object?>().ToList();
        var array = Array.CreateInstanceFromArrayType(type, items.Count);
        for (var i = 0; i < items.Count; i++) array.SetValue(items[i], i);
        return array;
    }

    /// <summary>An untyped NULL, which fits wherever the user put the hole.</summary>
    public static SqlTemplate Null(Dialect dialect) => new("NULL", [], dialect.TypeOf<string>(), IsNullable: true);

    public static ArgumentException NoParameter(int hole, Type type) =>
        new($"Hole {{{hole}}} of the SQL holds a {Names.Show(type)}, which cannot be a parameter. "
            + "Give each hole a scalar or a list of scalars, or Coerce the type. There are no named parameters.");

    public static SqlTemplate Template(string format, Nodes<SqlExpr> holes, SqlType type, Dialect dialect)
    {
        var endsInComment = false;
        List<SqlExpr> arguments = [.. holes];
        var text = Tokens.Replace(format, token =>
        {
            endsInComment = token.Value.StartsWith("--", StringComparison.Ordinal) && token.Index + token.Length == format.Length;
            if (token.Groups["stray"].Success)
            {
                throw Bad(token, "has a brace that is no plain hole. Write a hole as {0}, with no format, and a brace that is text as {{ or }}");
            }

            if (token.Groups["hole"] is { Success: true } hole)
            {
                var index = int.Parse(hole.Value, CultureInfo.InvariantCulture);
                if (index >= holes.Count) throw Bad(token, $"has a hole with no value; {holes.Count} were given");
                if (holes[index].Type.Element is not null && !token.Groups["members"].Success && AmongItems.IsMatch(format, token.Index))
                {
                    throw Bad(token, "has a list beside other items after IN. Give IN one list that holds them all");
                }

                if (InItsRole(token, holes[index], dialect) is not var (words, value)) return token.Value;
                arguments.Add(value);
                return $"{words}{{{arguments.Count - 1}}}";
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
        return new(endsInComment ? $"{text}\n" : text, [.. arguments], type, IsNullable: true, Precedence.Or);

        static FormatException Bad(System.Text.RegularExpressions.Match token, string problem) =>
            new($"At character {token.Index + 1}, the SQL {problem}.");
    }

    /// <summary>What to write for a hole whose bare parameter would silently match the wrong rows; null for any other.</summary>
    private static (string Words, SqlExpr Value)? InItsRole(System.Text.RegularExpressions.Match token, SqlExpr value, Dialect dialect)
    {
        if (token.Groups["members"] is { Success: true } members && value.Type.Element is { } element)
        {
            var rows = dialect.Elements(value, element, new("element"));
            return ($"{members.Value} ", new SqlSubquery(new SqlSelect([new(rows.Value)], rows.Source), element, IsNullable: true));
        }

        return token.Groups["bound"] is { Success: true } words && value.Type.Store.RawBound(value) is { } bound ? (words.Value, bound) : null;
    }
}
