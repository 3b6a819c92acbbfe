namespace Rowan.Tests.Providers.Values;

/// <summary>Lists of scalars: arrays on PostgreSQL and JSON on SQLite.</summary>
public sealed class ListColumnTests
{
    private static readonly DateTime Noon = new(2024, 3, 1, 12, 0, 0);

    private static readonly Post[] Posts =
    [
        new(1, ["sea", "it's"], [3, 1, 2], [1.5m, 10m], [Guid.AllBitsSet], [Noon, Noon.AddDays(1)], [Level.High], [1, null]),
        new(2, [], [], [], [], [], [], null),
        new(3, ["Sea"], [7], [9m], [Guid.Empty], [Noon.AddYears(-1)], [Level.Low, Level.High], []),
    ];

    public enum Level { Low, High }

    [Theory, Engines]
    public async Task Lists_are_read_back_and_queried_as_in_memory(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, engine.Pick(
            "create table post (id integer primary key, tags text, scores text, prices text, keys text, times text, levels text, gaps text);",
            "create type level as enum ('high', 'low'); create table post (id int primary key, tags varchar(20)[], scores bigint[], prices numeric[], keys uuid[], times timestamptz[], levels level[], gaps int[]);"));
        await store.Db.InsertManyAsync(Posts);
        var (tag, key) = ("sea", Guid.AllBitsSet);
        string[] wanted = ["Sea", "land"];

        Check(posts => posts);
        Check(posts => posts.Where(p => p.Tags.Contains(tag)).Select(p => p.Id));
        Check(posts => posts.Where(p => !p.Tags.Contains("it's")).Select(p => p.Id));
        Check(posts => posts.Where(p => p.Tags.Any()).Select(p => p.Id));
        Check(posts => posts.Where(p => p.Tags.Any(t => wanted.Contains(t))).Select(p => p.Id));
        Check(posts => posts.Where(p => p.Tags.Count > 1 && p.Scores.Length == 3).Select(p => p.Id));
        Check(posts => posts.Where(p => p.Scores.All(s => s < 5)).Select(p => p.Scores.Count(s => s > 1)));
        Check(posts => posts.Where(p => p.Scores.Length > 1 && p.Scores[1] == 1).Select(p => p.Scores.Sum()));
        Check(posts => posts.Where(p => p.Prices.Contains(1.50m) || p.Prices.Any(price => price > 9)).Select(p => p.Prices.Max()));
        Check(posts => posts.Where(p => p.Keys.Contains(key)).Select(p => p.Id));
        Check(posts => posts.Where(p => p.Times.Any(t => t > Noon)).Select(p => p.Id));
        Check(posts => posts.Where(p => p.Levels.Contains(Level.Low)).Select(p => p.Levels));
        Check(posts => posts.Where(p => p.Gaps != null && p.Gaps.Contains(null)).Select(p => p.Id));
        Check(posts => posts.SelectMany(p => p.Scores, (p, score) => new { p.Id, score }).OrderBy(x => x.score));
        Check(posts => posts.Select(p => p.Scores.Where(s => s > 1).ToList()));
        Check(posts => posts.Select(p => posts.Where(other => other.Id >= p.Id).ToList()));

        void Check<T>(Func<IQueryable<Post>, IQueryable<T>> query) =>
            Assert.Equal(Snapshot.Of(query(Posts.AsQueryable()).ToList()).Replace("Z", ""), Snapshot.Of(query(store.Db.Set<Post>().OrderBy(p => p.Id)).ToList()).Replace("Z", ""));
    }

    public sealed record Post(int Id, List<string> Tags, int[] Scores, IReadOnlyList<decimal> Prices, HashSet<Guid> Keys, DateTime[] Times, List<Level> Levels, int?[]? Gaps);
}
