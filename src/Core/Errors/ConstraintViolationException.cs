namespace Rowan;

/// <summary>The database refused a write that breaks a constraint.</summary>
public sealed class ConstraintViolationException : RowanException
{
    internal ConstraintViolationException(ConstraintKind kind, string message, Exception inner) : base(message, inner) => Kind = kind;

    /// <summary>The kind of constraint, the same on every engine.</summary>
    public ConstraintKind Kind { get; }
}
