namespace Rowan;

/// <summary>The ways in which a model and a database can disagree.</summary>
public enum MismatchKind
{
    /// <summary>A class or member cannot be mapped, or could be mapped in two ways.</summary>
    Mapping,

    /// <summary>A class has no table.</summary>
    MissingTable,

    /// <summary>A member has no column.</summary>
    MissingColumn,

    /// <summary>A column's type does not suit its member.</summary>
    Type,

    /// <summary>Only one of a member and its column allows null.</summary>
    Nullability,

    /// <summary>Nothing in the database makes a key unique.</summary>
    Key,

    /// <summary>A column needs a value that no insert would give it.</summary>
    UnfilledColumn,
}
