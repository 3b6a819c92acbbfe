using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Functions;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Logic;

/// <summary>
/// C# runs only the branch that it takes, which is how <c>n == 0 ? null : new { Share = total / n }</c> avoids its error.
/// Where the client makes the choice, the select list holds the values of both branches. This keeps those from failing.
/// </summary>
internal static class Guards
{
    private static readonly string[] FailingText = ["Substring", "Remove", "Insert", "PadLeft", "PadRight", "Replace"];

    private static readonly string[] FailingVerbs = ["Parse", "Add", "From", "Sqrt", "Log", "Pow", "Exp", "Asin", "Acos", "Atanh", "Clamp"];

    /// <summary>A bound branch that computes nothing that can fail unless it is taken.</summary>
    /// <param name="scope">Where it is bound.</param>
    /// <param name="taken">The condition under which it is taken; null if only the client knows that.</param>
    /// <param name="branch">The branch as it was written.</param>
    /// <param name="bound">The branch bound with no guard.</param>
    public static Expression Guard(Scope scope, SqlExpr? taken, Expression branch, Expression bound) =>
        !branch.Mentions(Fails) ? bound : taken is not null ? InDatabase(scope, taken, bound) : OnClient(scope, branch) ?? bound;

    private static Expression InDatabase(Scope scope, SqlExpr taken, Expression bound) => bound.Replace(node => node switch
    {
        ScalarShape { Sql.Type.Converter: null } scalar when SqlFacts.Any(scalar.Sql, part => part is SqlTemplate, inSubqueries: true) =>
            new ScalarShape(new SqlCase([new(taken, scalar.Sql)], null), scalar.Type),
        SequenceShape { IsLocal: false } rows when rows.Mentions(Fails) && rows.IsClosed() && !SqlFacts.HasAggregate(taken) =>
            new SequenceShape(Calls.Where(rows, _ => scope.Truth(taken)), rows.Type),
        Shape and not OptionalShape => node,
        _ => null,
    });

    /// <summary>Binds the branch again with what can fail left to the client; null if the client cannot do that part.</summary>
    private static Expression? OnClient(Scope scope, Expression branch)
    {
        if (Calls.HasWindow(branch)) return null;

        // A guard further out may have withheld it all already. To bind it again then would double the work at each level.
        var withheld = Withheld(scope, branch);
        if (withheld == branch) return null;
        try
        {
            return scope.Bind(withheld) is var bound && bound.Mentions(MayLackItsRow) ? null : bound;
        }
        catch (QueryTranslationException)
        {
            // Throws again if the query has grown past the limit, which must refuse it and not cost it its guard.
            scope.Translation.Step();
            return null;
        }
    }

    /// <summary>Only SQL carries the null of a missing row through a computation.</summary>
    private static bool MayLackItsRow(Expression node) =>
        node is ScalarShape { Sql: { IsNullable: true, Type.Column: not { IsNullable: true } } }
        && !node.Type.CanBeNull() && node.Type != typeof(bool);

    /// <summary>A block has no SQL, so one around an operand keeps the computation on the client.</summary>
    private static Expression Withheld(Scope scope, Expression tree) => tree.Replace(node => node switch
    {
        LambdaExpression or Shape => node,
        MethodCallExpression call when Calls.IsOperator(call.Method) || scope.Values.Storage.Function(call.Method) is not null => node,
        _ when !Fails(node) => null,
        BinaryExpression binary => binary.Update(Withheld(scope, binary.Left), binary.Conversion, Hidden(scope, binary.Right)),
        UnaryExpression cast => cast.Update(Hidden(scope, cast.Operand)),
        MethodCallExpression call =>
            call.Update(call.Object is null ? null : Withheld(scope, call.Object), call.Arguments.Select(argument => Hidden(scope, argument))),
        NewExpression time => time.Update(time.Arguments.Select(argument => Hidden(scope, argument))),
        _ => null,
    });

    private static BlockExpression Hidden(Scope scope, Expression operand) => operand as BlockExpression ?? Expression.Block(Withheld(scope, operand));

    private static bool Fails(Expression node) => node switch
    {
        BinaryExpression => node.NodeType is ExpressionType.Divide or ExpressionType.Modulo,
        UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked } cast => Narrows(cast),
        MethodCallExpression { Method: { DeclaringType: { Namespace: nameof(System) } owner, Name: var name } } => owner == typeof(string)
            ? FailingText.Contains(name)
            : owner == typeof(Convert) || FailingVerbs.Any(verb => name.StartsWith(verb, StringComparison.Ordinal)),
        NewExpression => node.Type == typeof(DateTime) || node.Type == typeof(DateOnly) || node.Type == typeof(TimeOnly),
        _ => false,
    };

    private static bool Narrows(UnaryExpression cast) =>
        (cast.Operand.Type.NonNullable(), cast.Type.NonNullable()) is var (from, to) && from != to && Casts.IsNumber(from) && Casts.IsNumber(to)
        && to != typeof(double) && (cast.NodeType == ExpressionType.ConvertChecked || IntegerRange.Of(from) is null);
}
