using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Rowan.Services.Tests.Hosting;

/// <summary>Listeners hear the whole process, so these tests run alone.</summary>
[CollectionDefinition(DisableParallelization = true), Collection<TelemetryTests>]
public sealed class TelemetryTests
{
    [Theory, Engines]
    public async Task A_statement_is_a_client_span_of_the_current_activity_with_the_conventional_tags(Engine engine)
    {
        await using var service = await Service.Start(engine);
        var text = "private";
        using var request = new Activity("request").Start();

        var span = Assert.Single(await Spans(["Rowan"], () => service.Db.Set<Note>().CountAsync(n => n.Text == text)));

        Assert.Equal(("SELECT", ActivityKind.Client, request.SpanId), (span.DisplayName, span.Kind, span.ParentSpanId));
        Assert.Equal(engine.Pick("sqlite", "postgresql"), span.GetTagItem("db.system.name"));
        Assert.Equal(engine == Engine.PostgreSql, span.GetTagItem("server.port") is int);
        Assert.StartsWith("SELECT", (string?)span.GetTagItem("db.query.text"));
        Assert.DoesNotContain(text, string.Concat(span.TagObjects));
    }

    [Theory, Engines]
    public async Task A_failed_span_has_the_error_and_on_request_the_values(Engine engine)
    {
        await using var service = await Service.Start(engine, o => o.EnableSensitiveDataLogging());

        var span = Assert.Single(await Spans(["Rowan"], () => Record.ExceptionAsync(() => service.Db.InsertAsync(new Note { Id = 3, Text = "second" })).AsTask()));

        Assert.Equal((ActivityStatusCode.Error, "Rowan.ConstraintViolationException"), (span.Status, span.GetTagItem("error.type")));
        Assert.Equal("second", span.GetTagItem("db.query.parameter.1"));
    }

    [Theory, Engines]
    public async Task With_Npgsql_traced_too_a_statement_still_has_one_span(Engine engine)
    {
        await using var service = await Service.Start(engine);
        await service.Db.Set<Note>().CountAsync();

        var spans = await Spans(["Rowan", "Npgsql"], () => service.Db.Set<Note>().CountAsync());

        Assert.Equal(engine.Pick("Rowan", "Npgsql"), Assert.Single(spans).Source.Name);
    }

    [Theory, Engines]
    public async Task The_span_of_a_stream_is_not_the_parent_of_the_work_between_its_rows(Engine engine)
    {
        await using var service = await Service.Start(engine);
        using var request = new Activity("request").Start();

        var spans = await Spans(["Rowan"], async () =>
        {
            foreach (var note in service.Db.Set<Note>())
            {
                await service.Db.FindAsync<Note>(note.Id);
            }
        });

        Assert.Equal([request.SpanId, request.SpanId, request.SpanId], spans.Select(span => span.ParentSpanId));
    }

    [Theory, Engines]
    public async Task Durations_are_measured_by_operation(Engine engine)
    {
        await using var service = await Service.Start(engine, level: LogLevel.None);
        var meters = service.Provider.GetRequiredService<IMeterFactory>();
        var measured = new List<string>();
        using var listener = new MeterListener { InstrumentPublished = (instrument, self) => Enable(instrument, self) };
        listener.SetMeasurementEventCallback<double>((instrument, seconds, tags, _) =>
            measured.Add($"{instrument.Name} {instrument.Unit} {seconds > 0} {tags.ToArray().Single(tag => tag.Key == "db.operation.name").Value}"));
        listener.Start();

        await service.Db.DeleteAsync(await service.Db.Set<Note>().FirstAsync());

        Assert.Equal(["db.client.operation.duration s True SELECT", "db.client.operation.duration s True DELETE"], measured);

        void Enable(Instrument instrument, MeterListener self)
        {
            if (instrument.Meter.Name == "Rowan" && instrument.Meter.Scope == meters)
            {
                self.EnableMeasurementEvents(instrument);
            }
        }
    }

    [Fact]
    public async Task While_nobody_listens_a_query_allocates_no_more_than_without_hosting()
    {
        await using var store = await TestDatabase.Create(Engine.Sqlite, "create table note (id int primary key, text text)");
        await using var provider = new ServiceCollection().AddLogging().AddMetrics().AddRowan(o => Service.Use(o, store)).BuildServiceProvider();
        await using var bare = RowanDatabase.Create(o => Service.Use(o, store));

        Assert.InRange(Allocated(provider.GetRequiredService<RowanDatabase>()), 0, Allocated(bare) + 32);

        static long Allocated(RowanDatabase db) => Enumerable.Range(0, 20).Min(id =>
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            db.Find<Note>(id);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        });
    }

    private static async Task<List<Activity>> Spans(string[] sources, Func<Task> action)
    {
        var spans = new List<Activity>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => sources.Contains(source.Name),
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = spans.Add,
        };
        ActivitySource.AddActivityListener(listener);
        await action();
        return spans;
    }
}
