using System.Linq.Expressions;
using Rowan.Core.Execution;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Shapes;

namespace Rowan.Linq.Binding.Operators;

/// <summary>Operators that change how a query runs, not which rows it gives.</summary>
internal static class Hints
{
    public static bool IsHint(MethodCallExpression call) =>
        call.Method.Name is nameof(QueryExtensions.AsNoTracking) or nameof(QueryExtensions.OnPrimary) or nameof(QueryExtensions.OnReplica);

    public static Scope Bind(OperatorCall call)
    {
        var (scope, translation) = (call.Source(), call.Outer.Translation);
        var elsewhere = translation.Traits & ~(CommandTraits.OnPrimary | CommandTraits.OnReplica);
        if (call.Name == nameof(QueryExtensions.AsNoTracking)) translation.NoTracking = true;
        else translation.Traits = elsewhere | (call.Name == nameof(QueryExtensions.OnPrimary) ? CommandTraits.OnPrimary : CommandTraits.OnReplica);
        return scope;
    }

    public static Scope ForUpdate(OperatorCall call)
    {
        var (scope, mode) = (call.Source(), call.Fixed<RowLock>(1));
        var select = scope.Select;
        if (select.GroupBy is not null || select.Distinct is not null || select.HasWindows
            || select.Shape is not EntityShape { Columns: [SqlColumn { Source: { } alias }, ..] }
            || !select.Joins.Select(join => join.Source).Append(select.From).Any(source => source is SqlTable && source.Alias == alias))
        {
            throw Refusal.Of(
                call.Node,
                "only rows that come straight from a table can be locked",
                "Call ForUpdate on a query of entities, before Select, GroupBy, Distinct or a second page.");
        }

        scope.Translation.Traits |= CommandTraits.Locks | CommandTraits.OnPrimary;
        if (scope.Dialect.HasRowLocks)
        {
            var wait = mode switch { RowLock.SkipLocked => " SKIP LOCKED", RowLock.NoWait => " NOWAIT", _ => "" };
            select.Lock = new SqlTemplate(
                $"FOR UPDATE OF {{0}}{wait}", [new SqlAliasName(alias, scope.Predicates.Bool)], scope.Predicates.Bool, IsNullable: false);
        }

        return scope;
    }
}
