using Npgsql;
using static Rowan.Services.Tests.Cluster.Servers;

namespace Rowan.Services.Tests.Cluster;

public class ReplicaTests(SharedServers shared) : IClassFixture<SharedServers>
{
    [Fact]
    public async Task Queries_are_spread_over_replicas_given_in_any_form()
    {
        var servers = await shared.Get();
        await using var source = NpgsqlDataSource.Create(AsApp(servers.Standbys[0]));
        await using var mixed = servers.Open(o => o.UsePostgreSql(
            AsApp(servers.Primary), pg => pg.AddReplica(source).AddReplica(() => new NpgsqlConnection(AsApp(servers.Standbys[1])))));
        await using var db = servers.Open();

        Assert.Equal(Ports(servers.Standbys), await servers.PortsOfReads(db));
        Assert.Equal(Ports(servers.Standbys), await servers.PortsOfReads(mixed));
    }

    [Fact]
    public async Task Writes_transactions_and_whole_raw_statements_go_to_the_primary_and_a_query_can_ask_for_either()
    {
        var servers = await shared.Get();
        await using var db = servers.Open();

        Assert.True(await OnPrimary(() => db.InsertAsync(new Note { Text = "routed" })));
        Assert.True(await OnPrimary(() => db.TransactionAsync(work => work.Set<Note>().CountAsync())));
        Assert.True(await OnPrimary(() => db.Query<Note>($"select * from note").ToListAsync()));
        Assert.True(await OnPrimary(() => db.Set<Note>().OnPrimary().ToListAsync()));
        Assert.False(await OnPrimary(() => db.Query<Note>($"select * from note").OnReplica().ToListAsync()));
        Assert.False(await OnPrimary(() => db.Set<Note>().WhereSql($"id > {0}").ToListAsync()));
        Assert.False(await OnPrimary(() => db.Set<Note>().WithSql($"where id > {0}").ToListAsync()));
        Assert.False(await OnPrimary(() => db.FindAsync<Note>(1L)));

        async Task<bool> OnPrimary(Func<Task> run)
        {
            await run();
            return servers.LastPort == servers.Primary.Port;
        }
    }

    [Fact]
    public async Task With_replay_paused_no_read_of_an_own_write_is_stale()
    {
        var servers = await shared.Get();
        await using var db = servers.Open();
        var note = await db.InsertAsync(new Note { Text = "old" });
        await servers.CatchUp(servers.Standbys);
        await Replay("pause", servers.Standbys);
        try
        {
            await using var work = db.BeginWork();
            Assert.Null(await work.GetWriteTokenAsync());
            await work.Set<Note>().Where(n => n.Id == note.Id).ExecuteUpdateAsync(u => u.Set(n => n.Text, "new"));
            await using var nextRequest = db.BeginWork(new WorkOptions { ReadAfter = await work.GetWriteTokenAsync() });

            Assert.Equal("old", await Text(db));
            Assert.Equal("new", await Text(work));
            Assert.Equal("new", await Text(nextRequest));
            Assert.Equal(await work.GetWriteTokenAsync(), await nextRequest.GetWriteTokenAsync());
            Assert.Equal(note.Id, (await db.GetOrCreateAsync<Note>(n => n.Text == "new", () => new Note { Text = "new" })).Id);
            await db.ReloadAsync(note);
            Assert.Equal("new", note.Text);

            await Replay("resume", servers.Standbys[0]);
            await Until(async () => await Text(work) == "new" && servers.LastPort == servers.Standbys[0].Port);
            Assert.Equal(Ports(servers.Standbys[0]), await servers.PortsOfReads(nextRequest));
        }
        finally
        {
            await Replay("resume", servers.Standbys);
        }

        Task<string> Text(DataContext context) => context.Set<Note>().Where(n => n.Id == note.Id).Select(n => n.Text).SingleAsync();
    }

    [Fact]
    public async Task No_read_fails_while_standbys_stop_and_they_are_used_again_after_a_restart()
    {
        var servers = await shared.Get();
        await using var db = servers.Open();
        await servers.PortsOfReads(db);

        foreach (var standby in servers.Standbys)
        {
            var stopping = standby.Stop();
            await Task.WhenAll(Enumerable.Range(0, 4).Select(async _ =>
            {
                while (!stopping.IsCompleted)
                {
                    await db.Set<Note>().ToListAsync();
                }
            }));
            await stopping;
            Assert.DoesNotContain(standby.Port, await servers.PortsOfReads(db));
        }

        Assert.Equal(Ports(servers.Primary), await servers.PortsOfReads(db));
        await Task.WhenAll(servers.Standbys.Select(standby => standby.Start()));
        await Until(async () => (await servers.PortsOfReads(db)).SetEquals(Ports(servers.Standbys)));
    }

    [Fact]
    public async Task A_stream_whose_server_stops_half_way_throws()
    {
        var servers = await shared.Get();
        var standby = servers.Standbys[0];
        await using var db = servers.Open(o => o.UsePostgreSql(AsApp(servers.Primary), pg => pg.AddReplica(AsApp(standby))));
        var read = 0L;
        await Assert.ThrowsAnyAsync<NpgsqlException>(async () =>
        {
            await foreach (var note in db.Query<Note>($"select generate_series(1, 1000000000000) as id, '' as text").OnReplica().AsAsyncEnumerable())
            {
                Assert.Equal(++read, note.Id);
                await (read == 10 ? standby.Stop() : Task.CompletedTask);
            }
        });
        await standby.Start();
        Assert.True(read >= 10);
    }

    [Fact]
    public async Task A_list_whose_replica_stops_half_way_is_read_again_elsewhere()
    {
        var servers = await shared.Get();
        var standby = servers.Standbys[0];
        await using var db = servers.Open(o => o.UsePostgreSql(AsApp(servers.Primary), pg => pg.AddReplica(AsApp(standby))));
        var stop = new Lazy<Task>(standby.Stop);
        Func<Note, long> afterStopping = note =>
        {
            stop.Value.Wait();
            return note.Id;
        };

        // More than the sockets can buffer.
        var ids = db.Query<Note>($"select generate_series(1, 40000) as id, repeat('x', 2000) as text").OnReplica().Select(n => afterStopping(n));
        Assert.Equal(Enumerable.Range(1, 40_000).Select(id => (long)id), await ids.ToListAsync());
        Assert.Equal(servers.Primary.Port, servers.LastPort);
        await standby.Start();
    }

    [Fact]
    public async Task A_write_finds_the_primary_among_several_hosts()
    {
        var servers = await shared.Get();
        var hosts = AsApp([.. servers.Standbys, servers.Primary]);
        await using var source = NpgsqlDataSource.Create(hosts);
        Action<RowanOptions>[] forms = [o => o.UsePostgreSql(hosts), o => o.UsePostgreSql(hosts + ";Target Session Attributes=any"), o => o.UsePostgreSql(source)];
        foreach (var form in forms)
        {
            await using var db = servers.Open(form);
            await db.InsertAsync(new Note { Text = Guid.NewGuid().ToString() });
            Assert.Equal(servers.Primary.Port, servers.LastPort);
        }
    }

    private static HashSet<int> Ports(params PostgresCluster[] servers) => [.. servers.Select(server => server.Port)];

    private static async Task Replay(string verb, params PostgresCluster[] standbys)
    {
        foreach (var standby in standbys)
        {
            await Run(standby, $"select pg_wal_replay_{verb}()");
            await Until(async () => await Run(standby, "select pg_get_wal_replay_pause_state()") is not "pause requested");
        }
    }
}
