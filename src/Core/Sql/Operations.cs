namespace Rowan.Core.Sql;

/// <summary>An engine's SQL for computations, each with C#'s result. Null means that it has none.</summary>
internal abstract class Operations
{
    public abstract SqlExpr? Aggregate(AggregateCall call);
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
