using Rowan.Core.Schema;

namespace Rowan.Core.Sql;

/// <summary>What an engine's SQL can do and how it spells it. Everything above asks here, never which engine it has.</summary>
internal abstract class Dialect
{
    /// <summary>The engine's name, for messages.</summary>
    public abstract string Name { get; }

    public abstract int MaxParameters { get; }

    public abstract bool HasLateralJoins { get; }

    /// <summary>Whether a select can lock its rows. Where it cannot, the transaction locks the whole database.</summary>
    public abstract bool HasRowLocks { get; }

    /// <summary>Whether a quoted name finds a column that is spelled in another case.</summary>
    public virtual bool IgnoresCaseOfNames => false;

    /// <summary>Whether <c>=</c> on this column holds for texts that differ in case.</summary>
    public virtual bool IgnoresCase(CatalogColumn column) => false;

    /// <summary>Whether a null sorts before every value, as in C#, with no NULLS FIRST.</summary>
    public abstract bool SortsNullsFirst { get; }

    /// <summary>The words of a join with no condition, which leave the engine free to choose the order of the tables.</summary>
    public virtual string CrossJoin => "CROSS JOIN";

    /// <summary>
    /// What to write before a LIMIT that is a parameter, or a key that groups sorted rows, so that the planner takes no short cut with it.
    /// </summary>
    public virtual string OpaquePrefix => "";

    /// <summary>The LIMIT that an OFFSET needs in front of it, or null if it can stand alone.</summary>
    public abstract string? NoLimit { get; }

    /// <summary>The operator that treats two nulls as equal, and its opposite.</summary>
    public abstract (string Same, string Different) NullSafeOperators { get; }

    /// <summary>Whether an index serves the first of <see cref="NullSafeOperators"/>.</summary>
    public abstract bool IndexesNullSafeEquality { get; }

    /// <summary>Functions, arithmetic, casts and aggregates.</summary>
    public abstract Operations Operations { get; }

    /// <summary>The members and elements of JSON documents.</summary>
    public abstract JsonAccess Json { get; }

    /// <summary>Whether a column holds just what the catalog says, so that a type declared in the mapping can add nothing.</summary>
    public abstract bool EnforcesColumnTypes { get; }

    /// <summary>
    /// Whether RETURNING yields the rows of an INSERT in the order of its VALUES. If not, generated identities still rise in that order.
    /// </summary>
    public abstract bool ReturnsRowsInOrder { get; }

    /// <summary>Whether RETURNING shows the values that triggers put into the row.</summary>
    public abstract bool ReturningSeesTriggers { get; }

    /// <summary>The hidden columns that tell the rows of a table with no key apart, within one statement.</summary>
    public abstract IReadOnlyList<string> RowIdentity { get; }

    /// <summary>The statement that loads many rows fastest, given the insert of one; null if they must go as inserts of many rows.</summary>
    public virtual SqlWrite? BulkForm(SqlInsert row, CatalogTable table) => row;

    /// <summary>
    /// The engine's own passes over a query, which change its cost and never its answer. They see comparisons before store types spell them.
    /// </summary>
    public virtual SqlQuery Tune(SqlQuery query) => query;

    /// <summary>The next value of a sequence, or null if the engine has no sequences.</summary>
    public virtual SqlExpr? NextValue(string sequence, SqlType type) => null;

    /// <summary>The placeholder of a parameter, numbered from 1.</summary>
    public abstract string Placeholder(int number, StoreType type);

    /// <summary>How the engine stores a C# type: in the given column, or by default. Null if it cannot.</summary>
    public abstract StoreType? FindStoreType(Type clrType, CatalogType? column = null);

    /// <summary>For an engine that lets any column hold anything: whether this one is declared for such values. Only validation asks.</summary>
    public virtual bool IsDeclaredFor(Type clrType, CatalogType column) => true;

    /// <summary>The type of one parameter that holds a whole list. Its value is an <c>object?[]</c> of stored values.</summary>
    public abstract StoreType ListOf(StoreType element);

    /// <summary>Whether a value is in a list parameter that has no nulls; null for a null value.</summary>
    public abstract SqlExpr InList(SqlExpr value, SqlParameter list);

    /// <summary>A row for each element of a list parameter or list column.</summary>
    public abstract ElementRows Elements(SqlExpr list, SqlType element, TableAlias alias);

    /// <summary>A JSON array of one row's packed values, however many. A value that is itself a JSON array nests as one.</summary>
    public abstract SqlExpr PackRow(IReadOnlyList<SqlExpr> values);

    /// <summary>The aggregate that gathers packed rows into a JSON array, which is empty when there are none.</summary>
    public abstract SqlExpr GatherRows(SqlExpr packedRow, Nodes<SqlOrdering> order);

    /// <summary>
    /// A faster way to gather rows whose order is free, for the outermost select list: an aggregate for each column, read as
    /// <see cref="Materialization.GatheredColumns"/>. It is told which columns are one integer in every row. Null if the engine has none.
    /// </summary>
    public virtual Func<IReadOnlyList<SqlExpr>, Predicate<SqlExpr>, SqlExpr>? GatherColumns => null;

    /// <summary>A row for each element of a JSON array of packed rows.</summary>
    public abstract ElementRows SpreadRows(SqlExpr packedRows, TableAlias alias);

    /// <summary>One value of a packed row.</summary>
    public abstract SqlExpr Unpack(SqlExpr packedRow, int index, SqlType type, bool isNullable);

    /// <summary>The type of packed rows. Its C# type is <see cref="System.Text.Json.JsonElement"/>.</summary>
    public abstract SqlType PackedRows { get; }

    /// <summary>The default type of a scalar that every engine stores, such as <c>bool</c> or <c>long</c>.</summary>
    public SqlType TypeOf<T>() => new(FindStoreType(typeof(T))!);
}

/// <summary>A list seen as a table: the source, each element, and its position from 0.</summary>
internal sealed record ElementRows(SqlSource Source, SqlExpr Value, SqlExpr Position);
