using Rowan.Core.Sql;

namespace Rowan.PostgreSql.Functions;

/// <summary>Sum, Average, Min and Max, with the types and digits of LINQ's.</summary>
internal static class Aggregates
{
    public static SqlExpr Extreme(AggregateCall call)
    {
        var sortable = call.Operand.Type.Store.Sortable(call.Operand);
        call = call with { Operand = sortable, Result = call.Result with { Store = sortable.Type.Store } };
        var (function, store) = (call.Kind == AggregateKind.Min ? "min" : "max", call.Operand.Type.Store);
        SqlExpr OverText(string toText, string back) => call.As(function, call.Operand.Then($"{toText} COLLATE \"C\"", Precedence.Other)).Then(back);

        // The server has no min or max for these, though it can sort them.
        return store.Name switch
        {
            "boolean" => call.As(call.Kind == AggregateKind.Min ? "bool_and" : "bool_or", call.Operand),
            "uuid" => OverText("CAST({0} AS text)", "CAST({0} AS uuid)"),
            "bytea" => OverText("encode({0}, 'hex')", "decode({0}, 'hex')"),
            _ => call.As(function, call.Operand),
        };
    }

    public static SqlExpr Total(AggregateCall call, Dialect dialect)
    {
        // LINQ adds floats as doubles.
        var (from, to) = (call.Operand.Type.Store.ClrType, call.Result.Store.ClrType);
        var operand = from == typeof(float) ? Templates.Cast(call.Operand, dialect.TypeOf<double>()) : call.Operand;
        var sum = call.As("sum", operand);
        if (call.Kind == AggregateKind.Sum)
        {
            return from == to && from != typeof(float) && IntegerRange.Of(from) is null
                ? sum
                : NumberConversions.Checked(Templates.Cast(sum, call.Result));
        }

        var count = call.As("count", operand) with { Type = dialect.TypeOf<long>() };
        if (to == typeof(decimal)) return NumberOperations.Quotient(sum, count, call.Result);
        var average = SqlTemplate.Strict("CAST({0} AS double precision) / {1}", [sum, count], call.Result, Precedence.Multiplicative);
        return to == typeof(double) ? average : Templates.Cast(average, call.Result);
    }
}
