namespace Rowan.Cli.Tests.Scaffolding;

public sealed class ColumnTypeTests
{
    [Fact]
    public async Task Enums_domains_arrays_json_and_xml_give_typed_members()
    {
        await using var bench = await Workbench.Create(Engine.PostgreSql, """
            create type rating as enum ('G', 'PG-13', 'pg 13', 'not rated', '');
            create domain sure_rating as rating not null;
            create table film (id serial primary key, title text not null, rating rating, first sure_rating, past rating[], tags text[] not null, scores int[],
                               facts jsonb, notes xml, unique (title, rating));
            insert into film values (default, 'a', 'PG-13', 'not rated', '{G,"pg 13"}', '{x,y}', '{1,2}', '{"a": 1}', '<a/>')
            """);

        Assert.Empty(bench.Scaffold().Errors);
        Assert.Equal("""Pg13|NotRated|Pg132|y|2|{"a": 1}|<a/>|Value|2""", bench.Run("""
            Film film = db.Films.Single(f => f.Rating == Rating.Pg13 && f.First > Rating.G);
            (Rating? rating, Rating first, Rating[]? past, string[] tags, int[]? scores) = (film.Rating, film.First, film.Past, film.Tags, film.Scores);
            var added = db.Insert(new Film { Title = "b", First = Rating.Value, Past = [Rating.NotRated], Tags = [], Facts = "[]", Notes = "<b/>" });
            return Show(rating, first, past![1], tags[1], scores![1], film.Facts, film.Notes, db.Find<Film>(added.Id)!.First, added.Id);
            """));
    }

    [Theory]
    [InlineData(Engine.PostgreSql, """
        smallint 1 Int16; int 1 Int32; bigint 1 Int64; oid 1 UInt32; real 1 Single; float8 1 Double; numeric(5,2) 1 Decimal; money 1 Decimal; boolean true Boolean;
        char(2) 'a' String; name 'a' String; json '1' String; bytea 'a' Byte[]; uuid gen_random_uuid() Guid; date now() DateOnly; time now() TimeOnly;
        timestamp now() DateTime; timestamptz now() DateTime; interval '1day' TimeSpan; inet '10.0.0.1' IPAddress; cidr '10.0.0.0/8' IPNetwork;
        macaddr '08002b010203' PhysicalAddress; bit(2) '10' BitArray; int4range '[1,2)' NpgsqlRange`1; int8range '[1,2)' NpgsqlRange`1; numrange '[1,2)' NpgsqlRange`1;
        daterange '[2020-01-01,)' NpgsqlRange`1; tsrange '[2020-01-01,)' NpgsqlRange`1; tstzrange '[2020-01-01,)' NpgsqlRange`1; uuid[] '{}' Guid[];
        timetz '10:00+02' String; "char" 'a' String; inet[] '{10.0.0.1}' IPAddress[]; bytea[] '{a}' Byte[][]; jsonb[] '{1}' String[]; numeric[] '{1.5}' Decimal[]
        """)]
    [InlineData(Engine.Sqlite, """
        TINYINT 1 Int64; UNSIGNED_BIG_INT 1 Int64; NVARCHAR(5) 'a' String; CLOB 'a' String; BLOB x'01' Byte[]; DOUBLE 1.5 Double; NUMERIC(5,2) 1.5 Decimal; MONEY 2 Decimal;
        BOOLEAN 1 Boolean; DATE '2020-01-02' DateTime; DATETIME '2020-01-02T03:04:05' DateTime; TIME '03:04:05' TimeOnly; JSON '{}' String;
        DATETIMEOFFSET '2020-01-02T03:04:05+02:00' DateTimeOffset; UUID '0f8fad5b-d9cb-469f-a165-70867728950e' Guid
        """)]
    public async Task Each_known_type_reads_as_its_member(Engine engine, string cases)
    {
        var columns = cases.Split(';', StringSplitOptions.TrimEntries).Select(text => text.Split(' ')).ToList();
        await using var bench = await Workbench.Create(engine, $"""
            create table sample ({string.Join(", ", columns.Select((c, i) => $"c{i} {c[0]} not null"))});
            insert into sample values ({string.Join(", ", columns.Select(c => c[1]))})
            """);

        Assert.Empty(bench.Scaffold().Errors);
        Assert.Equal(
            string.Join('|', columns.Select(c => c[2])),
            bench.Run($"var row = db.Samples.Single(); return Show({string.Join(", ", columns.Select((_, i) => $"row.C{i}.GetType().Name"))});"));
    }

    [Theory, Engines]
    public async Task A_type_with_no_mapping_is_left_out_with_a_warning_and_the_table_still_works(Engine engine)
    {
        await using var bench = await Workbench.Create(engine, $"create table place (id int primary key, outline {engine.Pick("geometry", "polygon")}, name text)");

        var outcome = bench.Scaffold();

        Assert.StartsWith("warning: The column 'place.outline' is left out", outcome.Errors);
        Assert.Contains("1 warning", outcome.Output);
        Assert.DoesNotContain("Outline", bench.Source("Place"));
        Assert.Equal("Ely", bench.Run("""db.Insert(new Place { Id = 1, Name = "Ely" }); return db.Places.Single().Name!;"""));
    }

    [Fact]
    public async Task A_column_with_no_declared_type_reads_whatever_it_holds()
    {
        await using var bench = await Workbench.Create(Engine.Sqlite, """
            create table setting (id integer primary key, value); create view shown as select * from setting; insert into setting (value) values (1), ('a'), (1.5), (null)
            """);

        bench.Scaffold();

        Assert.Equal("1|a|1.5|null", bench.Run("return Show([.. db.Showns.OrderBy(s => s.Id).Select(s => s.Value)]);"));
    }

    [Fact]
    public async Task A_computed_column_of_a_sqlite_view_takes_its_type_from_its_expression()
    {
        await using var bench = await Workbench.Create(Engine.Sqlite, """
            create table sale (id integer primary key, name text, price real, picture blob); insert into sale values (1, 'a', 2.5, x'01');
            create view summary as with kept as (select * from sale)
            select count(*) as n, -- first, (
                   avg(price) "a, b", sum(price * (1 + 1)) AS [sum], id * 2 twice, name || ', ' || id as label, picture,
                   case when id > 0 then 'x' else id - 1 end as either
            from kept
            """);

        bench.Scaffold();

        Assert.Equal("1|2.5|5|2|a, 1|1|x", bench.Run("""
            var s = db.Summaries.Single();
            (long? n, double? mean, decimal? sum, decimal? twice, string? label, byte[]? picture, object? either) = (s.N, s.AB, s.Sum, s.Twice, s.Label, s.Picture, s.Either);
            return Show(n, mean, (int?)sum, twice, label, picture![0], either);
            """));
    }

    [Theory, Engines]
    public async Task Generated_values_are_read_back_and_never_written(Engine engine)
    {
        await using var bench = await Workbench.Create(engine, $"""
            create table box (id {engine.Pick("integer", "int generated always as identity")} primary key, side int not null, area int generated always as (side * side) stored)
            """);

        bench.Scaffold();

        Assert.Equal("1|9", bench.Run("var box = db.Insert(new Box { Side = 3 }); return Show(box.Id, box.Area);"));
    }

    [Fact]
    public async Task A_partitioned_table_gives_one_class_for_the_parent()
    {
        await using var bench = await Workbench.Create(Engine.PostgreSql, """
            create table reading (id serial, year int, primary key (id, year)) partition by list (year);
            create table reading_23 partition of reading for values in (2023); create table reading_24 partition of reading for values in (2024);
            insert into reading (year) values (2023)
            """);

        bench.Scaffold();

        Assert.Equal(["Reading.g.cs", "Schema.g.cs"], bench.FileNames);
        Assert.Equal("2|2", bench.Run("return Show(db.Insert(new Reading { Year = 2024 }).Id, db.Readings.Count());"));
    }

    [Theory]
    [InlineData(Engine.Sqlite, "view")]
    [InlineData(Engine.PostgreSql, "view")]
    [InlineData(Engine.PostgreSql, "materialized view")]
    public async Task A_view_gives_a_read_only_keyless_class(Engine engine, string kind)
    {
        await using var bench = await Workbench.Create(engine, $"""
            create table sale (id int primary key, shop int); insert into sale values (1, 7), (2, 7);
            create {kind} totals as select shop as id, count(*) as sales from sale group by shop
            """);

        bench.Scaffold();

        Assert.Equal("7|2", bench.Run("var total = db.Totals.Single(); return Show(total.Id, total.Sales);"));
        Assert.Throws<ReadOnlyException>(() => bench.Run("return Show(db.Insert(new Total()));"));
        Assert.Throws<MappingException>(() => bench.Run("return Show(db.Find<Total>(7));"));
    }
}
