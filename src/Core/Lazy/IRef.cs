namespace Rowan;

/// <summary>
/// A <see cref="Ref{T}"/> as lambdas take it, so that <c>Ref&lt;Author&gt;</c> and <c>Ref&lt;Author?&gt;</c> both lead on to an <c>Author</c>.
/// </summary>
public interface IRef<out T> where T : class?
{
    /// <inheritdoc cref="Ref{T}.Value"/>
    T Value { get; }
}
