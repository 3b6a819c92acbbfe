using System.Text.Json;

namespace Rowan.Tests.Providers.Values;

/// <summary>Times inside an <c>AsJson</c> member. Results are compared as JSON, which shows kind and offset.</summary>
public sealed class DocumentTimeTests
{
    private static readonly DateTime Noon = new(2024, 3, 1, 12, 0, 0, DateTimeKind.Utc);

    private static readonly Trip[] Trips =
    [
        new(1, Noon, new(Noon.AddTicks(1234567), new(2024, 3, 1, 12, 0, 0, TimeSpan.FromHours(5.5)), new(2024, 3, 1), [Noon])),
        new(2, Noon, new(new(2024, 3, 1, 11, 0, 0), new(2024, 3, 1, 9, 0, 0, TimeSpan.FromHours(-2)), DateOnly.MaxValue, [])),
        new(3, Noon, new(default, null, default, [Noon, Noon.AddDays(1)])),
    ];

    [Theory, Engines]
    public async Task A_time_keeps_its_kind_offset_and_digits_when_it_is_selected(Engine engine)
    {
        await using var store = await Create(engine);

        Check(store, all => all.Select(t => new { t.Plan.Start, t.Plan.End, t.Plan.Day }));
        Check(store, all => all.Select(t => new { t.Id, t.Plan.Start, t.Plan.End }).Take(2).Where(t => t.Id > 0));
        Check(store, all => all.Select(t => all.Select(other => new { other.Plan.Start, other.Plan.End }).ToList()));
        Check(store, all => all.Select(t => t.Plan.Stops.Where(stop => stop > Noon).ToList()));
    }

    [Theory, Engines]
    public async Task A_time_is_compared_grouped_and_computed_on_as_a_time(Engine engine)
    {
        await using var store = await Create(engine);
        DateTime[] known = [default, Noon.AddHours(-1)];

        Check(store, all => all.Where(t => t.Plan.Start == DateTime.MinValue && t.Plan.Day == DateOnly.MinValue).Select(t => t.Id));
        Check(store, all => all.Where(t => t.Plan.Day == DateOnly.MaxValue || t.Booked < t.Plan.Start).Select(t => t.Id));
        Check(store, all => all.Where(t => t.Plan.Start < t.Booked && known.Contains(t.Plan.Start)).Select(t => t.Id));
        Check(store, all => all.Where(t => (t.Plan.End ?? DateTimeOffset.MaxValue) > Noon.AddHours(-2)).Select(t => t.Id));
        Check(store, all => all.Where(t => t.Plan.Stops.Contains(t.Booked)).Select(t => t.Plan.Start.AddHours(2).Hour));
        Check(store, all => all.OrderBy(t => t.Plan.End).Select(t => t.Id));
        Check(store, all => all.Select(t => t.Plan.Start).Distinct().Where(start => start < Noon).Order());
        Check(store, all => all.Where(t => t.Id > 1).GroupBy(t => t.Plan.Start).OrderBy(g => g.Key).Select(g => new { g.Key, g.Key.Year }));
        Check(store, all => all.Select(t => all.Where(o => o.Id > 1).GroupBy(o => o.Plan.Start).OrderBy(g => g.Key).Select(g => g.Key).ToList()));
        Check(store, all => all.Select(t => t.Plan.Start).Concat(all.Select(t => t.Booked)).Order().Select(time => time.Hour));
        Check(store, all => all.Where(t => t.Plan.Start == all.Max(other => other.Plan.Start)).Select(t => t.Id));

        store.Db.Set<Trip>().Where(t => t.Id == 2).ExecuteUpdate(u => u.Set(t => t.Booked, t => t.Plan.Start));
        Assert.Equal(Noon.AddHours(-1), store.Db.Find<Trip>(2)!.Booked);
    }

    private static async Task<TestDatabase> Create(Engine engine)
    {
        var store = await TestDatabase.Create(
            engine, "create table trip (id integer primary key, booked timestamptz, plan jsonb)", o => o.UseModel(m => m.Entity<Trip>().Property(t => t.Plan).AsJson()));
        await store.Db.InsertManyAsync(Trips);
        return store;
    }

    private static void Check<T>(TestDatabase store, Func<IQueryable<Trip>, IQueryable<T>> query) =>
        Assert.Equal(JsonSerializer.Serialize(query(Trips.AsQueryable()).ToList()), JsonSerializer.Serialize(query(store.Db.Set<Trip>().OrderBy(t => t.Id)).ToList()));

    private sealed record Trip(int Id, DateTime Booked, Plan Plan);

    private sealed record Plan(DateTime Start, DateTimeOffset? End, DateOnly Day, List<DateTime> Stops);
}
