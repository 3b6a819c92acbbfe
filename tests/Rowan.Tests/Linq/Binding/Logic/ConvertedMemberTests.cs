namespace Rowan.Tests.Linq.Binding.Logic;

public sealed class ConvertedMemberTests
{
    [Theory, Engines]
    public async Task An_enum_stored_in_two_ways_meets_in_a_set_operation(Engine engine)
    {
        await using var store = await Create(engine);
        var members = store.Db.Set<Member>();
        Assert.Equal([Tier.Gold, Tier.Basic, Tier.Silver], members.Select(m => m.Tier).Union(members.Select(m => m.Former)).ToList().Order());
        Assert.Equal([Tier.Gold], members.Select(m => m.Tier).Except(members.Select(m => m.Former == Tier.Silver ? Tier.Silver : Tier.Basic)));
    }

    [Theory, Engines]
    public async Task An_enum_stored_in_two_ways_meets_in_a_choice(Engine engine)
    {
        await using var store = await Create(engine);
        var members = store.Db.Set<Member>();
        Assert.Equal([Tier.Gold, Tier.Basic], members.GroupBy(m => m.Former == Tier.Silver ? m.Tier : m.Former).Select(g => g.Key).ToList().Order());
        Assert.Equal(1, members.Count(m => ((m.Former == Tier.Silver ? m.Tier : (Tier?)null) ?? m.Former) == Tier.Gold));

        // The choice is a number, which must not reach the column of names.
        var error = Record.Exception(() => members.AllRows().ExecuteUpdate(u => u.Set(m => m.Tier, m => m.Former == Tier.Silver ? m.Tier : m.Former)));
        Assert.True(error is null or QueryTranslationException);
        Assert.Equal([Tier.Gold, Tier.Basic], members.Select(m => m.Tier).ToList().Order());
    }

    [Theory, Engines]
    public async Task A_raw_query_reads_an_enum_from_its_name_or_its_number(Engine engine)
    {
        await using var store = await Create(engine);
        Assert.Equal([Tier.Gold, Tier.Basic], store.Db.Query<Tier>($"select tier from member order by id"));
        Assert.Equal([new(null, Tier.Silver), new Change(Tier.Basic, Tier.Basic)], store.Db.Query<Change>($"select nullif(tier, 'Gold') as tier, former from member order by id"));
    }

    [Theory, Engines]
    public async Task A_typed_id_named_at_run_time_takes_its_stored_value(Engine engine)
    {
        await using var store = await Create(engine);
        var members = store.Db.Set<Member>();
        Assert.Equal(Tier.Basic, members.WhereMember("id", "2").Single().Tier);
        Assert.Equal(Tier.Gold, members.Select(m => new { m.Id, m.Tier }).WhereMember("id", 1).Single().Tier);
        Assert.Throws<ValueConversionException>(() => members.WhereMember("id", "two"));
    }

    [Theory, Engines]
    public async Task A_refusal_blames_a_converter_only_for_an_operand(Engine engine)
    {
        await using var store = await Create(engine);
        var members = store.Db.Set<Member>();
        Assert.Contains("stored through a converter", Assert.Throws<QueryTranslationException>(() => members.Count(m => m.Id.Twice == 2)).Message);
        Assert.DoesNotContain("converter", Assert.Throws<QueryTranslationException>(() => members.Count(m => IsPlain(m))).Message);
    }

    [Theory, Engines]
    public async Task Linq_on_a_raw_query_takes_an_enum_from_its_name_or_its_number(Engine engine)
    {
        await using var store = await Create(engine);
        var changes = store.Db.Query<Change>($"select tier, former from member union all select null, 0");
        Assert.Equal([new(Tier.Basic, Tier.Basic)], changes.Where(c => c.Tier == Tier.Basic));
        Assert.Equal([null, Tier.Gold, Tier.Basic], changes.OrderBy(c => c.Tier).Select(c => c.Tier));
        Assert.Equal(1, changes.Count(c => c.Tier < c.Former));
        Assert.Equal(Tier.Basic, store.Db.Query<Tier>($"select tier from member").Max());
        Assert.NotNull(Record.Exception(() => store.Db.Query<Tier>($"select tier || '?' from member").Count(tier => tier == Tier.Gold)));
    }

    [Theory, Engines]
    public async Task The_member_that_a_converter_stores_is_the_column(Engine engine)
    {
        await using var store = await Create(engine);
        var members = store.Db.Set<Member>();
        Assert.Equal([20, 10], members.OrderByDescending(m => m.Id.Value).Select(m => m.Id.Value * 10));
        Assert.Equal(Tier.Basic, members.Single(m => (int)m.Id > 1).Tier);
        Assert.Equal(3, members.GroupBy(m => m.Id).Select(g => g.Key.Value).Sum());
        Assert.Equal(Tier.Basic, members.WhereMember("id", MemberTest.GreaterOrEqual, "2").Single().Tier);
        Assert.Equal(Tier.Gold, members.WhereMember("id", MemberTest.Less, new MemberId(2)).Single().Tier);
    }

    [Theory, Engines]
    public async Task A_member_that_a_converter_changes_is_not_the_column(Engine engine)
    {
        await using var store = await Create(engine, model => model.Coerce<MemberId, int>(from: id => new(-id), to: id => -id.Value));
        var members = store.Db.Set<Member>();
        Assert.Throws<QueryTranslationException>(() => members.Count(m => m.Id.Value < 0));
        Assert.Throws<ArgumentException>(() => members.WhereMember("id", MemberTest.Less, 2));
        Assert.Equal([-2, -1], members.Select(m => m.Id.Value).ToList().Order());
    }

    private static bool IsPlain(Member member) => member.Tier == Tier.Basic;

    private static Task<TestDatabase> Create(Engine engine, Action<ModelBuilder>? map = null) => TestDatabase.Create(
        engine,
        "create table member (id integer primary key, tier text not null, former integer not null); insert into member values (1, 'Gold', 2), (2, 'Basic', 1)",
        o => o.UseModel(map ?? (model => model.Coerce<MemberId, int>(from: id => new(id), to: id => id.Value))));

    private enum Tier { Gold, Basic, Silver }

    private readonly record struct MemberId(int Value)
    {
        public int Twice => 2 * Value;

        public static explicit operator int(MemberId id) => id.Value;
    }

    private sealed record Member(MemberId Id, Tier Tier, Tier Former);

    private sealed record Change(Tier? Tier, Tier Former);
}
