namespace Rowan;

/// <summary>One place where the model and the database disagree.</summary>
public sealed class ModelMismatch
{
    internal ModelMismatch(MismatchKind kind, Type entity, string? member, string message) =>
        (Kind, Entity, Member, Message) = (kind, entity, member, message);

    internal ModelMismatch(MismatchKind kind, ColumnMap column, string message)
        : this(kind, column.Entity.ClrType, column.Member?.Name ?? column.HeldBy, message) { }

    /// <summary>What they disagree about.</summary>
    public MismatchKind Kind { get; }

    /// <summary>The mapped class.</summary>
    public Type Entity { get; }

    /// <summary>The name of the member, if one is at fault.</summary>
    public string? Member { get; }

    /// <summary>What is wrong, where, and what to do.</summary>
    public string Message { get; }

    /// <summary>The same as <see cref="Message"/>.</summary>
    public override string ToString() => Message;
}
