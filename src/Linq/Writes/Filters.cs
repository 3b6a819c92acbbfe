using System.Linq.Expressions;
using System.Text.RegularExpressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Selects;

namespace Rowan.Linq.Writes;

/// <summary>Refuses a write of every row. It looks at the bound query, where a condition that is always true has already vanished.</summary>
internal static class Filters
{
    private const string NarrowingClause = @"\b(where|join|limit|offset|fetch)\b";

    public static void Require(Expression query, SelectBuilder rows, string operation, EntityMap entity)
    {
        if (Narrows(rows.Build([])) || SaysAllRows(query)) return;
        throw new UnfilteredWriteException(
            $"{operation} on {entity} has no filter, or one that is always true, so it would change every row of table '{entity.QualifiedTable}'. "
            + "Add a Where, or call AllRows() if that is meant.");
    }

    private static bool SaysAllRows(Expression query)
    {
        for (; query is MethodCallExpression { Arguments: [var source, ..] } call; query = source)
        {
            if (call.Method.DeclaringType == typeof(SetWriteExtensions)) return true;
        }

        return false;
    }

    private static bool Narrows(SqlQuery query) => query switch
    {
        SqlSelect select => (select.Where ?? select.Having ?? select.Limit ?? select.Offset) is not null
            || (select.Tail is SqlTemplate tail && Regex.IsMatch(tail.Format, NarrowingClause, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant))
            || select.Joins.Any(join => join is { Kind: JoinKind.Inner, On: not null })
            || select.Sources.Any(source => source is SqlDerivedTable derived && Narrows(derived.Query)),
        SqlSetOperation { Operator: SetOperator.Union or SetOperator.UnionAll } union => Narrows(union.Left) && Narrows(union.Right),
        SqlSetOperation { Operator: SetOperator.Intersect } both => Narrows(both.Left) || Narrows(both.Right),
        _ => true,
    };
}
