using Microsoft.Data.Sqlite;

namespace Rowan.Sqlite.Functions;

/// <summary>Registers the functions that <see cref="SqliteOperations"/> calls.</summary>
internal static class OperationFunctions
{
    public static void Register(SqliteConnection connection)
    {
        connection.CreateAggregate<decimal?, decimal?>("rowan_sum", null, (sum, value) => value is null ? sum : (sum ?? 0) + value, isDeterministic: true);
        connection.CreateAggregate<decimal?, (decimal Sum, long Count), decimal?>(
            "rowan_avg", default, (all, value) => value is null ? all : (all.Sum + value.Value, all.Count + 1), all => all.Count == 0 ? null : all.Sum / all.Count, isDeterministic: true);
    }
}
