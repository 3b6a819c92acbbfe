using System.Linq.Expressions;
using Rowan.Linq.Parsing;
using Rowan.Linq.Raw;

namespace Rowan.Linq.Binding.Operators;

/// <summary>The handler of each operator that is not a query clause. A new operator is a line here and a method beside it.</summary>
internal static class OperatorTable
{
    /// <summary>For an operator that yields a sequence.</summary>
    public static Func<OperatorCall, Scope>? FindSequence(MethodCallExpression call) => !Applies(call) ? null : call.Method.Name switch
    {
        "AsEnumerable" or "AsQueryable" or "ToList" or "ToArray" or nameof(SetWriteExtensions.AllRows) => c => c.Source(),
        "Where" or "Select" or "SelectMany" or "Index" => Numbering.WithIndex,
        "TakeWhile" or "SkipWhile" => Numbering.While,
        "Take" or "Skip" when call.Arguments[1].Type == typeof(int) => Paging.TakeOrSkip,
        "TakeLast" or "SkipLast" => Paging.FromEnd,
        "Order" or "OrderDescending" => Reordering.Order,
        "Reverse" => c => Reordering.Reverse(c.Source()),
        "Distinct" => Deduplication.Distinct,
        "DistinctBy" => c => Deduplication.DistinctBy(c.Source(), c.Lambda(1)),
        "GroupBy" => Grouping.GroupBy,
        "CountBy" => Grouping.CountBy,
        "Concat" or "Union" or "Intersect" or "Except" => SetOperators.Bind,
        "UnionBy" or "IntersectBy" or "ExceptBy" => SetOperators.BindByKey,
        "Append" or "Prepend" => SetOperators.AddOne,
        "Cast" or "OfType" => CastOperators.Bind,
        "DefaultIfEmpty" => JoinOperators.DefaultIfEmpty,
        "Join" or "LeftJoin" or "RightJoin" or nameof(JoinExtensions.FullJoin) => JoinOperators.Bind,
        nameof(JoinExtensions.RelatedTo) => JoinOperators.RelatedTo,
        nameof(IncludeExtensions.Include) or nameof(IncludeExtensions.ThenInclude) => Including.Bind,
        nameof(QueryExtensions.AsNoTracking) or nameof(QueryExtensions.OnPrimary) or nameof(QueryExtensions.OnReplica) => Hints.Bind,
        nameof(QueryExtensions.ForUpdate) => Hints.ForUpdate,
        nameof(RecurseExtensions.Recurse) => Recursion.Bind,
        nameof(RawSources.WithTail) => RawSources.Tail,
        nameof(Keyset.After) => Keyset.Bind,
        _ => null,
    };

    /// <summary>For an operator that yields one value.</summary>
    public static Func<OperatorCall, Expression>? FindValue(MethodCallExpression call) => !Applies(call) ? null : call.Method.Name switch
    {
        "Any" or "All" => Quantifiers.AnyOrAll,
        "Contains" => Quantifiers.Contains,
        "Count" or "LongCount" => Aggregates.Count,
        "Sum" or "Average" or "Min" or "Max" => Aggregates.Compute,
        _ => Elements.Handles(call) ? Elements.Bind : null,
    };

    /// <summary>A comparer is code that SQL cannot run.</summary>
    private static bool Applies(MethodCallExpression call) => call.Arguments.Count > 0 && Calls.IsOperator(call.Method)
        && call.Method.GetParameters().All(p => !IsComparer(p.ParameterType) || call.Arguments[p.Position] is ConstantExpression { Value: null });

    private static bool IsComparer(Type type) => type.Name is "IEqualityComparer`1" or "IComparer`1";
}
