namespace Rowan.Core.Sql;

/// <summary>A statement that yields rows.</summary>
internal abstract record SqlQuery
{
    public abstract SqlQuery Rewrite(SqlRewriter rewriter);
}

internal sealed record SqlProjection(SqlExpr Value, string? Name = null);

/// <summary>One key of an order. Nulls come first when ascending, as in C#, unless <paramref name="EngineNulls"/> leaves that to the engine.</summary>
internal sealed record SqlOrdering(SqlExpr Key, bool Descending = false, bool EngineNulls = false);

internal sealed record SqlSelect(Nodes<SqlProjection> Columns, SqlSource? From) : SqlQuery
{
    public bool IsDistinct { get; init; }

    public Nodes<SqlJoin> Joins { get; init; }

    public SqlExpr? Where { get; init; }

    public Nodes<SqlExpr> GroupBy { get; init; }

    public SqlExpr? Having { get; init; }

    public Nodes<SqlOrdering> OrderBy { get; init; }

    public SqlExpr? Limit { get; init; }

    public SqlExpr? Offset { get; init; }

    /// <summary>Text that ends the statement: a row lock, or the user's own clauses.</summary>
    public SqlExpr? Tail { get; init; }

    public IEnumerable<SqlSource> Sources => From is null ? [] : Joins.Select(j => j.Source).Prepend(From);

    public override SqlQuery Rewrite(SqlRewriter rewriter) => this with
    {
        From = From is null ? null : rewriter.Visit(From),
        Joins = Joins.Map(j => j with { Source = rewriter.Visit(j.Source), On = rewriter.VisitOptional(j.On) }),
        Columns = Columns.Map(c => c with { Value = rewriter.Visit(c.Value) }),
        Where = rewriter.VisitOptional(Where),
        GroupBy = GroupBy.Map(rewriter.Visit),
        Having = rewriter.VisitOptional(Having),
        OrderBy = OrderBy.Map(rewriter.Visit),
        Limit = rewriter.VisitOptional(Limit),
        Offset = rewriter.VisitOptional(Offset),
        Tail = rewriter.VisitOptional(Tail),
    };
}

internal enum SetOperator { UnionAll, Union, Intersect, Except }

/// <summary>Two queries combined. Neither side has an order or a limit of its own, and the right side is a plain select.</summary>
internal sealed record SqlSetOperation(SetOperator Operator, SqlQuery Left, SqlQuery Right) : SqlQuery
{
    public override SqlQuery Rewrite(SqlRewriter rewriter) => this with { Left = rewriter.Visit(Left), Right = rewriter.Visit(Right) };
}

/// <summary><c>WITH name AS (definition) body</c>. It is read as a <see cref="SqlTable"/> of that name.</summary>
internal sealed record SqlWith(string Name, SqlQuery Definition, SqlQuery Body) : SqlQuery
{
    public bool IsRecursive { get; init; }

    public Nodes<string> Columns { get; init; }

    public override SqlQuery Rewrite(SqlRewriter rewriter) => this with { Definition = rewriter.Visit(Definition), Body = rewriter.Visit(Body) };
}

/// <summary>A whole query that the user wrote.</summary>
internal sealed record SqlRawQuery(SqlExpr Text) : SqlQuery
{
    public override SqlQuery Rewrite(SqlRewriter rewriter) => new SqlRawQuery(rewriter.Visit(Text));
}
