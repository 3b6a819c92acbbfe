using System.Globalization;
using Rowan.Core.Execution;

namespace Rowan.PostgreSql.Execution;

/// <summary>Reads positions in the write-ahead log. It needs no special rights.</summary>
internal static class Positions
{
    // The insert position, since with synchronous_commit off the written one can be short of a commit. A segment's name starts with its timeline.
    private const string Written = """
        SELECT left(pg_walfile_name(pg_current_wal_insert_lsn()), 8), pg_current_wal_insert_lsn() WHERE NOT pg_is_in_recovery()
        """;

    // The control file can be behind on the timeline, never ahead. That sends a read to the primary, which is safe.
    private const string Replayed = """
        SELECT to_hex(greatest(c.timeline_id, r.min_recovery_end_timeline)), pg_last_wal_replay_lsn()
        FROM pg_control_checkpoint() c, pg_control_recovery() r WHERE pg_is_in_recovery()
        """;

    public static async ValueTask<LogPosition?> Read(Sender sender, bool replayed, bool async, CancellationToken cancellationToken)
    {
        var reader = await sender.Read(replayed ? Replayed : Written, [], async, cancellationToken).ConfigureAwait(false);
        try
        {
            return (async ? await reader.ReadAsync(cancellationToken).ConfigureAwait(false) : reader.Read())
                ? new(uint.Parse(reader.GetString(0), NumberStyles.HexNumber, CultureInfo.InvariantCulture), (ulong)reader.GetFieldValue<NpgsqlTypes.NpgsqlLogSequenceNumber>(1))
                : null;
        }
        finally
        {
            await reader.Dispose(async).ConfigureAwait(false);
        }
    }
}
