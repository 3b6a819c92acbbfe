namespace Rowan.Cli.Tests.Scaffolding;

public sealed class NavigationTests
{
    [Theory, Engines]
    public async Task A_foreign_key_to_a_unique_column_gives_a_navigation_on_that_column(Engine engine)
    {
        await using var bench = await Workbench.Create(engine, """
            create table country (id int primary key, code text not null unique);
            create table city (id int primary key, country_code text not null references country (code));
            insert into country values (1, 'fr'), (2, 'de'); insert into city values (1, 'de')
            """);

        bench.Scaffold();

        Assert.Equal("2|de", bench.Run("return Show(db.Cities.Select(c => c.Country.Id).Single(), db.Countries.Single(c => c.Cities.Any()).Code);"));
    }

    [Theory, Engines]
    public async Task A_two_column_foreign_key_in_another_order_pairs_its_columns(Engine engine)
    {
        await using var bench = await Workbench.Create(engine, """
            create table seat (line int, place int, label text, primary key (line, place));
            create table ticket (id int primary key, p int, l int, foreign key (l, p) references seat (line, place));
            create table repair (id int primary key, l int, p int, foreign key (p, l) references seat (place, line));
            insert into seat values (1, 2, 'right'), (2, 1, 'swapped'); insert into ticket values (1, 2, 1); insert into repair values (1, 1, 2)
            """);

        bench.Scaffold();

        Assert.Equal("right|right", bench.Run("return Show(db.Tickets.Include(t => t.Seat).Single().Seat!.Label, db.Repairs.Select(r => r.Seat!.Label).Single());"));
    }

    [Theory, Engines]
    public async Task A_keyless_table_keeps_its_navigation_in_both_directions(Engine engine)
    {
        await using var bench = await Workbench.Create(engine, """
            create table account (id int primary key, name text);
            create table visit (id int, account_id int references account (id));
            insert into account values (1, 'Ann'); insert into visit values (5, 1), (5, 1)
            """);

        bench.Scaffold();

        Assert.Equal("Ann|2", bench.Run("return Show(db.Visits.Include(v => v.Account).ToList()[1].Account!.Name, db.Accounts.Include(a => a.Visits).Single().Visits.Count);"));
    }

    [Theory, Engines]
    public async Task Several_keys_to_one_table_and_a_key_to_its_own_get_names_that_tell_them_apart(Engine engine)
    {
        await using var bench = await Workbench.Create(engine, """
            create table language (id int primary key, parent_id int references language (id));
            create table film (id int primary key, language_id smallint not null references language (id), original_language_id bigint references language (id),
                               dubbed int references language (id), foreign key (dubbed) references language (id));
            insert into language values (1, null), (2, 1); insert into film values (9, 1, 2, 2)
            """);

        bench.Scaffold();

        Assert.Equal("1|2|2|1|2|1", bench.Run("""
            var film = db.Films.Select(f => new { A = f.Language.Id, B = f.OriginalLanguage!.Id, C = f.DubbedLanguage!.Id }).Single();
            return Show(film.A, film.B, film.C, db.Languages.Single(l => l.Films.Any()).Id, db.Languages.Single(l => l.FilmsByOriginalLanguage.Any()).Id,
                db.Languages.Single(l => l.Languages.Any(child => child.Parent!.Id == 1)).Id);
            """));
    }

    [Theory, Engines]
    public async Task A_unique_foreign_key_is_one_to_one_and_a_link_table_is_many_to_many(Engine engine)
    {
        await using var bench = await Workbench.Create(engine, """
            create table person (id int primary key); create table passport (id int primary key references person (id), number text);
            create table club (id int primary key); create table membership (person_id int references person (id), club_id int references club (id), primary key (person_id, club_id));
            insert into person values (1), (2); insert into passport values (2, 'X'); insert into club values (7); insert into membership values (2, 7)
            """);

        bench.Scaffold();

        Assert.Equal("X|7|2", bench.Run("""
            var person = db.People.Include(p => p.Passport).Include(p => p.Clubs).Single(p => p.Memberships.Any());
            return Show(person.Passport!.Number, person.Clubs[0].Id, db.Clubs.SelectMany(c => c.People).Single().Id);
            """));
    }

    [Fact]
    public async Task A_foreign_key_of_another_type_gives_a_warning_and_one_of_no_type_takes_the_type_of_its_key()
    {
        await using var bench = await Workbench.Create(Engine.Sqlite, """
            create table owner (id integer primary key); create table cat (id integer primary key, owner_id references owner); create table dog (owner_id text references owner);
            insert into owner values (4); insert into cat values (1, 4); insert into dog values ('4')
            """);

        Assert.Contains("'dog' has no navigation to 'owner'", bench.Scaffold().Errors);
        Assert.Equal("4|4", bench.Run("long? id = db.Cats.Single(c => c.Owner!.Id == 4).OwnerId; return Show(id, db.Dogs.Single().OwnerId);"));
    }
}
