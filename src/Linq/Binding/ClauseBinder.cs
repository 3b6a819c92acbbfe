using System.Collections.ObjectModel;
using System.Linq.Expressions;
using Remotion.Linq;
using Remotion.Linq.Clauses;
using Remotion.Linq.Clauses.Expressions;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding;

/// <summary>Binds the clauses of a query model, in order, onto one select.</summary>
internal sealed class ClauseBinder(Scope scope) : QueryModelVisitorBase
{
    private SelectBuilder Select => scope.Select;

    public static SelectBuilder Bind(Scope outer, QueryModel model)
    {
        var scope = outer.Sequence(model.MainFromClause.FromExpression);
        scope.Select.Variables[model.MainFromClause] = scope.Select.Shape;
        new ClauseBinder(scope).VisitQueryModel(model);
        scope.Select.Variables.Clear();
        return scope.Select;
    }

    public override void VisitWhereClause(WhereClause whereClause, QueryModel queryModel, int index) => scope.Filter(whereClause.Predicate, Resolve);

    public override void VisitAdditionalFromClause(AdditionalFromClause fromClause, QueryModel queryModel, int index) =>
        Join(fromClause, () => Resolve(fromClause.FromExpression));

    public override void VisitJoinClause(JoinClause joinClause, QueryModel queryModel, int index) => Join(joinClause, () => Matches(joinClause));

    public override void VisitGroupJoinClause(GroupJoinClause groupJoinClause, QueryModel queryModel, int index)
    {
        if (Select.GroupBy is not null || Select.Distinct is not null || Select.HasWindows) Select.PushDown();
        Select.Variables[groupJoinClause] = new SequenceShape(Matches(groupJoinClause.JoinClause), groupJoinClause.ItemType);
    }

    public override void VisitSelectClause(SelectClause selectClause, QueryModel queryModel)
    {
        if (selectClause.Selector is QuerySourceReferenceExpression) Select.Shape = Resolve(selectClause.Selector);
        else scope.Project(selectClause.Selector, Resolve);
    }

    protected override void VisitOrderings(ObservableCollection<Ordering> orderings, QueryModel queryModel, OrderByClause orderByClause) =>
        scope.Sort([.. orderings.Select(o => (o.Expression, o.OrderingDirection == OrderingDirection.Desc))], Resolve);

    private void Join(IQuerySource variable, Func<Expression> collection)
    {
        Select.MakePlain();
        Select.Variables[variable] = JoinBuilder.Flatten(scope, collection());
    }

    /// <summary>The inner rows that match the current outer row.</summary>
    private MethodCallExpression Matches(JoinClause join)
    {
        var (row, outerKey) = (Expression.Parameter(join.ItemType, join.ItemName), Resolve(join.OuterKeySelector));
        var innerKey = join.InnerKeySelector.Replace(
            node => node is QuerySourceReferenceExpression reference && reference.ReferencedQuerySource == join ? row : null);
        return Calls.Call(nameof(Enumerable.Where), Resolve(join.InnerSequence), Expression.Lambda(Match.Keys(outerKey, innerKey), row));
    }

    private Expression Resolve(Expression expression) =>
        expression.Replace(
            node => node is QuerySourceReferenceExpression reference ? Select.Variables[reference.ReferencedQuerySource].As(node.Type) : null);
}
