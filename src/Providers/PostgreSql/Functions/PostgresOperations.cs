using Rowan.Core.Sql;
using Rowan.Core.Values;
using Rowan.PostgreSql.Values;

namespace Rowan.PostgreSql.Functions;

/// <summary>PostgreSQL's SQL for computations. It needs no extension and creates nothing in the database.</summary>
internal sealed class PostgresOperations(Dialect dialect) : Operations
{
    public override SqlExpr? Compute(OperationCall call)
    {
        if (call.Operation == Operation.NewGuid) return call.As("gen_random_uuid()");
        if (call.Operation == Operation.Convert && IntegerRange.Widens(call.On, call.Result.ClrType)
            && ((IPostgresType)call.Operands[0].Type.Store).Nearest is null)
        {
            return Templates.Cast(call.Operands[0], call.Result) with { Widens = call.Result.ClrType != typeof(ulong) };
        }

        call = call with { Operands = call.Operands.Map(Native), Result = Computed(call.Result) };
        if (call.Operation == Operation.Parse) return NumberConversions.Parse(call);
        if (call.Operation == Operation.Format) return TextFormats.Format(call);
        if (IsTime(call.On) || IsTime(call.Result.ClrType)) return TimeOperations.Compute(call);
        if (call.On == typeof(string)) return TextOperations.Compute(call);
        if (call.On == typeof(byte[])) return Bytes(call);
        return call.Operation is Operation.Convert or Operation.Wrap ? NumberConversions.Convert(call) : NumberOperations.Compute(call);
    }

    public override SqlExpr? Aggregate(AggregateCall call) => call.Kind is AggregateKind.Min or AggregateKind.Max
        ? Aggregates.Extreme(call)
        : Aggregates.Total(call with { Operand = Native(call.Operand), Result = Computed(call.Result) }, dialect);

    private static SqlType Computed(SqlType result) => result.ClrType == typeof(decimal) ? ComputedDecimal.Type : result;

    private static bool IsTime(Type type) =>
        type == typeof(DateTime) || type == typeof(DateTimeOffset) || type == typeof(DateOnly) || type == typeof(TimeOnly) || type == typeof(TimeSpan);

    private static SqlExpr? Bytes(OperationCall call) => call.Operation switch
    {
        Operation.Length => call.As("length({0})"),
        Operation.Contains => call.As("position(set_byte(CAST(' ' AS bytea), 0, {1}) IN {0}) > 0", Precedence.Comparison),
        Operation.ElementAt => call.Reusing("CASE WHEN {1} BETWEEN 0 AND length({0}) - 1 THEN get_byte({0}, {1}) END") with { IsNullable = true },
        Operation.ElementAtOrDefault => call.Reusing("CASE WHEN {1} NOT BETWEEN 0 AND length({0}) - 1 THEN 0 ELSE get_byte({0}, {1}) END"),
        _ => null,
    };

    /// <summary>The server picks an operator by the types of its operands, so a column of another type than its member's is cast first.</summary>
    private SqlExpr Native(SqlExpr value)
    {
        value = DocumentTimes.Parsed(value);
        var (store, usual) = (value.Type.Store, dialect.FindStoreType(value.Type.Store.ClrType)!);
        if (store == usual || value.IsGiven() || store.ClrType == typeof(DateTime) || store.ClrType == typeof(DateTimeOffset)) return value;

        // The blank in a char(1) is only padding to the server.
        if (store.ClrType == typeof(char)) return store.Name == "bpchar" ? SqlTemplate.Strict("rpad({0}, 1)", [value], new(usual)) : value;
        var converted = store.Comparable(value);
        return store.ClrType == typeof(string) || ((IPostgresType)store).CopyWire == ((IPostgresType)usual).CopyWire
            ? converted
            : Templates.Cast(converted, new(usual));
    }
}
