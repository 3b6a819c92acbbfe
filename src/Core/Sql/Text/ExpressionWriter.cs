using System.Globalization;
using System.Runtime.CompilerServices;

namespace Rowan.Core.Sql;

/// <summary>Writes SQL values, with only the parentheses that they need.</summary>
internal static class ExpressionWriter
{
    /// <summary>Engines parse a chain of ANDs or ORs into a tree as deep as it is long, so a long one is written in groups.</summary>
    private const int LongestChain = 64;

    /// <summary>Writes a value where only SQL that binds at least as tightly as <paramref name="least"/> can stand bare.</summary>
    public static SqlWriter Value(this SqlWriter sql, SqlExpr value, Precedence least = Precedence.Or)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (PrecedenceOf(value) < least) return sql.Text("(").Value(value).Text(")");
        return value switch
        {
            SqlColumn { Source: null } column => sql.Name(column.Name),
            SqlColumn column => sql.Alias(column.Source).Text(".").Name(column.Name),
            SqlAliasName name => sql.Alias(name.Source),
            SqlLiteral literal => sql.Literal(literal, least),
            SqlParameter parameter => sql.Parameter(parameter),
            SqlComparison c => sql.Value(c.Left, Precedence.Other).Text($" {Operator(c.Operator, sql.Dialect)} ").Value(c.Right, Precedence.Other),
            SqlLogic logic => sql.Chain([.. logic.Operands], logic.IsAnd ? " AND " : " OR "),
            SqlNot not => sql.Text("NOT ").Value(not.Operand, Precedence.Primary),
            SqlIs test =>
                sql.Value(test.Operand, Precedence.Other).Text(test.Negated ? " IS NOT " : " IS ").Text(test.Test == Truth.Null ? "NULL" : "TRUE"),
            SqlCase cases => sql.Case(cases),
            SqlTemplate template => sql.Template(template),
            SqlAggregate aggregate => sql.Aggregate(aggregate),
            SqlSubquery subquery => sql.Text("(").Query(subquery.Query).Text(")"),
            SqlExists exists => sql.Text("EXISTS (").Query(exists.Query).Text(")"),
            SqlIn test => sql.Value(test.Operand, Precedence.Other).Text(" IN (").Query(test.Query).Text(")"),
            _ => throw new ArgumentException($"No writer for {value.GetType().Name}.", nameof(value)),
        };
    }

    private static Precedence PrecedenceOf(SqlExpr value) => value switch
    {
        SqlLogic logic => logic.IsAnd ? Precedence.And : Precedence.Or,
        SqlNot => Precedence.Not,
        SqlComparison or SqlIs or SqlIn => Precedence.Comparison,
        SqlTemplate template => template.Precedence,
        _ => Precedence.Primary,
    };

    private static string Operator(Comparison comparison, Dialect dialect) => comparison switch
    {
        Comparison.Equal => "=",
        Comparison.NotEqual => "<>",
        Comparison.Less => "<",
        Comparison.LessOrEqual => "<=",
        Comparison.Greater => ">",
        Comparison.GreaterOrEqual => ">=",
        Comparison.NotDistinct => dialect.NullSafeOperators.Same,
        _ => dialect.NullSafeOperators.Different,
    };

    private static SqlWriter Literal(this SqlWriter sql, SqlLiteral literal, Precedence least) => literal.Type.Store.Literal(literal.Value) switch
    {
        null => sql.Parameter(new(new FixedValue(literal.Value), literal.Type, literal.IsNullable)),
        ['-', ..] negative when least >= Precedence.Unary => sql.Text($"({negative})"),
        var text => sql.Text(text),
    };

    private static SqlWriter Chain(this SqlWriter sql, SqlExpr[] operands, string word) => operands.Length <= LongestChain
        ? sql.List(operands, o => sql.Value(o, Precedence.Not), word)
        : sql.List(operands.Chunk(Math.Max(LongestChain, operands.Length / LongestChain + 1)), group => sql.Text("(").Chain(group, word).Text(")"), word);

    private static SqlWriter Case(this SqlWriter sql, SqlCase cases)
    {
        sql.Text("CASE");
        foreach (var (test, result) in cases.Cases) sql.Text(" WHEN ").Value(test).Text(" THEN ").Value(result);
        if (cases.Else is not null) sql.Text(" ELSE ").Value(cases.Else);
        return sql.Text(" END");
    }

    private static SqlWriter Template(this SqlWriter sql, SqlTemplate template)
    {
        var format = template.Format.AsSpan();
        for (var at = 0; at < format.Length; at++)
        {
            if (format[at] is not ('{' or '}')) sql.Text(format.Slice(at, 1));
            else if (format[at + 1] == format[at]) sql.Text(format.Slice(at++, 1));
            else
            {
                var end = at + format[at..].IndexOf('}');
                var argument = template.Arguments[int.Parse(format[(at + 1)..end], CultureInfo.InvariantCulture)];
                sql.Value(argument, LeastInHole(template, format[..at], format[(end + 1)..]));
                at = end;
            }
        }

        return sql;
    }

    /// <summary>
    /// An argument of a function needs no parentheses, an operand of a plain operator needs them by precedence, and any other hole always does.
    /// </summary>
    private static Precedence LeastInHole(SqlTemplate template, ReadOnlySpan<char> before, ReadOnlySpan<char> after)
    {
        if ((before.EndsWith("(") || before.EndsWith(", ")) && (after.StartsWith(")") || after.StartsWith(",") || after.StartsWith(" AS ")))
        {
            return Precedence.Or;
        }

        if (template.Precedence >= Precedence.Unary || template.Arguments.Count != 2 || template.Format.AsSpan().Count(' ') != 2)
        {
            return Precedence.Primary;
        }

        if (template.Precedence <= Precedence.Other) return template.Precedence == Precedence.Comparison ? Precedence.Other : Precedence.Primary;
        return before.IsEmpty ? template.Precedence : after.IsEmpty ? template.Precedence + 1 : Precedence.Primary;
    }

    private static SqlWriter Aggregate(this SqlWriter sql, SqlAggregate aggregate)
    {
        sql.Text(aggregate.Function).Text(aggregate.IsDistinct ? "(DISTINCT " : "(");
        if (aggregate is { Function: "count", Arguments.Count: 0 }) sql.Text("*");
        sql.List(aggregate.Arguments, a => sql.Value(a)).OrderBy(aggregate.OrderBy, " ").Text(")");
        if (aggregate.Filter is not null) sql.Text(" FILTER (WHERE ").Value(aggregate.Filter).Text(")");
        if (aggregate.Over is not { } window) return sql;

        sql.Text(" OVER (");
        if (window.PartitionBy.Count > 0) sql.Text("PARTITION BY ").List(window.PartitionBy, p => sql.Value(p));
        sql.OrderBy(window.OrderBy, window.PartitionBy.Count > 0 ? " " : "");
        if (window.Frame is not null) sql.Text(" ").Value(window.Frame);
        return sql.Text(")");
    }
}
