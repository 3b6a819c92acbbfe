using Rowan.Core.Sql;

namespace Rowan.Sqlite.Functions;

/// <summary>SQLite's SQL for computations.</summary>
internal sealed class SqliteOperations(Dialect dialect) : Operations
{
    public override SqlExpr? Aggregate(AggregateCall call) => call.Kind switch
    {
        AggregateKind.Min => call.As("min", call.Operand.Type.Store.Comparable(call.Operand)),
        AggregateKind.Max => call.As("max", call.Operand.Type.Store.Comparable(call.Operand)),
        _ when call.Operand.Type.Store == dialect.TypeOf<decimal>().Store => call.As(call.Kind == AggregateKind.Sum ? "rowan_sum" : "rowan_avg", call.Operand),
        _ => call.As(call.Kind == AggregateKind.Sum ? "sum" : "avg", call.Operand),
    };
}
