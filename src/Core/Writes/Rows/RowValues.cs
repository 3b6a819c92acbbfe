using System.Globalization;
using Rowan.Core.Mapping;

namespace Rowan.Core.Writes;

/// <summary>
/// An entity's values while it is being written. Keys and tokens are filled in here, and reach the entity only
/// once the whole write has succeeded, which is why a failure or a preview leaves it as it was.
/// </summary>
internal sealed class RowValues
{
    private readonly object?[] _values;

    /// <param name="table">Where the row goes.</param>
    /// <param name="entity">Null for a row that no object stands for, such as a link between two entities.</param>
    public RowValues(WritableTable table, object? entity)
    {
        (Table, Entity) = (table, entity);
        _values = entity is null ? new object?[table.Columns.Length] : table.ValuesOf(entity);
    }

    public WritableTable Table { get; }

    public object? Entity { get; }

    /// <summary>The stored values that find the row, where they may differ from the present ones.</summary>
    public object?[]? Original { get; set; }

    /// <summary>The columns whose values did not come from the entity.</summary>
    public ColumnSet Filled { get; private set; }

    /// <summary>A value as C# has it.</summary>
    public object? this[int column] => _values[column];

    /// <summary>Whether its key is yet to be generated, so that it cannot name a row.</summary>
    public bool LacksKey => !Unset(Table.Key & (Table.Generated | Table.NewGuids | Table.ReadBack)).IsEmpty;

    /// <summary>
    /// Has a tracked row found by its snapshot. A token that the user never advances, and yet has set, is the version that the edit
    /// began from, as it is on an untracked entity. Writing it instead would pass a stale edit and turn the version back.
    /// </summary>
    public RowValues FoundBy(object?[]? snapshot)
    {
        Original = snapshot;
        if (snapshot is null || Differences(snapshot, Table.AutomaticTokens) is not { IsEmpty: false } expected) return this;
        Original = [.. snapshot];
        foreach (var column in expected) Original[column] = ToSnapshot(column);
        return this;
    }

    public void Fill(int column, object? value)
    {
        _values[column] = Table.Columns[column].Map.Access.Fit(value);
        Filled = Filled.With(column);
    }

    /// <summary>Makes a foreign key name the row that has these values.</summary>
    public void Fill(ForeignKey key, IReadOnlyList<object?> values)
    {
        for (var i = 0; i < values.Count; i++) Fill(key.Columns[i].Index, values[i]);
    }

    /// <summary>Makes a foreign key name no row, and returns whether it can.</summary>
    public bool Clear(ForeignKey key)
    {
        var nullable = ColumnSet.Of(key.Columns) & Table.Nullable;
        foreach (var column in nullable) Fill(column, null);
        return !nullable.IsEmpty;
    }

    public bool Names(ForeignKey key, object principal)
    {
        for (var i = 0; i < key.Columns.Count; i++)
        {
            var referred = key.PrincipalColumns[i].Access;
            if (!Keys.Comparer.Equals(referred.Fit(_values[key.Columns[i].Index]), referred.Get(principal))) return false;
        }

        return true;
    }

    public object?[] Of(IReadOnlyList<ColumnMap> columns) => Keys.Pick(columns, _values);

    public object? ToWrite(int column) => Table.Columns[column].ToWrite(_values[column]);

    public object? ToMatch(int column) => Original is { } original ? original[column] : Table.Columns[column].Type.ToStored(_values[column]);

    public object? ToSnapshot(int column) => Table.Converted.Has(column) ? Table.Columns[column].ToSnapshot(_values[column]) : _values[column];

    public object?[] ToSnapshot() => Table.ToSnapshot([.. _values]);

    public object?[] ToSnapshot(ColumnSet columns)
    {
        var snapshot = new object?[_values.Length];
        foreach (var column in columns) snapshot[column] = ToSnapshot(column);
        return snapshot;
    }

    public ColumnSet Unset(ColumnSet among)
    {
        ColumnSet unset = default;
        foreach (var column in among)
        {
            if (StoredValues.IsUnset(ToSnapshot(column))) unset = unset.With(column);
        }

        return unset;
    }

    public ColumnSet Differences(object?[] snapshot, ColumnSet among)
    {
        ColumnSet different = default;
        foreach (var column in among)
        {
            if (!StoredValues.AreSame(ToSnapshot(column), snapshot[column])) different = different.With(column);
        }

        return different;
    }

    public void MakeUpGuids(ColumnSet columns)
    {
        foreach (var column in columns) Fill(column, Table.Columns[column].FromSnapshot(Guid.CreateVersion7()));
    }

    /// <summary>Gives tokens their next values, once. The row is still found by the old ones.</summary>
    public void Advance(ColumnSet tokens)
    {
        if (Table.Tokens.IsEmpty) return;
        Original ??= ToSnapshot(Table.Key | Table.Tokens);
        tokens -= Differences(Original, tokens);
        MakeUpGuids(tokens & Table.GuidTokens);
        foreach (var column in tokens & Table.Counters) Fill(column, Next(_values[column]));
    }

    private static long Next(object? counter) =>
        counter is byte.MaxValue or sbyte.MaxValue or short.MaxValue or ushort.MaxValue or int.MaxValue or uint.MaxValue or long.MaxValue
            ? 0
            : Convert.ToInt64(counter, CultureInfo.InvariantCulture) + 1;
}
