using Rowan.Core.Sql;

namespace Rowan.PostgreSql.Functions;

/// <summary>PostgreSQL's SQL for computations.</summary>
internal sealed class PostgresOperations(Dialect dialect) : Operations
{
    public override SqlExpr? Aggregate(AggregateCall call) => call.Kind switch
    {
        AggregateKind.Min => call.As("min", call.Operand),
        AggregateKind.Max => call.As("max", call.Operand),
        _ => SqlTemplate.Strict($"CAST({{0}} AS {call.Result.Store.Name})", [call.As(call.Kind == AggregateKind.Sum ? "sum" : "avg", call.Operand) with { Type = dialect.TypeOf<decimal>() }], call.Result),
    };
}
