using System.Globalization;
using System.Linq.Expressions;
using System.Text;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Functions;

/// <summary>Values as text: <c>ToString</c>, concatenation and interpolation.</summary>
internal static class Formatting
{
    /// <summary>What <c>ToString()</c> with no pattern writes in the invariant culture.</summary>
    private static readonly Dictionary<Type, string> InvariantPatterns = new()
    {
        [typeof(DateTime)] = "MM/dd/yyyy HH:mm:ss",
        [typeof(DateOnly)] = "MM/dd/yyyy",
        [typeof(TimeOnly)] = "HH:mm",
    };

    public static SqlExpr? ToString(MemberUse use)
    {
        var text = use.Signature switch
        {
            "ToString()" or "ToString(char)" => Text(use.Sql, use.Operands[0]),
            "ToString(IFormatProvider)" when Cultures.IsInvariant(use, 1) => Text(use.Sql, use.Operands[0], isInvariant: true),
            "ToString(string)" when use.TryFix(1, out string pattern) => Text(use.Sql, use.Operands[0], pattern),
            "ToString(string, IFormatProvider)" when Cultures.IsInvariant(use, 2) && use.TryFix(1, out string pattern) =>
                Text(use.Sql, use.Operands[0], pattern, isInvariant: true),
            _ => null,
        };
        return Nullable.GetUnderlyingType(use.Operands[0].Type) is null ? text : use.Sql.OrElse(text, "");
    }

    /// <summary>A value's <c>ToString</c>, or null for a null.</summary>
    public static SqlExpr? Text(Calculator sql, Expression bound, string pattern = "", bool isInvariant = false)
    {
        if (bound.Type == typeof(string)) return sql.Operand(bound);
        if (SqlValues.IsLocal(bound))
        {
            var culture = isInvariant ? CultureInfo.InvariantCulture : null;
            return sql.OnClient(bound, (object? local) => local is IFormattable value ? value.ToString(pattern, culture) : local?.ToString());
        }

        var operand = Calculator.Unboxed(bound);
        var type = operand.Type.NonNullable();
        if (type.IsEnum) return pattern.Length == 0 ? Enums.Name(sql, operand) : null;
        if (sql.Operand(operand) is not { } value) return null;
        if (type == typeof(string)) return value;
        if (type == typeof(bool)) return sql.WhereNotNull(value, Calculator.If(value, sql.Literal(bool.TrueString), sql.Literal(bool.FalseString)));

        if ((pattern.Length > 0 && !FormatPattern.Suits(type, pattern)) || !(isInvariant || Cultures.CurrentAgrees(sql, type, pattern))) return null;
        if (pattern.Length == 0) pattern = InvariantPatterns.GetValueOrDefault(type, "");

        if (pattern.Length > 0) return sql.Apply<string>(Operation.Format, value, sql.Literal(pattern));
        return Casts.IsNumber(type) || type == typeof(char) || type == typeof(Guid) ? sql.Apply<string>(Operation.Format, value) : null;
    }

    public static SqlExpr? Concat(MemberUse use) => Items(use, 0) is { } items ? Concat(use.Sql, items) : null;

    public static SqlExpr? Concat(Calculator sql, IEnumerable<Expression> items) => Concat(sql, items.Select(item => Text(sql, item)));

    public static SqlExpr? Join(MemberUse use)
    {
        if (use.Operands.Count != 2 || Items(use, 1) is not { } items || Text(use.Sql, use.Operands[0]) is not { } separator) return null;
        return Concat(use.Sql, items.SelectMany(item => new[] { separator, Text(use.Sql, item) }).Skip(1));
    }

    public static SqlExpr? Format(MemberUse use)
    {
        var at = use.Operands[0].Type == typeof(string) ? 0 : 1;
        if ((at == 1 && !Cultures.IsInvariant(use, 0)) || !use.TryFix(at, out string format) || Items(use, at + 1) is not { } items) return null;

        var (parts, text) = (new List<SqlExpr?>(), new StringBuilder());
        SqlExpr? TakeText()
        {
            var piece = Expression.Constant(text.ToString());
            text.Clear();
            return use.Sql.Operand(use.Operands[at] is ConstantExpression ? piece : SqlValues.Compute(piece));
        }

        for (var i = 0; i < format.Length; i++)
        {
            if (format[i] is not ('{' or '}')) text.Append(format[i]);
            else if (i + 1 < format.Length && format[i + 1] == format[i]) text.Append(format[i++]);
            else if (format[i] == '}' || format.IndexOf('}', i) is var end && end < 0) return null;
            else
            {
                parts.AddRange(TakeText(), Hole(use.Sql, format[(i + 1)..end], items, isInvariant: at == 1));
                i = end;
            }
        }

        return Concat(use.Sql, [.. parts, TakeText()]);
    }

    /// <summary>One <c>{index,width:pattern}</c>.</summary>
    private static SqlExpr? Hole(Calculator sql, string hole, IReadOnlyList<Expression> items, bool isInvariant)
    {
        var (place, pattern) = hole.Split(':', 2) is [var before, var after] ? (before.Split(',', 2), after) : (hole.Split(',', 2), "");
        if (!int.TryParse(place[0], NumberStyles.None, CultureInfo.InvariantCulture, out var index) || index >= items.Count) return null;
        var text = Text(sql, items[index], pattern, isInvariant);
        if (place.Length == 1) return text;
        return short.TryParse(place[1], NumberStyles.Integer, CultureInfo.InvariantCulture, out var width)
            ? sql.Apply(width < 0 ? Operation.PadRight : Operation.PadLeft, sql.OrElse(text, ""), sql.Literal(Math.Abs((int)width)), sql.Literal(" "))
            : null;
    }

    /// <summary>The values from this operand on, whether they are listed or in a <c>params</c> array. Null for any other collection.</summary>
    private static IReadOnlyList<Expression>? Items(MemberUse use, int first)
    {
        if (use.Operands.Count == first + 1 && use.Operands[first] is NewArrayExpression { NodeType: ExpressionType.NewArrayInit } array)
        {
            return array.Expressions;
        }

        var declared = ((System.Reflection.MethodBase)use.Member).GetParameters()[^1].ParameterType;
        return declared == typeof(string) || declared == typeof(object) ? [.. use.Operands.Skip(first)] : null;
    }

    /// <summary>A null counts as empty, as in C#.</summary>
    private static SqlExpr? Concat(Calculator sql, IEnumerable<SqlExpr?> texts)
    {
        var parts = texts.Select(text => sql.OrElse(text, "")).Where(text => text is not SqlLiteral { Value: "" }).ToArray();
        return parts switch
        {
            [] => sql.Literal(""),
            [var only] => only,
            _ => sql.Apply<string>(Operation.Concat, parts),
        };
    }
}
