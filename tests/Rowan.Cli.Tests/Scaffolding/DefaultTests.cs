namespace Rowan.Cli.Tests.Scaffolding;

public sealed class DefaultTests
{
    [Theory]
    [InlineData(Engine.Sqlite, "datetime")]
    [InlineData(Engine.PostgreSql, "timestamptz")]
    public async Task A_new_object_stores_the_defaults_of_its_columns(Engine engine, string time)
    {
        await using var bench = await Workbench.Create(engine, $"""
            create table sample (id integer primary key default 9, active boolean not null default true, rank integer default -1, price numeric(5,2) not null default 1.25,
                                 ratio real not null default 0.5, status varchar(20) not null default 'it''s "new"\', date_time {time} not null default current_timestamp,
                                 sum integer not null default (1 + 2), joined text default ('a' || 'b'),
                                 blank varchar(9) default null)
            """);

        Assert.Equal(["sample.sum", "sample.joined"], bench.Scaffold().WarnedOf);
        Assert.Equal("""0|True|-1|1.25|0.5|it's "new"\|True|0|null""", bench.Run("""
            db.Insert(new Sample { Id = 1 });
            var row = db.Samples.Single();
            return Show(new Sample().Id, row.Active, row.Rank, row.Price, row.Ratio, row.Status, row.DateTime > DateTime.UtcNow.AddHours(-1), row.Sum, row.Joined);
            """));
    }

    [Fact]
    public async Task Enums_arrays_uuids_and_local_times_start_as_their_defaults()
    {
        await using var bench = await Workbench.Create(Engine.PostgreSql, """
            create type rating as enum ('G', 'PG-13');
            create table film (id serial primary key, rating rating default 'PG-13', tags text[] not null default '{}', facts jsonb not null default '{}',
                               token uuid not null default gen_random_uuid(), seen timestamp default now(), score float8 not null default 'NaN')
            """);

        Assert.Equal(["film.score"], bench.Scaffold().WarnedOf);
        Assert.Equal("Pg13|0|{}|False|True|0", bench.Run("""
            var film = db.Reload(db.Insert(new Film()));
            return Show(film.Rating, film.Tags.Length, film.Facts, film.Token == Guid.Empty, film.Seen > DateTime.Now.AddHours(-1), film.Score);
            """));
    }

    [Theory]
    [InlineData(Engine.PostgreSql, "timestamp", "localtimestamp(0)", "DateTime.Now")]
    [InlineData(Engine.PostgreSql, "timestamp", "now() at time zone 'utc'", "DateTime.UtcNow")]
    [InlineData(Engine.PostgreSql, "timestamptz", "clock_timestamp()", "DateTime.UtcNow")]
    [InlineData(Engine.PostgreSql, "date", "('now'::text)::date", "DateOnly.FromDateTime(DateTime.Now)")]
    [InlineData(Engine.PostgreSql, "date", "current_date", "DateOnly.FromDateTime(DateTime.Now)")]
    [InlineData(Engine.PostgreSql, "numeric", "0::numeric", "0m")]
    [InlineData(Engine.PostgreSql, "text[]", "'{member,guest}'", "[\"member\", \"guest\"]")]
    [InlineData(Engine.PostgreSql, "text[]", "'{member,null}'", "null!")]
    [InlineData(Engine.PostgreSql, "integer[]", "'{1,-2}'", "[1, -2]")]
    [InlineData(Engine.Sqlite, "boolean", "'t'", "true")]
    [InlineData(Engine.Sqlite, "datetime", "strftime('%Y-%m-%dT%H:%M:%fZ', 'now')", "DateTime.UtcNow")]
    [InlineData(Engine.Sqlite, "date", "current_date", "DateTime.UtcNow.Date")]
    [InlineData(Engine.Sqlite, "datetime", "datetime('NOW', 'localtime')", "DateTime.Now")]
    public async Task Each_spelling_of_a_default_gives_its_initial_value(Engine engine, string type, string sql, string initial)
    {
        await using var bench = await Workbench.Create(engine, $"create table visit (id integer primary key, mark {type} not null default ({sql}))");

        bench.Scaffold();

        Assert.Contains($"Mark {{ get; set; }} = {initial};", bench.Source("Visit"));
    }
}
