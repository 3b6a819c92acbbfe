using System.Linq.Expressions;

namespace Rowan.Tests.Linq.Binding.Logic;

public sealed class GuardTests
{
    [Theory, Engines]
    public async Task A_branch_that_is_not_taken_does_not_fail(Engine engine)
    {
        await Shop.Check(engine, s => s.Books.Select(b => b.Pages == 0 ? null : new { Each = b.Price / b.Pages }));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Books.Count == 0 ? "none" : Show(a.Age / a.Books.Count)));
        await Shop.Check(engine, s => s.Books.Select(b => b.Title.Contains('_') ? Show(b.Title.Substring(0, b.Title.IndexOf('_'))) : null));
        await Shop.Check(engine, s => s.Reviews.Select(r => r.Votes == 0 ? null : r.Book.Reviews.Select(other => other.Stars / r.Votes).ToList()));
        await Shop.Check(engine, s => s.Books.GroupBy(b => b.Year)
            .Select(g => g.Sum(b => b.Pages) > 0 ? new { Each = g.Sum(b => b.Price) / g.Sum(b => b.Pages) } : null));
        await Shop.Check(engine, s => s.Books.Select(b => b.Editor ?? Show(1 / (b.Editor == null ? 1 : 0))));
    }

    [Theory, Engines]
    public async Task A_guarded_object_can_be_composed_on(Engine engine)
    {
        static IQueryable<Tuple<int?>?> Shares(Shop s) => s.Books.OrderBy(b => b.Id).Select(b => b.Pages == 0 ? null : Tuple.Create(900 / b.Pages));
        await Shop.Check(engine, s => Shares(s).Take(20).Where(share => share != null));
        await Shop.Check(engine, s => Shares(s).Where(share => share!.Item1 > 3));
        await Shop.Check(engine, s => Shares(s).Distinct());
    }

    [Theory, Engines]
    public async Task Client_code_can_be_the_guard_or_follow_it(Engine engine)
    {
        await Shop.Check(engine, s => s.Books.Select(b => Show(b.Pages) == "<0>" ? 0 : 900 / b.Pages));
        await Shop.Check(engine, s => s.Books.Select(b => Show(b.Pages) != "<0>" && 900 / b.Pages > 3));
        await Shop.Check(engine, s => s.Books.Select(b => b.Pages == 0 || Show(900 / b.Pages) == "<2>"));
        await Shop.Check(engine, s => s.Books.Select(b => b.Title.IsNormalized() && b.Author!.Age % 2 == 0));
    }

    [Theory, Engines]
    public Task A_long_ladder_of_guards_in_client_code_guards_every_branch(Engine engine) =>
        Shop.Check(engine, s => s.Books.Select(Ladder(rungs: 25, width: 1)));

    [Theory, Engines]
    public async Task A_ladder_that_is_too_much_work_to_guard_is_refused(Engine engine)
    {
        var query = (await Shop.Open(engine)).Set<Book>().Select(Ladder(rungs: 100, width: 100));
        Assert.Contains("larger than the limit", Assert.Throws<QueryTranslationException>(() => query.ToList()).Message);
    }

    [Theory, Engines]
    public async Task A_lambda_on_the_client_reads_a_null_only_where_it_uses_it(Engine engine)
    {
        await Shop.Check(engine, s => s.Books.Select(b => b.Reviews.ToDictionary(r => r.Id, r => b.Pages > 0 ? Show(900 / b.Pages.Value) : "")));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Mentor == null ? null : a.Books.ToDictionary(b => b.Id, b => a.Mentor.Age)));
    }

    /// <summary>Choices that only the client can make, each in the other's last branch, among arrays of quotients.</summary>
    private static Expression<Func<Book, int?[]?>> Ladder(int rungs, int width)
    {
        Expression<Func<Book, int?[]?>> rung = b => Show(b.Pages) != "<0>" ? new[] { 900 / b.Pages } : null;
        var choice = (ConditionalExpression)rung.Body;
        var wide = Expression.NewArrayInit(typeof(int?), Enumerable.Repeat(((NewArrayExpression)choice.IfTrue).Expressions[0], width));
        return rung.Update(Enumerable.Range(0, rungs).Aggregate(choice.IfFalse, (rest, _) => choice.Update(choice.Test, wide, rest)), rung.Parameters);
    }

    private static string Show(object? value) => $"<{value}>";
}
