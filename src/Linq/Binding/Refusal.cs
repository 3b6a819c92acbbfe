using System.Linq.Expressions;
using System.Text.RegularExpressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding;

/// <summary>Words the errors of queries that have no translation.</summary>
internal static class Refusal
{
    private const string ToClient =
        "Rewrite it with members that translate, move it into the final Select, or call AsEnumerable() before it to run the rest on the client.";

    private const string WriteOut =
        "Write its formula out in the query, keep a condition in a Clause, or call AsEnumerable() before it to run the rest on the client.";

    public static QueryTranslationException Of(Expression part, string reason, string wayRound = ToClient) =>
        new($"Cannot translate '{Print(part)}': {reason}. {wayRound}");

    /// <summary>For a bound expression that SQL needs but that still holds client code. Names the innermost such part.</summary>
    public static QueryTranslationException OfClientCode(Expression bound)
    {
        var culprit = bound;
        while (ClientPartOf(culprit) is { } inner) culprit = inner;
        return culprit switch
        {
            MemberExpression { Expression: EntityShape or OptionalShape { Value: EntityShape } } member =>
                Of(culprit, $"{member.Expression.Type.Name}.{member.Member.Name} is not mapped to a column", WriteOut),
            _ when OperandsOf(culprit).Find(v => v.Type.Converter is { ModelType.IsEnum: false, IsList: false }) is { Type.ClrType: var converted } =>
                Of(culprit, $"a {converted.Name} is stored through a converter, so SQL can compare it whole but cannot compute with it"),
            MethodCallExpression call => Of(culprit, $"{call.Method.DeclaringType?.Name}.{call.Method.Name} has no SQL that gives the same answer"),
            MemberExpression member => Of(culprit, $"{member.Member.DeclaringType?.Name}.{member.Member.Name} has no SQL that gives the same answer"),
            _ => Of(culprit, $"SQL has no value of type {culprit.Type.Name} to stand for it"),
        };
    }

    public static string Print(Expression expression)
    {
        var text = Regex.Replace(expression.ToString(), "<>f__AnonymousType[0-9]+(`[0-9]+)?", "");
        return text.Length <= 2000 ? text : $"{text[..2000]}…";
    }

    /// <summary>The values that the part computes with, and not those inside its subqueries and entities.</summary>
    private static List<SqlExpr> OperandsOf(Expression part)
    {
        var operands = new List<SqlExpr>();
        part.Replace(node =>
        {
            if (node.Plain() is ScalarShape scalar) operands.Add(scalar.Sql);
            return node is Shape ? node : null;
        });
        return operands;
    }

    private static Expression? ClientPartOf(Expression parent)
    {
        Expression? found = null;
        parent.Replace(node =>
        {
            if (node == parent) return null;
            if (found is null && node is not Shape && node.Mentions(n => n is Shape) && node is not (LambdaExpression or NewArrayExpression))
            {
                found = node;
            }

            return node;
        });
        return found;
    }
}
