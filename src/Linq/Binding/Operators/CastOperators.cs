using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Operators;

/// <summary><c>Cast</c> and <c>OfType</c>. A table holds one class, so what a row is can be told from its shape.</summary>
internal static class CastOperators
{
    public static Scope Bind(OperatorCall call)
    {
        var (scope, target) = (call.Source(), call.Node.Method.GetGenericArguments()[0]);
        var select = scope.Select;
        var fits = target.NonNullable().IsAssignableFrom(select.Shape.WithoutCasts().Type.NonNullable());
        if (call.Name == nameof(Queryable.OfType)) scope.Filter(select.Shape, _ => Expression.TypeIs(select.Shape, target));
        select.Shape = fits ? Conditions.Retype(select.Shape.WithoutCasts(), target) : Expression.Convert(select.Shape.As(typeof(object)), target);
        return scope;
    }
}
