using Npgsql;

namespace Rowan.Services.Tests;

public sealed class PostgresClusterTests
{
    [Fact]
    public async Task A_throwaway_replica_can_be_promoted_and_leaves_nothing_behind()
    {
        string folder;
        await using (var primary = await PostgresCluster.Create())
        await using (var replica = await primary.CreateReplica())
        {
            folder = replica.Folder;
            await using var source = NpgsqlDataSource.Create(replica.ConnectionString);
            await using var isReplica = source.CreateCommand("select pg_is_in_recovery()");
            Assert.Equal(true, await isReplica.ExecuteScalarAsync());

            await primary.Stop();
            await replica.Promote();
            Assert.Equal(false, await isReplica.ExecuteScalarAsync());
        }

        Assert.False(Directory.Exists(folder));
    }
}
