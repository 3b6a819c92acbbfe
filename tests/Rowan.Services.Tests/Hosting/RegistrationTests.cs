using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Rowan.Services.Tests.Hosting;

public sealed class RegistrationTests
{
    [Theory, Engines]
    public async Task The_database_is_shared_and_each_scope_has_a_unit_of_work_that_ends_with_it(Engine engine)
    {
        await using var service = await Service.Start(engine);
        await using var other = service.Provider.CreateAsyncScope();
        UnitOfWork work;
        await using (var scope = service.Provider.CreateAsyncScope())
        {
            work = scope.ServiceProvider.GetRequiredService<UnitOfWork>();
            Assert.Same(work, scope.ServiceProvider.GetRequiredService<DataContext>());
            Assert.NotSame(work, other.ServiceProvider.GetRequiredService<UnitOfWork>());
            Assert.Same(service.Db, scope.ServiceProvider.GetRequiredService<RowanDatabase>());
            await work.BeginTransactionAsync();
            await work.InsertAsync(new Note { Id = 3 });
        }

        Assert.Equal(2, await service.Db.Set<Note>().CountAsync());
        await Assert.ThrowsAsync<ObjectDisposedException>(() => work.Set<Note>().CountAsync());
    }

    [Fact]
    public async Task Keys_tell_several_databases_and_their_work_options_apart()
    {
        await using var first = await TestDatabase.Create(Engine.Sqlite, "create table note (id int primary key, text text); insert into note values (1, 'a')");
        await using var second = await TestDatabase.Create(Engine.Sqlite, "create table note (id int primary key, text text); insert into note values (1, 'b')");
        await using var provider = new ServiceCollection()
            .AddSingleton(second)
            .AddRowan("first", o => Service.Use(o, first))
            .AddRowan("second", (services, o) => Service.Use(o, services.GetRequiredService<TestDatabase>()))
            .AddKeyedScoped("second", (_, _) => new WorkOptions { SaveMarkedOnDispose = true })
            .BuildServiceProvider(validateScopes: true);

        await using (var scope = provider.CreateAsyncScope())
        {
            foreach (var work in new[] { "first", "second" }.Select(scope.ServiceProvider.GetRequiredKeyedService<UnitOfWork>))
            {
                var note = await work.Set<Note>().SingleAsync();
                note.Text += "!";
                work.MarkDirty(note);
            }
        }

        Assert.Equal(("a", "b!"), (await first.Scalar("select text from note"), await second.Scalar("select text from note")));
        Assert.Null(provider.GetService<RowanDatabase>());
    }

    [Fact]
    public async Task The_health_check_is_degraded_without_a_replica_and_unhealthy_without_the_primary()
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql);

        // Bound and not listening: the port is this test's own, and refuses.
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var dead = $"Host=127.0.0.1;Port={((IPEndPoint)socket.LocalEndPoint!).Port};Username=ann;Password=s3cret";
        var services = new ServiceCollection().AddLogging()
            .AddRowan(o => o.UsePostgreSql(store.ConnectionString))
            .AddRowan("limping", o => o.UsePostgreSql(store.ConnectionString, pg => pg.AddReplica(dead)))
            .AddRowan("down", o => o.UsePostgreSql(dead));
        services.AddHealthChecks().AddRowan().AddRowan("limping").AddRowan("down");
        await using var provider = services.BuildServiceProvider();

        var checks = (await provider.GetRequiredService<HealthCheckService>().CheckHealthAsync()).Entries;

        Assert.Equal((HealthStatus.Healthy, HealthStatus.Degraded, HealthStatus.Unhealthy), (checks["rowan"].Status, checks["rowan:limping"].Status, checks["rowan:down"].Status));
        Assert.Contains("the replica 127.0.0.1", checks["rowan:limping"].Description);
        Assert.DoesNotContain("s3cret", string.Concat(checks.Values.Select(c => $"{c.Description}{c.Exception}{string.Concat(c.Data)}")));
    }
}
