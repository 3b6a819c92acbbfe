using Npgsql;
using Rowan.Core.Execution;
using Rowan.PostgreSql.Values;

namespace Rowan.PostgreSql.Execution;

/// <summary>Sends several commands in one round trip.</summary>
internal static class Batches
{
    public static async ValueTask Run(
        NpgsqlConnection connection, IReadOnlyList<Command> commands, Action<int, Row> onRow, Action<int, long> onDone, bool async, CancellationToken cancellationToken)
    {
        // Npgsql does not say which command a result is from. A count of changed rows shows that a write is done; a read has none, so it ends a trip.
        for (int first = 0, next = 0; next < commands.Count; first = next)
        {
            using var batch = new NpgsqlBatch(connection);
            do
            {
                var command = new NpgsqlBatchCommand(commands[next].Sql);
                PostgresArguments.Bind(command.Parameters, commands[next].Arguments);
                batch.BatchCommands.Add(command);
            }
            while (CountsRows(commands[next++].Sql) && next < commands.Count);

            await Send(batch, first, onRow, onDone, async, cancellationToken).ConfigureAwait(false);
        }
    }

    private static bool CountsRows(string sql) =>
        sql.StartsWith("INSERT", StringComparison.Ordinal) || sql.StartsWith("UPDATE", StringComparison.Ordinal) || sql.StartsWith("DELETE", StringComparison.Ordinal);

    private static async ValueTask Send(NpgsqlBatch batch, int offset, Action<int, Row> onRow, Action<int, long> onDone, bool async, CancellationToken cancellationToken)
    {
        var commands = batch.BatchCommands;
        var done = 0;
        NpgsqlDataReader? reader = null;
        try
        {
            reader = async ? await batch.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false) : batch.ExecuteReader();
            do
            {
                ReportDone();
                var row = new PostgresRow(reader);
                while (async ? await reader.ReadAsync(cancellationToken).ConfigureAwait(false) : reader.Read())
                {
                    onRow(offset + done, row);
                }
            }
            while (async ? await reader.NextResultAsync(cancellationToken).ConfigureAwait(false) : reader.NextResult());
        }
        catch (PostgresException)
        {
            // So that the error is reported for the command that raised it.
            ReportDone();
            throw;
        }
        finally
        {
            await (reader?.Dispose(async) ?? default).ConfigureAwait(false);
        }

        ReportDone();
        if (done < commands.Count)
        {
            onDone(offset + done, 0);
        }

        void ReportDone()
        {
            for (; done < commands.Count && commands[done].RecordsAffected >= 0; done++)
            {
                onDone(offset + done, commands[done].RecordsAffected);
            }
        }
    }
}
