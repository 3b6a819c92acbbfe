namespace Rowan;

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
