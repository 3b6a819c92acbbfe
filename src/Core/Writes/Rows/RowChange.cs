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

    public List<Principal>? Principals { get; private set; }

    /// <summary>For an update that closes a cycle, the insert of the same row.</summary>
    public RowChange? Follows { get; set; }

    /// <summary>Whether it needs a value that a statement not yet run will yield.</summary>
    public bool MustWait => Follows?.AwaitsValues == true || Principals?.Exists(static principal => principal.Change.AwaitsValues) == true;

    public static RowChange Insert(RowValues row, OnConflict conflict = OnConflict.Fail, ColumnSet on = default) => new(row, RowAction.Insert)
    {
        Match = on,
        Columns = row.Table.Insertable,
        Conflict = row.Table.CanConflict ? conflict : OnConflict.Fail,
        MayMiss = conflict == OnConflict.Skip,
    };

    public static RowChange Update(RowValues row, ColumnSet columns, bool mayMiss = false) =>
        new(row, RowAction.Update) { Columns = columns, Match = row.Table.Key | row.Table.Tokens, Returned = row.Table.ReadBack - row.Table.Key, MayMiss = mayMiss };

    public static RowChange Delete(RowValues row) => new(row, RowAction.Delete) { Match = row.Table.Key | row.Table.Tokens };

    public static RowChange Read(RowValues row, ColumnSet match, ColumnSet returned = default) => new(row, RowAction.Read) { Match = match, Returned = returned, MayMiss = true };

    /// <summary>Points a foreign key at a row that is to be inserted.</summary>
    public void ReferTo(ForeignKey key, RowChange principal)
    {
        Release(key);
        (Principals ??= []).Add(new(key, principal));
        row.Fill(key, principal.Row.Of(key.PrincipalColumns));
        Columns |= ColumnSet.Of(key.Columns) & (action == RowAction.Update ? Table.Updatable : Table.Insertable);
    }

    public void Release(ForeignKey key) => Principals?.RemoveAll(principal => principal.Key == key);

    /// <summary>Settles its values, once those of its principals are known, and says which statement it needs.</summary>
    public StatementShape Prepare()
    {
        for (var i = 0; i < Principals?.Count; i++) row.Fill(Principals[i].Key, Principals[i].Change.Row.Of(Principals[i].Key.PrincipalColumns));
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
        var returned = row.Entity is null || IsBulk ? default : Returned | generated | Table.ReadBack;
        return new(action, (Columns | Table.NewGuids) - generated, Match, returned) { Conflict = Conflict };
    }
}

/// <summary>A new row, and the foreign key that is to name it.</summary>
internal readonly record struct Principal(ForeignKey Key, RowChange Change);
