using System.Text.Json;
using Rowan.Core.Mapping;

namespace Rowan;

/// <summary>Says how one member maps to a column.</summary>
public sealed class PropertyBuilder<TProperty>
{
    private readonly Action<Action<PropertySettings>> _record;

    internal PropertyBuilder(Action<Action<PropertySettings>> record) => _record = record;

    /// <summary>Names the column.</summary>
    public PropertyBuilder<TProperty> HasColumnName(string name)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        return Record(p => p.Column = name);
    }

    /// <summary>
    /// Says what the column holds where its declared type does not: <c>xml</c>, <c>numeric(10,2)</c>,
    /// or <c>unixepoch</c> and <c>julianday</c> for times that SQLite stores as numbers.
    /// </summary>
    public PropertyBuilder<TProperty> HasColumnType(string type)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(type);
        return Record(p => p.ColumnType = type);
    }

    /// <summary>
    /// Promises that every value in the column is spelled as Rowan writes it, so that SQLite can compare and sort the bare column
    /// through its index. A <see cref="DateTimeOffset"/> is then written in UTC. On PostgreSQL it changes nothing.
    /// </summary>
    public PropertyBuilder<TProperty> HasCanonicalForm() => Record(p => p.IsCanonical = true);

    /// <summary>Says whether the member is never null, whatever its annotation says.</summary>
    public PropertyBuilder<TProperty> IsRequired(bool required = true) => Record(p => p.IsRequired = required);

    /// <summary>Stores this member as another type. Null passes by both functions.</summary>
    /// <param name="from">Makes the member's value from the stored one.</param>
    /// <param name="to">Makes the stored value. Without it the member can be read, but not written or compared.</param>
    /// <param name="keepsOrder">Whether stored values sort as the members do, which lets queries use <c>&lt;</c> and <c>OrderBy</c> on them.</param>
    public PropertyBuilder<TProperty> Coerce<TStored>(Func<TStored, TProperty> from, Func<TProperty, TStored>? to = null, bool keepsOrder = false)
    {
        ArgumentNullException.ThrowIfNull(from);
        var converter = new Core.Mapping.Converter<TProperty, TStored>(from, to) { KeepsOrder = keepsOrder };
        return Record(p => (p.Converter, p.JsonOptions) = (converter, null));
    }

    /// <summary>Stores the member as a JSON document, in a JSON or text column. Queries can reach into it.</summary>
    public PropertyBuilder<TProperty> AsJson(JsonSerializerOptions? options = null)
    {
        var json = options is null ? JsonSerializerOptions.Default : new JsonSerializerOptions(options);
        json.MakeReadOnly(populateMissingResolver: true);
        var converter = JsonConverters.Document<TProperty>(json);
        return Record(p => (p.Converter, p.JsonOptions) = (converter, json));
    }

    /// <summary>Never writes the column. Its value is read back after an insert or update.</summary>
    public PropertyBuilder<TProperty> IgnoreWrite() => Record(p => p.IgnoreWrite = true);

    /// <summary>Keeps the member's value when its entity is reloaded.</summary>
    public PropertyBuilder<TProperty> KeepOnReload() => Record(p => p.KeepOnReload = true);

    /// <summary>Takes the value of a new row from a sequence.</summary>
    public PropertyBuilder<TProperty> UseSequence(string name)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        return Record(p => p.Sequence = name);
    }

    /// <summary>Makes an update or delete throw <see cref="ConcurrencyException"/> if the column has changed since it was read.</summary>
    public PropertyBuilder<TProperty> IsConcurrencyToken() => Record(p => p.IsConcurrencyToken = true);

    /// <summary>Inserts a key of 0 as it is, instead of leaving it to the database.</summary>
    public PropertyBuilder<TProperty> ValueGeneratedNever() => Record(p => p.ValueGeneratedNever = true);

    private PropertyBuilder<TProperty> Record(Action<PropertySettings> change)
    {
        _record(change);
        return this;
    }
}
