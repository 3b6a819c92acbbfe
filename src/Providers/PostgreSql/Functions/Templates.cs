using System.Globalization;
using Rowan.Core.Sql;
using Rowan.PostgreSql.Values;

namespace Rowan.PostgreSql.Functions;

/// <summary>Builds templates, so that formulas which name an operand several times can nest without the text exploding.</summary>
internal static class Templates
{
    /// <summary>The most nodes that an operand may have and still be written more than once.</summary>
    private const int LargestRepeated = 40;

    public static SqlTemplate Cast(SqlExpr value, SqlType type) => SqlTemplate.Strict($"CAST({{0}} AS {Braced(type.Store.Name)})", [value], type);

    /// <summary>A formula over one value, with a result of the same type.</summary>
    public static SqlTemplate Then(this SqlExpr value, string format, Precedence precedence = Precedence.Primary) =>
        Reusing(format, [value], value.Type, precedence);

    public static SqlTemplate Reusing(this OperationCall call, string format, Precedence precedence = Precedence.Primary) =>
        Reusing(format, call.Operands, call.Result, precedence);

    /// <summary>A large operand is worked out once, in a subquery that <c>OFFSET 0</c> keeps the planner from inlining again.</summary>
    public static SqlTemplate Reusing(string format, Nodes<SqlExpr> operands, SqlType type, Precedence precedence = Precedence.Primary)
    {
        var sizes = operands.Select(Size.Of).ToList();
        var isSmall = sizes.Select((size, i) => size.Nodes <= LargestRepeated || Uses(format, i) <= 1).All(small => small);
        if (isSmall || sizes.Exists(size => size.HasAggregate)) return SqlTemplate.Strict(format, operands, type, precedence);

        var formula = Enumerable.Range(0, operands.Count).Aggregate(format, (text, i) => text.Replace(Hole(i), $"operands.v{i}", StringComparison.Ordinal));
        var columns = string.Join(", ", operands.Select((_, i) => $"{Hole(i)} AS v{i}"));
        return SqlTemplate.Strict($"(SELECT {formula} FROM (SELECT {columns} OFFSET 0) AS operands)", operands, type);
    }

    /// <summary>Fixed text as a constant in a template, whatever <c>standard_conforming_strings</c> says.</summary>
    public static string Quoted(string text) => Braced(PostgresText.Quote(text));

    /// <summary>Text that is too long for the statement, or is the user's, as a parameter.</summary>
    public static SqlParameter Sent(string text, SqlType type) => new(new FixedValue(text), type, IsNullable: false);

    private static string Braced(string text) => text.Replace("{", "{{", StringComparison.Ordinal).Replace("}", "}}", StringComparison.Ordinal);

    private static string Hole(int index) => string.Create(CultureInfo.InvariantCulture, $"{{{index}}}");

    private static int Uses(string format, int index) => format.AsSpan().Count(Hole(index));

    /// <summary>Counts nodes as often as they are written. An aggregate cannot move into a subquery, where it would mean something else.</summary>
    private sealed class Size : SqlRewriter
    {
        private long _times = 1;

        public long Nodes { get; private set; }

        public bool HasAggregate { get; private set; }

        public static Size Of(SqlExpr value)
        {
            var size = new Size();
            size.Visit(value);
            return size;
        }

        public override SqlExpr Visit(SqlExpr expression)
        {
            Nodes += _times;
            HasAggregate |= expression is SqlAggregate;
            if (expression is not SqlTemplate template) return base.Visit(expression);

            var times = _times;
            for (var i = 0; i < template.Arguments.Count; i++)
            {
                _times = Math.Min(times * Uses(template.Format, i), int.MaxValue);
                Visit(template.Arguments[i]);
            }

            _times = times;
            return expression;
        }
    }
}
