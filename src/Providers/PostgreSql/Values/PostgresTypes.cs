using System.Collections.Concurrent;
using System.Numerics;
using Rowan.Core.Schema;
using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.PostgreSql.Values;

/// <summary>Finds the store type of a C# type in a column.</summary>
internal static class PostgresTypes
{
    public static readonly StringType String = new("text");

    private static readonly ConcurrentDictionary<(Type, string?), StoreType?> Known = new();

    /// <summary>The type that a value has where no column decides.</summary>
    private static readonly Dictionary<Type, string> UsualColumns = new()
    {
        [typeof(DateTime)] = "timestamp",
        [typeof(DateTimeOffset)] = "timestamptz",
        [typeof(DateOnly)] = "date",
        [typeof(TimeOnly)] = "time",
        [typeof(TimeSpan)] = "interval",
        [typeof(bool)] = "bool",
        [typeof(byte[])] = "bytea",
        [typeof(Guid)] = "uuid",
    };

    public static StoreType? Find(Type type, CatalogType? column) =>
        Known.GetOrAdd((type, column is null ? null : Identity(column)), static (key, column) => Create(key.Item1, column), column);

    /// <summary>All that a store type depends on. Two databases may have different enums of one name.</summary>
    private static string Identity(CatalogType type) => type.Element is { } element
        ? Identity(element) + "[]"
        : $"{PostgresText.TypeName(type)}({type.Length},{type.Precision},{type.Scale}){(type.EnumLabels is { } labels ? string.Join('\0', [type.Declared, .. labels]) : "")}";

    private static StoreType? Create(Type type, CatalogType? column)
    {
        if (type.IsEnum) return null;
        if (JsonLists.ElementOf(type) is { } item) return ListOf(type, item, column);
        if (type == typeof(string)) return Text(column);
        if (column?.Element is not null) return null;
        if (column is null && UsualColumns.TryGetValue(type, out var usual)) return Find(type, new(usual, usual));

        var name = column?.Name;
        var digits = column?.Precision is < 6 ? column.Precision : null;
        var moment = name switch { "timestamp" => Wire.Timestamp, "timestamptz" => Wire.TimestampTz, "date" => Wire.Date, _ => null };
        if (type == typeof(DateTime)) return moment is null ? null : new DateTimeType(moment, digits);
        if (type == typeof(DateTimeOffset)) return moment is null ? null : new DateTimeOffsetType(moment, digits);
        if (type == typeof(DateOnly)) return name == "date" ? new DateOnlyType() : null;
        if (type == typeof(TimeOnly)) return name == "time" ? new TimeOnlyType(digits) : null;
        if (type == typeof(TimeSpan)) return name is "interval" or "time" ? new TimeSpanType(name == "time", digits) : null;
        if (type == typeof(bool)) return name == "bool" ? new BoolType() : null;
        if (type == typeof(byte[])) return name == "bytea" ? new BytesType() : null;
        if (type == typeof(Guid)) return name is "uuid" or "text" or "varchar" or "bpchar" ? new GuidType(name == "uuid" ? Wire.Uuid : Wire.Text) : null;
        if (type == typeof(char)) return Text(column) is { } text && (text is not SpelledType || name == "char") ? new CharType(text) : null;

        return Type.GetTypeCode(type) switch
        {
            TypeCode.Int32 => Exact<int>(Wire.Int4, "int4", column),
            TypeCode.Int64 => Exact<long>(Wire.Int8, "int8", column),
            TypeCode.Int16 => Exact<short>(Wire.Int2, "int2", column),
            TypeCode.Byte => Exact<byte>(Wire.Int2, "int2", column),
            TypeCode.SByte => Exact<sbyte>(Wire.Int2, "int2", column),
            TypeCode.UInt16 => Exact<ushort>(Wire.Int4, "int4", column),
            TypeCode.UInt32 when name != "oid" => Exact<uint>(Wire.Int8, "int8", column),
            TypeCode.UInt64 => Exact<ulong>(Wire.Numeric, "numeric", column),
            TypeCode.Decimal => Exact<decimal>(Wire.Numeric, "numeric", column),
            TypeCode.Double => Real<double>(Wire.Float8, "float8", column),
            TypeCode.Single => Real<float>(Wire.Float4, "float4", column),
            _ => ParsedTypes.Find(type, name),
        };
    }

    private static StoreType? Exact<T>(Wire own, string usual, CatalogType? column) where T : struct, INumber<T> =>
        column is null ? Find(typeof(T), new(usual, usual)) : NumberColumn.Of(column) is { } number ? new ExactType<T>(own, number) : null;

    private static StoreType? Real<T>(Wire own, string usual, CatalogType? column) where T : struct, IFloatingPointIeee754<T> =>
        column is null ? Find(typeof(T), new(usual, usual)) : NumberColumn.Of(column) is { } number ? new RealType<T>(own, number) : null;

    /// <summary>A string holds the text of any type but those that have a C# type of their own.</summary>
    private static StringType? Text(CatalogType? column) => column switch
    {
        { Element: not null } or { EnumLabels: not null } => new SpelledType(column),
        null or { Name: "text" or "varchar" or "name", Length: null } => String,
        { Name: "varchar" } => new("text", column.Length),
        { Name: "bpchar" or "citext" } => new(PostgresText.TypeName(column), column.Length),
        { Name: "bool" or "bytea" or "timestamp" or "timestamptz" or "date" or "time" } => null,
        _ => NumberColumn.Of(column) is null ? new SpelledType(column) : null,
    };

    private static StoreType? ListOf(Type array, Type item, CatalogType? column)
    {
        if (column is { Element: null } || Find(item, column?.Element) is not { Element: null } element) return null;
        var stored = column is not null && ((IPostgresType)element).CopyWire is { } wire && element is not StringType ? wire.Name + "[]"
            : column is null ? null
            : PostgresText.TypeName(column);
        return (StoreType?)Activator.CreateInstance(typeof(ListType<,>).MakeGenericType(array.GetElementType()!, item), element, stored);
    }
}
