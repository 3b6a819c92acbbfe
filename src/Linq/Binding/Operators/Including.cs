using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Operators;

/// <summary><c>Include</c> and <c>ThenInclude</c>. They only note on the entity what to load, which matters if it reaches the result.</summary>
internal static class Including
{
    public static Scope Bind(OperatorCall call)
    {
        var lambdas = new Stack<LambdaExpression>([call.Lambda(1)]);
        while (call.Name == nameof(IncludeExtensions.ThenInclude))
        {
            var previous = call[0].WithoutCasts() as MethodCallExpression;
            call = call with { Node = previous ?? throw Refusal.Of(call.Node, "ThenInclude must follow Include", "Put them side by side.") };
            lambdas.Push(call.Lambda(1));
        }

        var scope = call.Source();
        if (scope.Select.Shape.Required() is ConditionalExpression)
        {
            scope.Select.MakePlain();
            scope.Select.Shape = ChoiceMerger.MergeAll(scope, scope.Select.Shape);
        }
        if (scope.Select.Shape.Required() is not EntityShape entity)
        {
            throw Refusal.Of(call[1], "Include applies only to a query of entities", "Call it before Select, or name the relation in the Select.");
        }

        var path = new List<Inclusion>();
        foreach (var lambda in lambdas) AddSteps(path, entity.Entity, lambda);
        scope.Select.Shape = With(scope.Select.Shape, [path.AsEnumerable().Reverse().Aggregate((then, step) => step with { Then = [then] })]);
        return scope;
    }

    /// <summary>An entity's shape, with more to load.</summary>
    public static Expression With(Expression shape, Nodes<Inclusion> more) => more.Count == 0 ? shape : shape.Plain() switch
    {
        OptionalShape optional => new OptionalShape(optional.Marker, With(optional.Value, more)),
        EntityShape entity => new EntityShape(entity.Table, entity.Columns, Merge(entity.Includes, more)),
        _ => shape,
    };

    private static Nodes<Inclusion> Merge(Nodes<Inclusion> present, Nodes<Inclusion> more) =>
        [.. present.Concat(more).GroupBy(include => include.Navigation).Select(same => same.Aggregate(Merge))];

    private static Inclusion Merge(Inclusion first, Inclusion second)
    {
        if (first.Filter is not null && second.Filter is not null && first.Filter.ToString() != second.Filter.ToString())
        {
            throw Refusal.Of(
                second.Filter,
                $"{first.Navigation.Member.Name} is included twice, with different filters",
                "Filter it in one Include, and name it plainly in the others.");
        }

        return new(first.Navigation, first.Filter ?? second.Filter, Merge(first.Then, second.Then));
    }

    private static bool IsFilter(MethodCallExpression call) => call.Method.Name
        is "Where" or "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending" or "Skip" or "Take" or "TakeLast" or "Reverse" or "ToList";

    /// <summary>Reads <c>x =&gt; x.A.B.Where(…).Take(…)</c> as the steps A and B, the last with its filter.</summary>
    private static void AddSteps(List<Inclusion> path, EntityMap root, LambdaExpression lambda)
    {
        var (body, members) = (lambda.Body.WithoutCasts(), new Stack<MemberExpression>());
        var relation = body;
        while (relation is MethodCallExpression filter && IsFilter(filter))
        {
            relation = filter.Arguments[0].WithoutCasts();
        }

        var start = relation;
        for (; start is MemberExpression { Expression: { } owner } member; start = owner.WithoutCasts())
        {
            if (member.Member.DeclaringType is not { IsGenericType: true } holder || holder.GetGenericTypeDefinition() != typeof(Ref<>))
            {
                members.Push(member);
            }
        }

        if (start != lambda.Parameters[0] || members.Count == 0) throw NotARelation(lambda, "it does not name a relation");
        foreach (var member in members)
        {
            var entity = path.Count == 0 ? root : path[^1].Navigation.Target;
            var navigation = entity.FindNavigation(member.Member);
            path.Add(new(navigation ?? throw NotARelation(lambda, $"{entity.ClrType.Name}.{member.Member.Name} is not a relation"), null));
        }

        if (body != relation) path[^1] = path[^1] with { Filter = members.Count == 1 ? lambda : FromOwner(lambda, members.Last()) };
    }

    private static LambdaExpression FromOwner(LambdaExpression lambda, MemberExpression relation)
    {
        var owner = Expression.Parameter(relation.Expression!.Type, "owner");
        var filter = Expression.Lambda(lambda.Body.Replace(node => node == relation.Expression ? owner : null), owner);
        return filter.IsClosed() ? filter : throw NotARelation(lambda, "its filter uses an entity further up");
    }

    private static QueryTranslationException NotARelation(LambdaExpression lambda, string reason) =>
        Refusal.Of(lambda, reason, "Include takes a navigation, and on a collection Where, OrderBy, ThenBy, Skip and Take.");
}
