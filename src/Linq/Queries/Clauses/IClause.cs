using System.Linq.Expressions;

namespace Rowan.Linq.Queries;

/// <summary>A <see cref="Clause{T}"/> of any class, as the inliner needs it.</summary>
internal interface IClause
{
    LambdaExpression Predicate { get; }
}
