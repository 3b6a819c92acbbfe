using Rowan.Linq.Binding.Selects;

namespace Rowan.Linq.Binding.Operators;

/// <summary><c>Order</c> and <c>Reverse</c>.</summary>
internal static class Reordering
{
    public static Scope Order(OperatorCall call)
    {
        var scope = call.Source();
        return scope.Sort([(scope.Select.Shape, call.Name == nameof(Queryable.OrderDescending))], _ => scope.Select.Shape);
    }

    /// <summary>Turns the order round; with none, the order of the key.</summary>
    public static Scope Reverse(Scope scope)
    {
        var select = scope.Select;
        if (select.IsPaged) select.PushDown();
        select.Order = [.. select.StableOrder().Select(ordering => ordering with { Descending = !ordering.Descending })];
        return scope;
    }
}
