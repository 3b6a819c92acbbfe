using Microsoft.Data.Sqlite;
using Rowan.Core.Execution;

namespace Rowan.Sqlite.Execution;

/// <summary>
/// Lets a database in memory be read during a transaction, as a file can be. The memdb VFS locks readers out from the first write on,
/// so a read that meets a long transaction runs on a copy. Until it commits, that transaction's pages stay in its own cache.
/// </summary>
internal sealed class MemorySnapshots(string uri, SqliteFile file)
{
    private const int MillisecondsToWait = 25;

    /// <summary>A lease on a copy of what is committed, or null if the database itself can be read.</summary>
    public async ValueTask<SqliteLease?> TakeIfLocked(bool async, CancellationToken cancellationToken)
    {
        while (file.Writing is { } transaction)
        {
            if (Environment.TickCount64 - transaction.Began < MillisecondsToWait)
            {
                await file.WaitAsReader(1, async, cancellationToken).ConfigureAwait(false);
            }
            else if (Copy(transaction) is { } copy)
            {
                return new(copy, SqlitePool.Memory, new(file.IsReadOnly), pool: null);
            }
        }

        return null;
    }

    private SqliteConnection? Copy(SqliteFile.Transaction transaction)
    {
        var copy = new SqliteConnection("Data Source=:memory:");
        try
        {
            using var unlocked = new SqliteConnection($"Data Source={uri}&nolock=1;Pooling=false");
            unlocked.Open();
            copy.Open();
            unlocked.BackupDatabase(copy);
        }
        catch (SqliteException) when (file.Writing != transaction)
        {
            // It began to commit during the copy, which is dropped below.
        }

        if (file.Writing != transaction)
        {
            copy.Dispose();
            return null;
        }

        ConnectionSetup.AddFunctions(copy);
        return copy;
    }
}
