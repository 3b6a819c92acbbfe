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

    public abstract object? ToStored(object value);
}

internal sealed class Converter<TModel, TStored>(Func<TStored, TModel> from, Func<TModel, TStored>? to) : Converter
{
    public override Type ModelType => typeof(TModel);

    public override Type StoredType => typeof(TStored);

    public override Delegate From => from;

    public override Delegate? To => to;

    public override object? ToStored(object value) => to is not null
        ? to((TModel)value)
        : throw new MappingException($"The converter for {typeof(TModel).Name} has no 'to', so its values cannot be sent. Give Coerce a 'to'.");
}
