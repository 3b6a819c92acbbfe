namespace Rowan.Tests.Linq.Binding.Logic;

public sealed class EqualityTests
{
    [Theory, Engines]
    public async Task Collections_are_the_same_when_their_owners_are(Engine engine)
    {
        await Shop.Check(engine, s => from a in s.Authors from b in s.Books where a.Books == b.Author!.Books select new { a.Id, b.Title });
        await Shop.Check(engine, s => from a in s.Authors from b in s.Books select a.Mentor!.Books != b.Author!.Books);
        await Shop.Check(engine, s => from a in s.Authors from t in s.Tags where a.Books.Equals(t.Books) select a.Id);
        await Shop.Check(engine, s => s.Authors.Where(a => a.Books != null && a.Mentor!.Pupils == null));
    }

    [Theory, Engines]
    public async Task A_choice_between_objects_can_be_a_key(Engine engine)
    {
        await Shop.Check(engine, s => s.Authors.Select(a => a.Mentor ?? a).Distinct());
        await Shop.Check(engine, s => s.Authors.SelectMany(a => a.Books.Select(b => KeyValuePair.Create(b.Id / 5, 0)).DefaultIfEmpty()).Distinct());
        await Shop.Check(engine, s => s.Authors.Select(a => a.Active ? KeyValuePair.Create(a.Age, 1) : (KeyValuePair<int, int>?)null).Distinct());
        await Shop.Check(engine, s => s.Authors.GroupBy(a => a.Active ? a.Mentor : a).Select(g => new { g.Key!.Name, N = g.Count() }));
        await Shop.Check(engine, s => s.Authors.Select(a => a.Mentor == null ? null : new { a.Mentor.Country, One = 1, a.Active }).Distinct());
        await Shop.Check(engine, s => s.Authors.Select(a => a.Active ? new { Text = a.Country } : null)
            .Union(s.Books.Select(b => new { Text = b.Editor })));
    }

    [Theory, Engines]
    public async Task A_comparer_with_a_known_rule_translates(Engine engine)
    {
        foreach (var comparer in new IEqualityComparer<string?>[] { StringComparer.OrdinalIgnoreCase, StringComparer.Ordinal, EqualityComparer<string?>.Default })
        {
            await Shop.Check(engine, s => s.Authors.Where(a => comparer.Equals(a.Name, "ann") || comparer.Equals(a.Country, a.Mentor!.Country)));
        }

        var authors = (await Shop.Open(engine)).Set<Author>();
        Assert.Throws<QueryTranslationException>(() => authors.Count(a => StringComparer.InvariantCulture.Equals(a.Name, "ann")));
    }
}
