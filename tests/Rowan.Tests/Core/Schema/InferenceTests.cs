using Rowan.Testing.Music;
using Rowan.Tests.Core.Mapping;

namespace Rowan.Tests.Core.Schema;

public sealed class InferenceTests
{
    private const string Ddl = """
        create table "PEOPLE" ("Person_No" integer primary key, "FULL NAME" text not null, login text not null unique, boss integer references "PEOPLE");
        create table "OrderCategories" (order_category_id integer primary key, names text);
        create table letters (code text primary key, sender integer not null references "PEOPLE", signer_login text references "PEOPLE" (login));
        create table stamps (id integer primary key, stuck_on text references letters);
        insert into "PEOPLE" values (1, 'Ann', 'ann', null), (2, 'Bob', 'bob', 1);
        insert into "OrderCategories" values (5, 'rush');
        insert into letters values ('a', 1, 'bob'), ('b', 2, null);
        insert into stamps values (1, 'b');
        """;

    [Theory, Engines]
    public async Task Tables_and_columns_match_whatever_their_case_underscores_or_plural(Engine engine)
    {
        await using var store = await Create(engine);

        Assert.Equal("Ann", store.Db.Find<Person>(1)!.FullName);
        Assert.Equal(new(5, "rush"), store.Db.Find<OrderCategory>(5));
        Assert.Equal(("PEOPLE", "Person_No"), (store.Db.Model.Entity<Person>().Table, store.Db.Model.Entity<Person>().Key.Names()));
    }

    [Theory, Engines]
    public async Task Navigations_follow_the_foreign_keys_of_the_catalog(Engine engine)
    {
        await using var store = await Create(engine);
        var model = store.Db.Model;

        Assert.Equal("PEOPLE.boss > PEOPLE.Person_No", model.Entity<Person>().Follows("Manager"));
        Assert.Equal("PEOPLE.boss > PEOPLE.Person_No", model.Entity<Person>().Follows("Staff"));
        Assert.Equal("letters.sender > PEOPLE.Person_No", model.Entity<Letter>().Follows("Sender"));
        Assert.Equal("letters.signer_login > PEOPLE.login", model.Entity<Letter>().Follows("Signer"));
        Assert.Equal("a", store.Db.Set<Letter>().Single(l => l.Signer!.Manager!.FullName == "Ann" && l.Sender.Login == "ann").Code);
    }

    [Theory, Engines]
    public async Task Classes_with_no_navigation_join_on_the_key_of_the_catalog(Engine engine)
    {
        await using var store = await Create(engine);

        Assert.Equal(["b"], store.Db.Set<Stamp>().Join(store.Db.Set<Letter>(), (s, l) => l.Code));
    }

    [Theory, Engines]
    public async Task Fluent_mapping_wins(Engine engine)
    {
        await using var store = await Create(engine, m =>
        {
            m.Entity<Badge>().ToTable("people").HasKey(b => b.Name);
            m.Entity<Badge>().Property(b => b.Name).HasColumnName("login");
        });

        Assert.Equal(new(2, "bob"), store.Db.Find<Badge>("bob"));
    }

    [Theory, Engines]
    public async Task No_match_and_two_matches_are_refused_with_the_names(Engine engine)
    {
        await using var store = await Create(engine, m => m.Entity<Badge>().ToTable("PEOPLE"));
        await store.Execute("""create table twin (a_b text, "A B" text); create table box (id integer); create table boxes (id integer)""");

        Refused<Badge>("Badge.Name", "nearest is");
        Refused<Twin>("Twin.AB", "'a_b'", "'A B'");
        Refused<Box>("'box'", "'boxes'", "ToTable");
        Refused<Leter>("Leter", "nearest is 'letters'");

        void Refused<T>(params string[] parts) where T : class => Models.Mentions(Assert.Throws<MappingException>(() => store.Db.Set<T>().ToList()), parts);
    }

    [Theory, Engines]
    public async Task A_table_made_after_the_first_query_is_found(Engine engine)
    {
        await using var store = await Create(engine);
        Assert.Equal(2, store.Db.Set<Person>().Count());

        await store.Db.ExecuteScriptAsync("create table boxes (id integer primary key); insert into boxes values (4)");

        Assert.Equal(new(4), await store.Db.Set<Box>().SingleAsync());
    }

    [Fact]
    public async Task A_table_of_another_schema_is_found_unless_the_default_schema_has_one()
    {
        await using var store = await Create(Engine.PostgreSql);
        await store.Execute("create schema depot; create table depot.boxes (id integer primary key); create table depot.stamps (id integer); insert into depot.boxes values (4)");

        Assert.Equal(new(4), store.Db.Set<Box>().Single());
        Assert.Equal(new(1, "b"), store.Db.Set<Stamp>().Single());
    }

    [Theory, Engines]
    public async Task Chinook_works_through_plain_classes_with_no_mapping(Engine engine)
    {
        await using var store = await Chinook.Create(engine);
        var db = store.Open(o => o.InferModelFromSchema());

        Assert.Equal(3503, db.Set<Track>().ToList().Count);
        Assert.Equal(2328.60m, db.Set<Invoice>().Sum(i => i.Total));
        Assert.Equal(18, db.Set<Track>().Count(t => t.Album!.Artist.Name == "AC/DC"));
        Assert.Equal(["Edwards"], db.Set<Customer>().Select(c => c.SupportRep!.Manager!.LastName).Distinct());
        Assert.Equal(2, db.Model.Entity<PlaylistTrack>().Key.Count);

        var playlists = db.Set<Playlist>().ToList();
        db.Load(playlists, p => p.Tracks);
        Assert.Equal(db.Set<PlaylistTrack>().Count(), playlists.Sum(p => p.Tracks.Count));
    }

    private static Task<TestDatabase> Create(Engine engine, Action<ModelBuilder>? map = null) =>
        TestDatabase.Create(engine, Ddl, o => o.InferModelFromSchema().UseModel(map ?? (_ => { })));

    private sealed record Person(int PersonNo, string FullName, string Login, int? Boss, Person? Manager, List<Person> Staff);

    private sealed record OrderCategory(int Id, string Name);

    private sealed record Letter(string Code, string? SignerLogin, Person Sender, Person? Signer);

    private sealed record Stamp(int Id, string StuckOn);

    private sealed record Badge(int PersonNo, string Name);

    private sealed record Twin(string AB);

    private sealed record Box(int Id);

    private sealed record Leter(string Code);

    private sealed record Playlist(int Id, string Name, List<Track> Tracks);

    private sealed record PlaylistTrack(int PlaylistId, int TrackId);
}
