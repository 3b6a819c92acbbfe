using System.Text.Json;

namespace Rowan.Core.Mapping;

/// <summary>Turns a stored value into a member's value and back. Null passes by it in both directions.</summary>
internal abstract class Converter
{
    /// <summary>The member's type, without <see cref="Nullable{T}"/>.</summary>
    public abstract Type ModelType { get; }

    public abstract Type StoredType { get; }

    /// <summary>A <c>Func&lt;TStored, TModel&gt;</c>, for compiled readers.</summary>
    public abstract Delegate From { get; }

    /// <summary>A <c>Func&lt;TModel, TStored&gt;</c>, or null when the mapping gave only <c>from</c>.</summary>
    public abstract Delegate? To { get; }

    /// <summary>Whether stored values sort as the members do.</summary>
    public bool KeepsOrder { get; init; }

    /// <summary>Whether it only casts between an enum and its number.</summary>
    public bool IsEnumNumber { get; init; }

    /// <summary>Whether it turns a stored array into a list of the same elements, each through <see cref="Element"/> if there is one.</summary>
    public bool IsList { get; init; }

    public Converter? Element { get; init; }

    /// <summary>If it stores a JSON document, the options that decide the names and forms inside.</summary>
    public JsonSerializerOptions? Json { get; init; }

    public abstract object? ToStored(object value);

    public abstract object? FromStored(object stored);

    /// <summary>This converter in front of another, which stores what this one gives.</summary>
    public Converter Then(Converter inner) => typeof(Converter).CallGeneric<Converter>(nameof(Chain), [ModelType, inner.StoredType], this, inner);

    private static Converter<TModel, TStored> Chain<TModel, TStored>(Converter outer, Converter inner) =>
        new(
            stored => (TModel)outer.FromStored(inner.FromStored(stored!)!)!,
            outer.To is null ? null : value => (TStored)inner.ToStored(outer.ToStored(value!)!)!)
        {
            KeepsOrder = outer.KeepsOrder && inner.KeepsOrder,
        };
}

internal sealed class Converter<TModel, TStored>(Func<TStored, TModel> from, Func<TModel, TStored>? to) : Converter
{
    public override Type ModelType => typeof(TModel).NonNullable();

    public override Type StoredType => typeof(TStored).NonNullable();

    public override Delegate From => from;

    public override Delegate? To => to;

    public override object? ToStored(object value) => to is not null
        ? to((TModel)value)
        : throw new MappingException($"The converter for {typeof(TModel).Name} has no 'to', so its values cannot be sent. Give Coerce a 'to'.");

    public override object? FromStored(object stored) => from((TStored)stored);
}
