namespace Rowan.Core.Sql;

/// <summary>An engine's SQL for computations, each with C#'s result. Null means that it has none.</summary>
internal abstract class Operations
{
    public abstract SqlExpr? Compute(OperationCall call);

    public abstract SqlExpr? Aggregate(AggregateCall call);
}

/// <summary>An operation to spell. No operand has a converter. The SQL may come back in another store type of the result's C# type.</summary>
internal sealed record OperationCall(Operation Operation, Nodes<SqlExpr> Operands, SqlType Result)
{
    /// <summary>The C# type that the operation works on: that of its first operand, or else of its result.</summary>
    public Type On => (Operands.Count > 0 ? Operands[0].Type : Result).Store.ClrType;

    /// <summary>The value of an operand that is a literal, else null.</summary>
    public object? Literal(int index) => index < Operands.Count ? (Operands[index] as SqlLiteral)?.Value : null;

    /// <summary>SQL over these operands that is null just when one of them is.</summary>
    public SqlTemplate As(string format, Precedence precedence = Precedence.Primary) => SqlTemplate.Strict(format, Operands, Result, precedence);

    /// <summary>The standard spelling of <see cref="Operation.Concat"/>. C# joins two strings at a time; here they become one flat chain.</summary>
    public SqlTemplate AsChain()
    {
        static string Chain(int length) => string.Join(" || ", Enumerable.Range(0, length).Select(i => $"{{{i}}}"));
        static bool IsChain(SqlTemplate inner) => inner.Precedence == Precedence.Other && inner.Format == Chain(inner.Arguments.Count);
        Nodes<SqlExpr> parts = [.. Operands.SelectMany(o => o is SqlTemplate inner && IsChain(inner) ? inner.Arguments : [o])];
        return SqlTemplate.Strict(Chain(parts.Count), parts, Result, Precedence.Other);
    }
}

internal enum AggregateKind { Sum, Min, Max, Average }

/// <summary>An aggregate to spell. Its result is null when there are no values.</summary>
internal sealed record AggregateCall(AggregateKind Kind, SqlExpr Operand, SqlType Result)
{
    public bool IsDistinct { get; init; }

    public SqlExpr? Filter { get; init; }

    public SqlWindow? Over { get; init; }

    /// <summary>The engine's function over an operand, with this call's DISTINCT, FILTER and OVER.</summary>
    public SqlAggregate As(string function, SqlExpr operand) =>
        new(function, [operand], Result, IsNullable: true) { IsDistinct = IsDistinct, Filter = Filter, Over = Over };
}
