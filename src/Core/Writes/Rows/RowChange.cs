using Rowan.Core.Mapping;

namespace Rowan.Core.Writes;

/// <summary>What is to be done with one row, and the new rows whose keys it must wait for.</summary>
internal sealed class RowChange(RowValues row, RowAction action)
{
    public RowValues Row => row;

    public WritableTable Table => row.Table;

    public RowAction Action => action;

    /// <summary>The columns to write. An insert leaves out those of them that the database will generate.</summary>
    public ColumnSet Columns { get; set; }

    /// <summary>The columns that find the row, or on which an insert may meet one.</summary>
    public ColumnSet Match { get; init; }

    public ColumnSet Returned { get; init; }

    public OnConflict Conflict { get; init; }

    /// <summary>Whether it is no error if it meets no row. <see cref="MetRow"/> then tells.</summary>
    public bool MayMiss { get; init; }

    /// <summary>Whether it is a row of a bulk load, which fills no object.</summary>
    public bool IsBulk { get; init; }

    public bool MetRow { get; set; }

    /// <summary>Whether its statement is built but has not run, and will yield values that other rows may need.</summary>
    public bool AwaitsValues { get; set; }

    public Principal[] Principals { get; private set; } = [];

    /// <summary>For an update that closes a cycle, the insert of the same row.</summary>
    public RowChange? Follows { get; init; }

    /// <summary>Whether it needs a value that a statement not yet run will yield.</summary>
    public bool MustWait => Follows?.AwaitsValues == true || Array.Exists(Principals, static principal => principal.Change.AwaitsValues);

    public static RowChange Insert(RowValues row, OnConflict conflict = OnConflict.Fail, ColumnSet on = default) => new(row, RowAction.Insert)
    {
        Match = on,
        Columns = row.Table.Insertable,
        Conflict = row.Table.CanConflict ? conflict : OnConflict.Fail,
        MayMiss = conflict == OnConflict.Skip,
    };

    public static RowChange Update(RowValues row, ColumnSet columns, bool mayMiss = false) => new(row, RowAction.Update)
    {
        Columns = columns,
        Match = row.Table.Key | row.Table.Tokens,
        Returned = row.Table.ReturnedByUpdate,
        MayMiss = mayMiss,
    };

    public static RowChange Delete(RowValues row) =>
        new(row, RowAction.Delete) { Match = row.Table.Key | row.Table.Tokens, Returned = row.Table.ReturnedByDelete };

    public static RowChange Read(RowValues row, ColumnSet match, ColumnSet returned = default) =>
        new(row, RowAction.Read) { Match = match, Returned = returned, MayMiss = true };

    /// <summary>Points a foreign key at a row that is to be inserted.</summary>
    public void ReferTo(ForeignKey key, RowChange principal)
    {
        ReferTo(key, principal.Row.Of(key.PrincipalColumns));
        Principals = [.. Principals, new(key, principal)];
        Columns |= ColumnSet.Of(key.Columns) & (action == RowAction.Update ? Table.Updatable : Table.Insertable);
    }

    /// <summary>Points a foreign key at a stored row.</summary>
    public void ReferTo(ForeignKey key, object?[] values)
    {
        Release(key);
        row.Fill(key, values);
    }

    public bool RefersToNew(ForeignKey key) => Array.Exists(Principals, principal => principal.Key == key);

    public void Release(ForeignKey key) => Principals = Array.FindAll(Principals, principal => principal.Key != key);

    /// <summary>Settles its values, once those of its principals are known, and says which statement it needs.</summary>
    public StatementShape Prepare()
    {
        foreach (var (key, principal) in Principals) row.Fill(key, principal.Row.Of(key.PrincipalColumns));
        if (action == RowAction.Insert) return PrepareInsert();
        if (action != RowAction.Update) return new(action, default, Match, Returned);

        var tokens = Match & (Table.Counters | Table.GuidTokens);
        row.Advance(tokens);
        var written = Columns | tokens;
        return new(written.IsEmpty ? RowAction.Read : action, written, Match, Returned);
    }

    private StatementShape PrepareInsert()
    {
        row.MakeUpGuids(row.Unset(Table.NewGuids));
        var generated = row.Unset(Table.Generated);
        var fillsEntity = row.Entity is not null && !IsBulk;
        if (fillsEntity && Table.IsOpaqueView && row.LacksKey) throw WriteErrors.KeyFromView(Table);
        var returned = fillsEntity ? Returned | generated | Table.ReturnedByInsert : default;
        return new(action, (Columns | Table.NewGuids) - generated, Match, returned) { Conflict = Conflict };
    }
}

/// <summary>A new row, and the foreign key that is to name it.</summary>
internal readonly record struct Principal(ForeignKey Key, RowChange Change);
