using Npgsql;
using static Rowan.Services.Tests.Cluster.Servers;

namespace Rowan.Services.Tests.Cluster;

public class FailoverTests
{
    [Fact]
    public async Task Writes_go_on_after_a_restart_and_after_a_promotion()
    {
        await using var servers = await Start();
        var (heir, other) = (servers.Standbys[0], servers.Standbys[1]);
        await using var db = servers.Open(o => o.UsePostgreSql(AsApp(heir, servers.Primary, other), pg => pg.AddReplica(AsApp(other))));
        await db.InsertAsync(new Note { Text = "first" });

        await servers.Primary.Stop();
        await servers.Primary.Start();
        Assert.Equal(1, await db.Set<Note>().OnPrimary().CountAsync());
        await db.InsertAsync(new Note { Text = "after the restart" });

        // The other standby gets further on the old timeline than the heir will be on the new one.
        await servers.CatchUp(heir);
        await heir.Stop();
        await Run(servers.Primary, "create table lost as select generate_series(1, 20000)");
        await servers.CatchUp(other);
        await servers.Primary.Stop();
        await heir.Start();
        await Assert.ThrowsAnyAsync<NpgsqlException>(() => db.InsertAsync(new Note { Text = "with no primary" }));
        await Assert.ThrowsAnyAsync<NpgsqlException>(() => db.InsertAsync(new Note { Text = "with no primary" }));

        await heir.Promote();
        await using var work = db.BeginWork();
        await work.InsertAsync(new Note { Text = "after the promotion" });
        Assert.Equal(heir.Port, servers.LastPort);
        Assert.Equal(["first", "after the restart", "after the promotion"], await work.Set<Note>().OrderBy(n => n.Id).Select(n => n.Text).ToListAsync());
    }
}
