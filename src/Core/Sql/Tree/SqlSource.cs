namespace Rowan.Core.Sql;

/// <summary>The identity of a source. The writer names it after its hint, or by <paramref name="fixedName"/> where text must refer to it.</summary>
internal sealed class TableAlias(string hint, string? fixedName = null)
{
    public string Hint => hint;

    public string? FixedName => fixedName;
}

/// <summary>Something in a FROM clause.</summary>
internal abstract record SqlSource(TableAlias Alias)
{
    public virtual SqlSource Rewrite(SqlRewriter rewriter) => this;
}

internal sealed record SqlTable(string? Schema, string Name, TableAlias Alias) : SqlSource(Alias);

/// <summary>A query as a table. A lateral one reads the sources to its left.</summary>
internal sealed record SqlDerivedTable(SqlQuery Query, TableAlias Alias, bool IsLateral = false) : SqlSource(Alias)
{
    public override SqlSource Rewrite(SqlRewriter rewriter) => this with { Query = rewriter.Visit(Query) };
}

/// <summary>A function that yields rows, such as <c>json_each(…)</c>. It may read the sources to its left.</summary>
internal sealed record SqlTableFunction(SqlExpr Call, TableAlias Alias, Nodes<string> ColumnNames = default) : SqlSource(Alias)
{
    public override SqlSource Rewrite(SqlRewriter rewriter) => this with { Call = rewriter.Visit(Call) };
}

internal enum JoinKind { Inner, Left }

/// <summary>A join; with no condition, of every pair of rows.</summary>
internal sealed record SqlJoin(JoinKind Kind, SqlSource Source, SqlExpr? On)
{
    /// <summary>Whether it neither adds nor drops rows, and so can go if nothing reads it.</summary>
    public bool OnlyAddsColumns { get; init; }
}
