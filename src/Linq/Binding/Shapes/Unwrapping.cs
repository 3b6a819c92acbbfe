using System.Linq.Expressions;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Shapes;

/// <summary>Looks through the wrappers of a bound expression, for rules that care only about the value inside.</summary>
internal static class Unwrapping
{
    /// <summary>The value without its casts; for an element of a subquery, the form that SQL uses.</summary>
    public static Expression Plain(this Expression bound)
    {
        var bare = bound.WithoutCasts();
        return bare is ElementShape element ? element.Value.Plain() : bare;
    }

    /// <summary>The same, and for an optional object what it is when it is there.</summary>
    public static Expression Required(this Expression bound) => bound.Plain() is OptionalShape optional ? optional.Value.Required() : bound.Plain();
}
