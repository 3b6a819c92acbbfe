using System.Linq.Expressions;

namespace Rowan.Tests.Linq.RandomQueries;

public sealed class RandomQueryTests
{
    /// <summary>ROWAN_RANDOM_QUERIES and ROWAN_RANDOM_SEED choose how many, and the seed of the first. Each has the next seed.</summary>
    [Theory, Engines]
    public async Task Random_queries_answer_as_LINQ_to_Objects_does(Engine engine)
    {
        await Shop.Open(engine);
        var (first, count) = (Setting("ROWAN_RANDOM_SEED", 1), Setting("ROWAN_RANDOM_QUERIES", 100));

        List<string> failures = [];
        foreach (var seed in Enumerable.Range(first, count))
        {
            var stages = Compose(seed);
            if (await Record.ExceptionAsync(() => stages[^1].Check(engine)) is not null)
            {
                failures.Add($"ROWAN_RANDOM_SEED={seed}: {await ShortestFailure(engine, stages)}");
            }
        }

        Assert.True(failures.Count == 0, $"{failures.Count} of {count} queries failed. The shortest:\n\n{string.Join("\n\n", failures.OrderBy(f => f.Length).Take(20))}");
    }

    /// <summary>The query after each of its operators, so that a failure can be traced to the first that causes it.</summary>
    private static List<Stage> Compose(int seed)
    {
        var dice = new Dice((ulong)seed);
        var shop = Expression.Parameter(typeof(Shop), "shop");
        var query = Query.Start(new Scalars(dice, shop, [], Nesting: 0));
        List<Stage> stages = [];
        for (var steps = dice.Between(1, 5); steps > 0; steps--)
        {
            stages.Add(Rows(query = query.Step()));
        }

        return dice.Between(0, 7) switch
        {
            0 => [.. stages, Rows(query.WithLists())],
            1 or 2 => [.. stages, Value(query.Terminal())],
            _ => stages,
        };

        Stage Rows(Query rows) => new(rows.Expression, engine =>
        {
            dynamic run = Expression.Lambda(Expression.GetFuncType(typeof(Shop), typeof(IQueryable<>).MakeGenericType(rows.Row)), rows.Expression, shop).Compile();
            return rows.IsOrdered ? Shop.CheckOrdered(engine, run) : Shop.Check(engine, run);
        });

        Stage Value(Expression terminal) => new(terminal, engine => Shop.CheckValue(engine, (dynamic)Expression.Lambda(terminal, shop)));
    }

    private static async Task<string> ShortestFailure(Engine engine, List<Stage> stages)
    {
        foreach (var stage in stages)
        {
            if (await Record.ExceptionAsync(() => stage.Check(engine)) is { } error)
            {
                return $"{stage.Query}\n{error.Message}";
            }
        }

        return $"{stages[^1].Query}\nfailed once, and passed when run again.";
    }

    private static int Setting(string name, int otherwise) => Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text) : otherwise;

    private sealed record Stage(Expression Query, Func<Engine, Task> Check);
}
