using System.Data;
using Npgsql;
using Rowan.Core.Execution;

namespace Rowan.PostgreSql.Execution;

/// <summary>Runs the user's statements one by one, as psql does with ON_ERROR_STOP.</summary>
internal static class Scripts
{
    /// <summary>
    /// Given no parameter, Npgsql splits the text at semicolons by rules that do not know BEGIN ATOMIC. Given one that
    /// the statement does not use, it sends the text as it is.
    /// </summary>
    public static Argument[] Verbatim(string sql, Argument[] arguments) =>
        arguments.Length > 0 || !sql.Contains(';') ? arguments : [new(PostgresDialect.Instance.TypeOf<int>().Store, null)];

    /// <summary>Returns the number of rows changed. A transaction that the statements began does not outlive them.</summary>
    public static async ValueTask<long> Run(Sender sender, List<ScriptStatement> statements, Argument[] arguments, bool async, CancellationToken cancellationToken)
    {
        var changed = 0L;
        var isOpen = false;
        try
        {
            foreach (var statement in statements)
            {
                cancellationToken.ThrowIfCancellationRequested();
                isOpen |= statement.BeginsTransaction;
                if (statement.CopyData is { } data)
                {
                    await Copy(sender.Connection, statement.Sql, data, async, cancellationToken).ConfigureAwait(false);
                }
                else
                {
                    changed += await sender.Run(statement.Sql, Verbatim(statement.Sql, arguments), async, cancellationToken).ConfigureAwait(false);
                }

                isOpen &= !statement.EndsTransaction;
            }

            return isOpen ? throw Refusals.TransactionLeftOpen() : changed;
        }
        catch when (isOpen && sender.Connection.State == ConnectionState.Open)
        {
            await sender.Run("ROLLBACK", async).ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>Npgsql reads the server's types once, and would not know the new ones.</summary>
    public static ValueTask ReloadTypes(NpgsqlConnection connection, bool async, CancellationToken cancellationToken)
    {
        if (async) return new(connection.ReloadTypesAsync(cancellationToken));

        connection.ReloadTypes();
        return default;
    }

    private static async ValueTask Copy(NpgsqlConnection connection, string sql, string data, bool async, CancellationToken cancellationToken)
    {
        var writer = async ? await connection.BeginTextImportAsync(sql, cancellationToken).ConfigureAwait(false) : connection.BeginTextImport(sql);
        try
        {
            if (async)
            {
                await writer.WriteAsync(data).ConfigureAwait(false);
            }
            else
            {
                writer.Write(data);
            }
        }
        finally
        {
            await writer.Dispose(async).ConfigureAwait(false);
        }
    }
}
