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

    /// <summary>For a list of scalars, the type of an element with its converter. Null for anything else.</summary>
    public SqlType? Element => Converter switch
    {
        null => Store.Element,
        { IsList: true, Element: var element } when Store.Element is { } stored => stored with { Converter = element ?? stored.Converter },
        _ => null,
    };

    public object? ToStored(object? value) => value is null || Converter is null ? value : Convert(Converter, value);

    private object? Convert(Converter converter, object value)
    {
        if (converter.To is null && Column is not null)
        {
            throw new MappingException($"{Column.Describe()} has a converter with no 'to', so it cannot be written or compared. "
                + "Give Coerce a 'to', or mark the member IgnoreWrite().");
        }

        try
        {
            return converter.ToStored(value);
        }
        catch (Exception error) when (error is not RowanException)
        {
            throw new ValueConversionException($"Cannot store a value of {Column?.Describe() ?? Names.Show(ClrType)}: "
                + $"its converter threw {error.GetType().Name}. See the inner exception.", error);
        }
    }
}
