namespace Rowan;

/// <summary>The base of every error that Rowan raises itself. Other driver errors pass through unchanged.</summary>
public abstract class RowanException : Exception
{
    private protected RowanException(string message, Exception? inner) : base(message, inner) { }
}

/// <summary>The model is wrong or ambiguous, or does not match the database.</summary>
public sealed class MappingException : RowanException
{
    internal MappingException(string message, Exception? inner = null) : base(message, inner) { }
}

/// <summary>A query has no SQL that gives C#'s answer. Nothing was sent.</summary>
public sealed class QueryTranslationException : RowanException
{
    internal QueryTranslationException(string message, Exception? inner = null) : base(message, inner) { }
}

/// <summary>A value does not fit its member or its column.</summary>
public sealed class ValueConversionException : RowanException
{
    internal ValueConversionException(string message, Exception? inner = null) : base(message, inner) { }
}

/// <summary>The row to write is gone, or its concurrency token has changed.</summary>
public sealed class ConcurrencyException : RowanException
{
    internal ConcurrencyException(string message) : base(message, null) { }
}

/// <summary>An update or delete has no filter and did not say <c>AllRows()</c>.</summary>
public sealed class UnfilteredWriteException : RowanException
{
    internal UnfilteredWriteException(string message) : base(message, null) { }
}

/// <summary>A write went to a read-only database or class.</summary>
public sealed class ReadOnlyException : RowanException
{
    internal ReadOnlyException(string message, Exception? inner = null) : base(message, inner) { }
}

/// <summary>A page cursor is damaged, or belongs to a query with another order.</summary>
public sealed class InvalidCursorException : RowanException
{
    internal InvalidCursorException(string message, Exception? inner = null) : base(message, inner) { }
}

/// <summary>The database refused a write that breaks a constraint.</summary>
public sealed class ConstraintViolationException : RowanException
{
    internal ConstraintViolationException(ConstraintKind kind, string message, Exception inner) : base(message, inner) => Kind = kind;

    /// <summary>The kind of constraint, the same on every engine.</summary>
    public ConstraintKind Kind { get; }
}

/// <summary>The kinds of constraint that a write can break.</summary>
public enum ConstraintKind
{
    /// <summary>A primary key or unique constraint.</summary>
    Unique,

    /// <summary>A foreign key.</summary>
    ForeignKey,

    /// <summary>A NOT NULL column.</summary>
    NotNull,

    /// <summary>A CHECK constraint.</summary>
    Check,
}
