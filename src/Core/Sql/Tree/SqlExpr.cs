using Rowan.Core.Schema;

namespace Rowan.Core.Sql;

/// <summary>A SQL value. Nodes mean what SQL means; <see cref="Predicates"/> builds C#'s meaning out of them.</summary>
internal abstract record SqlExpr(SqlType Type, bool IsNullable)
{
    /// <summary>This node with each child passed through the rewriter.</summary>
    public virtual SqlExpr Rewrite(SqlRewriter rewriter) => this;
}

/// <summary>A column of a source; with no source, a bare name, as writes need.</summary>
internal sealed record SqlColumn(TableAlias? Source, string Name, SqlType Type, bool IsNullable) : SqlExpr(Type, IsNullable)
{
    /// <summary>Whether it is a table's own column, which may have an index, rather than the result of a subquery.</summary>
    public bool IsStored => Catalog is not null;

    public CatalogColumn? Catalog { get; init; }
}

/// <summary>The name of a source, where SQL wants that and no column of it.</summary>
internal sealed record SqlAliasName(TableAlias Source, SqlType Type) : SqlExpr(Type, false);

/// <summary>A constant in its stored form. Its <see cref="StoreType"/> spells it.</summary>
internal sealed record SqlLiteral(object? Value, SqlType Type) : SqlExpr(Type, Value is null);

/// <summary>A value sent beside the text. The key tells the statement's maker where to get it; equal parameters share a number.</summary>
internal sealed record SqlParameter(object Key, SqlType Type, bool IsNullable) : SqlExpr(Type, IsNullable);

internal enum Comparison { Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual, NotDistinct, Distinct }

internal sealed record SqlComparison(Comparison Operator, SqlExpr Left, SqlExpr Right, SqlType Type)
    : SqlExpr(Type, Operator < Comparison.NotDistinct && (Left.IsNullable || Right.IsNullable))
{
    public override SqlExpr Rewrite(SqlRewriter rewriter) => this with { Left = rewriter.Visit(Left), Right = rewriter.Visit(Right) };
}

/// <summary>AND or OR over any number of operands, flat so that a long chain is not a deep tree.</summary>
internal sealed record SqlLogic(bool IsAnd, Nodes<SqlExpr> Operands) : SqlExpr(Operands[0].Type, Operands.Any(o => o.IsNullable))
{
    public override SqlExpr Rewrite(SqlRewriter rewriter) => this with { Operands = Operands.Map(rewriter.Visit) };
}

internal sealed record SqlNot(SqlExpr Operand) : SqlExpr(Operand.Type, Operand.IsNullable)
{
    public override SqlExpr Rewrite(SqlRewriter rewriter) => this with { Operand = rewriter.Visit(Operand) };
}

internal enum Truth { Null, True }

/// <summary><c>IS [NOT] NULL</c> or <c>IS [NOT] TRUE</c>.</summary>
internal sealed record SqlIs(SqlExpr Operand, Truth Test, bool Negated, SqlType Type) : SqlExpr(Type, false)
{
    public override SqlExpr Rewrite(SqlRewriter rewriter) => this with { Operand = rewriter.Visit(Operand) };
}

internal sealed record SqlWhen(SqlExpr Test, SqlExpr Result);

internal sealed record SqlCase(Nodes<SqlWhen> Cases, SqlExpr? Else)
    : SqlExpr(Cases[0].Result.Type, Else is null || Else.IsNullable || Cases.Any(c => c.Result.IsNullable))
{
    public override SqlExpr Rewrite(SqlRewriter rewriter) => this with
    {
        Cases = Cases.Map(c => new(rewriter.Visit(c.Test), rewriter.Visit(c.Result))),
        Else = rewriter.VisitOptional(Else),
    };
}

/// <summary>How tightly a piece of SQL binds, loosest first.</summary>
internal enum Precedence { Or, And, Not, Comparison, Other, Additive, Multiplicative, Unary, Primary }

/// <summary>
/// A function or operator as text with holes: <c>lower({0})</c>, or <c>{0} + {1}</c> at <see cref="Precedence.Additive"/>.
/// The writer adds the parentheses that the arguments need. Braces that are meant as text are doubled.
/// </summary>
internal sealed record SqlTemplate(string Format, Nodes<SqlExpr> Arguments, SqlType Type, bool IsNullable, Precedence Precedence = Precedence.Primary)
    : SqlExpr(Type, IsNullable)
{
    /// <summary>Whether it only casts its one argument to a wider integer, which a comparison can leave out so that an index serves it.</summary>
    public bool Widens { get; init; }

    /// <summary>A template that is null just when one of its arguments is.</summary>
    public static SqlTemplate Strict(string format, Nodes<SqlExpr> arguments, SqlType type, Precedence precedence = Precedence.Primary) =>
        new(format, arguments, type, arguments.Any(a => a.IsNullable), precedence);

    /// <summary>A call of a function with any number of arguments.</summary>
    public static SqlTemplate Call(string function, Nodes<SqlExpr> arguments, SqlType type, bool isNullable) =>
        new($"{function}({string.Join(", ", arguments.Select((_, i) => $"{{{i}}}"))})", arguments, type, isNullable);

    public override SqlExpr Rewrite(SqlRewriter rewriter) => this with { Arguments = Arguments.Map(rewriter.Visit) };
}

/// <summary>An aggregate, or with <see cref="Over"/> a window function. <c>count</c> with no arguments is <c>count(*)</c>.</summary>
internal sealed record SqlAggregate(string Function, Nodes<SqlExpr> Arguments, SqlType Type, bool IsNullable) : SqlExpr(Type, IsNullable)
{
    public bool IsDistinct { get; init; }

    public SqlExpr? Filter { get; init; }

    public Nodes<SqlOrdering> OrderBy { get; init; }

    public SqlWindow? Over { get; init; }

    public override SqlExpr Rewrite(SqlRewriter rewriter) => this with
    {
        Arguments = Arguments.Map(rewriter.Visit),
        Filter = rewriter.VisitOptional(Filter),
        OrderBy = OrderBy.Map(rewriter.Visit),
        Over = Over is null ? null : new(Over.PartitionBy.Map(rewriter.Visit), Over.OrderBy.Map(rewriter.Visit), rewriter.VisitOptional(Over.Frame)),
    };
}

internal sealed record SqlWindow(Nodes<SqlExpr> PartitionBy, Nodes<SqlOrdering> OrderBy, SqlExpr? Frame = null);

/// <summary>The one column of a query's one row.</summary>
internal sealed record SqlSubquery(SqlQuery Query, SqlType Type, bool IsNullable) : SqlExpr(Type, IsNullable)
{
    public override SqlExpr Rewrite(SqlRewriter rewriter) => this with { Query = rewriter.Visit(Query) };
}

internal sealed record SqlExists(SqlQuery Query, SqlType Type) : SqlExpr(Type, false)
{
    public override SqlExpr Rewrite(SqlRewriter rewriter) => this with { Query = rewriter.Visit(Query) };
}

/// <summary><c>operand IN (query)</c>.</summary>
internal sealed record SqlIn(SqlExpr Operand, SqlQuery Query, SqlType Type, bool IsNullable) : SqlExpr(Type, IsNullable)
{
    public override SqlExpr Rewrite(SqlRewriter rewriter) => this with { Operand = rewriter.Visit(Operand), Query = rewriter.Visit(Query) };
}
