using System.Collections.Concurrent;
using Rowan.Core.Schema;
using Rowan.Core.Sql;
using Rowan.Core.Values;
using Rowan.Sqlite.Catalog;

namespace Rowan.Sqlite.Values;

/// <summary>Finds the store type of a C# type in a column. The fields are the types of values that have no column.</summary>
internal static class SqliteTypes
{
    public static readonly SqliteType<string> String = new StringType(Affinity.Computed);
    public static readonly SqliteType<bool> Bool = new BoolType(Affinity.Computed);
    public static readonly SqliteType<long> Int64 = new IntegerType<long>(Affinity.Computed);
    public static readonly SqliteType<float> Single = new RealType<float>(Affinity.Computed);
    public static readonly SqliteType<double> Double = new RealType<double>(Affinity.Computed);
    public static readonly SqliteType<decimal> Decimal = new DecimalType(Affinity.Computed);
    public static readonly SqliteType<Guid> Guid = new GuidType();
    public static readonly SqliteType<DateTime> DateTime = new DateTimeType(null, Affinity.Computed);
    public static readonly SqliteType<DateTime> DayOrTime = new DateTimeType(null, Affinity.Computed) { OmitsMidnight = true };
    public static readonly SqliteType<DateTimeOffset> DateTimeOffset = new DateTimeOffsetType(null, Affinity.Computed);
    public static readonly SqliteType<DateOnly> DateOnly = new DateOnlyType(null, Affinity.Computed);
    public static readonly SqliteType<TimeOnly> TimeOnly = new TimeOnlyType();
    public static readonly SqliteType<TimeSpan> TimeSpan = new TimeSpanType();

    private static readonly ConcurrentDictionary<(Type Type, Affinity Affinity, TimeScale? Scale, bool IsCanonical, char? Spelling), StoreType?> Known = new();

    public static StoreType? Find(Type type, CatalogType? column)
    {
        var affinity = column is null ? Affinity.Computed : Affinities.Of(column.Declared);
        if (type == typeof(Guid) && column?.Declared.Length == 0) affinity = Affinity.Text;
        var scale = column?.Name switch { "unixepoch" => TimeScale.UnixSeconds, "julianday" => TimeScale.JulianDays, _ => null };
        return Known.GetOrAdd(
            (type, affinity, scale, scale is null && column?.IsCanonical == true, scale is null ? column?.Spelling : null),
            static key => (key.IsCanonical ? Canonical(key.Type, key.Affinity) : Spelled(key.Type, key.Affinity, key.Spelling))
                ?? Create(key.Type, key.Affinity, key.Scale));
    }

    private static StoreType? Spelled(Type type, Affinity affinity, char? spelling) => spelling switch
    {
        'D' when type == typeof(Guid) => Guid,
        { } letter when type == typeof(Guid) => new GuidType(letter, affinity),
        Spellings.Day when type == typeof(DateTime) => DayOrTime,
        _ => null,
    };

    /// <summary>Null where the form that Rowan writes does not sort as the values do, or where nothing is to be gained.</summary>
    private static StoreType? Canonical(Type type, Affinity affinity)
    {
        if (type == typeof(DateTime)) return new DateTimeType(null, affinity) { IsCanonical = true };
        if (type == typeof(DateTimeOffset)) return new DateTimeOffsetType(null, affinity) { IsCanonical = true };
        if (type == typeof(DateOnly)) return new DateOnlyType(null, affinity) { IsCanonical = true };
        if (type == typeof(TimeOnly)) return new TimeOnlyType { IsCanonical = true };
        if (type == typeof(Guid) && affinity != Affinity.None) return new GuidType { IsCanonical = true };
        if (type == typeof(bool) && affinity != Affinity.Text) return new BoolType(affinity) { IsCanonical = true };
        return type == typeof(float) && affinity != Affinity.Text ? new RealType<float>(affinity) { IsCanonical = true } : null;
    }

    private static StoreType? Create(Type type, Affinity affinity, TimeScale? scale)
    {
        if (type == typeof(DateTime)) return scale is null ? DateTime : new DateTimeType(scale, affinity);
        if (type == typeof(DateTimeOffset)) return scale is null ? DateTimeOffset : new DateTimeOffsetType(scale, affinity);
        if (type == typeof(DateOnly)) return scale is null ? DateOnly : new DateOnlyType(scale, affinity);
        if (type.IsEnum || scale is not null) return null;
        if (type == typeof(TimeOnly)) return TimeOnly;
        if (type == typeof(TimeSpan)) return TimeSpan;
        if (type == typeof(Guid)) return affinity == Affinity.None ? new GuidType('x') : Guid;
        if (type == typeof(object)) return affinity == Affinity.Computed ? null : AnyType.Instance;
        if (type == typeof(byte[])) return BlobType.Instance;
        if (JsonLists.ElementOf(type) is { } item) return affinity == Affinity.Computed ? ListOf(type, item) : Find(type, null);

        var computed = affinity == Affinity.Computed;
        return Type.GetTypeCode(type) switch
        {
            TypeCode.String => computed || affinity == Affinity.Text ? String : new StringType(affinity),
            TypeCode.Char => new CharType(),
            TypeCode.Boolean => computed ? Bool : new BoolType(affinity),
            TypeCode.Decimal => computed ? Decimal : new DecimalType(affinity),
            TypeCode.Double => computed ? Double : new RealType<double>(affinity),
            TypeCode.Single => computed ? Single : new RealType<float>(affinity),
            >= TypeCode.SByte and <= TypeCode.UInt64 when affinity == Affinity.Numeric => Find(type, null),
            TypeCode.Int64 => computed ? Int64 : new IntegerType<long>(affinity),
            TypeCode.Int32 => new IntegerType<int>(affinity),
            TypeCode.Int16 => new IntegerType<short>(affinity),
            TypeCode.SByte => new IntegerType<sbyte>(affinity),
            TypeCode.UInt64 => new IntegerType<ulong>(affinity),
            TypeCode.UInt32 => new IntegerType<uint>(affinity),
            TypeCode.UInt16 => new IntegerType<ushort>(affinity),
            TypeCode.Byte => new IntegerType<byte>(affinity),
            _ => null,
        };
    }

    private static StoreType? ListOf(Type array, Type item) => Find(item, null) is { Element: null } element
        ? (StoreType?)Activator.CreateInstance(typeof(ListType<,>).MakeGenericType(array.GetElementType()!, item), element)
        : null;
}
