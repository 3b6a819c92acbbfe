using System.Collections;
using Rowan.Core.Schema;

namespace Rowan.Core.Writes;

/// <summary>A member's value in the form that its column holds, for sending, remembering and comparing.</summary>
internal static class StoredValues
{
    /// <summary>The value to send. One that the column would cut or round, or that could not be read back, is refused.</summary>
    public static object? ToWrite(this StoredColumn column, object? value)
    {
        if (column.Type.ToStored(value) is { } stored) return column.Type.Store.Misfit(stored) is { } reason ? throw column.Misfit(reason) : stored;
        column.AdmitNull();
        return null;
    }

    /// <summary>A NOT NULL column refuses a null by itself, as a constraint. This covers the places where nothing else would.</summary>
    public static void AdmitNull(this StoredColumn column)
    {
        if (!column.Map.IsNullable && column.Catalog.IsNullable) throw column.Misfit("it is null, and the member is not nullable");
        if (!column.Catalog.IsNullable && column.Map.Entity.Key.Contains(column.Map)) throw column.Misfit("it is null, and is part of the key");
    }

    public static ValueConversionException Misfit(this StoredColumn column, string reason) =>
        new($"Cannot store the value of {column.Map.Describe()}: {reason.TrimEnd('.')}. Change the value, or the type of the member or column.");

    /// <summary>A copy that later changes to the member, or inside it, do not reach.</summary>
    public static object? ToSnapshot(this StoredColumn column, object? value) =>
        column.Type.Converter is { To: null } ? value : Detach(column.Type.ToStored(value));

    public static object? FromSnapshot(this StoredColumn column, object? snapshot) =>
        snapshot is not null && column.Type.Converter is { To: not null } converter ? converter.FromStored(Detach(snapshot)!) : Detach(snapshot);

    /// <summary>Whether two stored values are the same in all that a column can hold.</summary>
    public static bool AreSame(object? left, object? right) => (left, right) switch
    {
        (not (Array or DateTimeOffset or BitArray), _) => Equals(left, right),
        (byte[] a, byte[] b) => a.AsSpan().SequenceEqual(b),
        (Array a, Array b) => a.Length == b.Length && a.Cast<object?>().Zip(b.Cast<object?>(), AreSame).All(same => same),
        (DateTimeOffset a, DateTimeOffset b) => a.EqualsExact(b),
        (BitArray a, BitArray b) => a.Cast<bool>().SequenceEqual(b.Cast<bool>()),
        _ => false,
    };

    /// <summary>Whether a stored value is what a member has before anything is given to it.</summary>
    public static bool IsUnset(object? stored) =>
        stored is null or 0 or 0L or (short)0 or (byte)0 or (sbyte)0 or (ushort)0 or 0U or 0UL or 0M || (stored is Guid guid && guid == Guid.Empty);

    private static object? Detach(object? stored)
    {
        if (stored is string or not ICloneable) return stored;
        var copy = ((ICloneable)stored).Clone();
        if (copy is Array[] nested)
        {
            for (var i = 0; i < nested.Length; i++) nested[i] = (Array)Detach(nested[i])!;
        }

        return copy;
    }
}
