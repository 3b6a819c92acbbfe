using System.Globalization;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;

namespace Rowan.Core.Schema;

/// <summary>Finds how a C# type travels to a column: through which converters, and as which of the engine's types.</summary>
internal sealed class TypeResolver(Dialect dialect, IReadOnlyDictionary<Type, Converter> coercions)
{
    /// <summary>The type with no column in sight, or null if it is not a scalar.</summary>
    public SqlType? Default(Type type) => Resolve(type, null, coercions.GetValueOrDefault(type.NonNullable()));

    /// <summary>The type of a member in its column, or null if the column cannot hold it.</summary>
    public SqlType? Of(ColumnMap member, CatalogType column)
    {
        if (member.IsCanonical && !dialect.EnforcesColumnTypes) column = column with { IsCanonical = true };

        // One model may serve several engines, so a declared type that this one cannot use gives way to the catalog's.
        var type = member.ColumnType is { } declared && !dialect.EnforcesColumnTypes
            ? Resolve(member.ClrType, Refine(column, declared), member.Converter)
            : null;
        type ??= Resolve(member.ClrType, column, member.Converter);
        return type is null ? null : type with { Column = member };
    }

    private SqlType? Resolve(Type type, CatalogType? column, Converter? converter)
    {
        if (converter is null) return Uncoerced(type.NonNullable(), column);
        return Uncoerced(converter.StoredType, column) is { } stored
            ? new(stored.Store, stored.Converter is null ? converter : converter.Then(stored.Converter))
            : null;
    }

    private SqlType? Uncoerced(Type type, CatalogType? column)
    {
        if (type.IsEnum) return Resolve(type, column, EnumConverter(type, column));
        if (type != typeof(byte[]) && ListConverters.ElementOf(type) is { } element) return List(type, element, column);
        return dialect.FindStoreType(type, column) is { } store ? new(store) : null;
    }

    private SqlType? List(Type list, Type element, CatalogType? column)
    {
        if (Resolve(element, column?.Element, coercions.GetValueOrDefault(element.NonNullable())) is not { } item) return null;
        var stored = item.Converter is null ? element : element.IsValueType && element.CanBeNull() ? item.Store.ClrType.OrNull() : item.Store.ClrType;
        return dialect.FindStoreType(stored.MakeArrayType(), column) is { } store
            ? new(store, ListConverters.Between(list, stored, item.Converter))
            : null;
    }

    private static Converter EnumConverter(Type type, CatalogType? column) =>
        column is not null && (column.EnumLabels is not null || IsText(column.Name))
            ? EnumConverters.ToLabel(type, column.EnumLabels)
            : EnumConverters.ToNumber(type);

    private static bool IsText(string name) =>
        name.Contains("char", StringComparison.Ordinal) || name.Contains("text", StringComparison.Ordinal)
            || name.Contains("clob", StringComparison.Ordinal);

    // The column's own declaration stays, since casts and affinities follow from it. Only its name and sizes are the user's.
    private static CatalogType Refine(CatalogType column, string declared)
    {
        if (declared.Equals(column.Declared, StringComparison.OrdinalIgnoreCase)) return column;
        if (declared.EndsWith("[]", StringComparison.Ordinal)) return column with { Element = Refine(column.Element ?? new("", ""), declared[..^2]) };

        var parts = declared.Split('(', ')');
        var name = (parts[0].TrimEnd() + parts.ElementAtOrDefault(2)).Trim().ToLowerInvariant();
        if (parts.Length == 1) return column with { Name = name };

        var sizes = parts[1].Split(',').Select(size => int.TryParse(size, CultureInfo.InvariantCulture, out var number) ? number : (int?)null).ToList();
        return IsText(name)
            ? column with { Name = name, Length = sizes[0] }
            : column with { Name = name, Precision = sizes[0], Scale = sizes.ElementAtOrDefault(1) };
    }
}
