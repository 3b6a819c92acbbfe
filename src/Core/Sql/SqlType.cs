using Rowan.Core.Mapping;

namespace Rowan.Core.Sql;

/// <summary>How a C# value lives in SQL: the engine's type, and the converter in front of it, if any.</summary>
/// <param name="Store">What the engine holds.</param>
/// <param name="Converter">Between the member and the store. An enum always has one: to its number, or to its label.</param>
/// <param name="Column">The column that the value comes from or is compared with, for error messages.</param>
internal sealed record SqlType(StoreType Store, Converter? Converter = null, ColumnMap? Column = null)
{
    /// <summary>The type in C#, without <see cref="Nullable{T}"/>.</summary>
    public Type ClrType => Converter?.ModelType ?? Store.ClrType;

    public object? ToStored(object? value) => value is null || Converter is null ? value : Converter.ToStored(value);
}
