using System.Runtime.Serialization;
using System.Text.Json;

namespace Rowan.Tests.Core.Mapping;

public sealed class ConverterTests
{
    private enum Level { Low, Medium, High }

    private enum Phase { NotStarted, InProgress, [EnumMember(Value = "finished")] Done }

    [Flags]
    private enum Rights : byte { None = 0, Read = 1, Write = 2 }

    [Theory, Engines]
    public async Task A_coerced_type_is_converted_when_read_compared_listed_projected_found_and_written(Engine engine)
    {
        await using var store = await TestDatabase.Create(
            engine,
            "create table account (id integer primary key, email text not null, backup text)",
            o => o.UseModel(m => m.Coerce<Email, string>(from: s => new(s), to: e => e.Value).Coerce<AccountId, int>(from: n => new(n), to: id => id.Number)));
        var (ann, bob) = (new Account(new(1), new("ann@x"), null), new Account(new(2), new("bob@x"), new("b@y")));
        store.Db.InsertMany([ann, bob]);
        var accounts = store.Db.Set<Account>();

        Assert.Equal("b@y", await store.Scalar("select backup from account where id = 2"));
        Assert.Equal(ann, accounts.Single(a => a.Email == ann.Email));
        Assert.Equal(ann, accounts.Single(a => a.Backup == null));
        Assert.Equal(bob, accounts.Single(a => new[] { bob.Id }.Contains(a.Id)));
        Assert.Equal(bob.Backup, accounts.Where(a => a.Id == bob.Id).Select(a => a.Backup).Single());
        Assert.Equal(bob, store.Db.Find<Account>(bob.Id));
        Assert.Throws<QueryTranslationException>(() => accounts.OrderBy(a => a.Email).ToList());
    }

    [Theory, Engines]
    public async Task An_enum_is_a_number_in_a_number_column_and_a_name_in_a_text_column(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, "create table chore (id integer primary key, number integer not null, name text, phase text not null, rights text not null)");
        var chore = store.Db.Insert(new Chore(1, Level.High, Level.Medium, Phase.Done, Rights.Read | Rights.Write));

        Assert.Equal("2 Medium finished Read, Write", await store.Scalar("select number || ' ' || name || ' ' || phase || ' ' || rights from chore"));
        Assert.Equal(chore, store.Db.Set<Chore>().Single(c => c.Number == Level.High && c.Name == Level.Medium && c.Phase == Phase.Done));
    }

    [Theory, Engines]
    public async Task Another_spelling_in_a_text_column_is_refused_because_a_filter_would_miss_it(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, "create table job (id integer primary key, phase text not null); insert into job values (1, 'in_progress')");

        Models.Mentions(Assert.Throws<ValueConversionException>(() => store.Db.Set<Job>().ToList()), "Job.Phase", "'in_progress'", "'InProgress'", "EnumMember");
    }

    [Fact]
    public async Task The_labels_of_a_database_enum_are_matched_whatever_their_case_and_separators()
    {
        await using var store = await TestDatabase.Create(Engine.PostgreSql, """
            create type phase as enum ('not started', 'IN-PROGRESS', 'finished');
            create table job (id integer primary key, phase phase not null);
            insert into job values (1, 'not started'), (2, 'IN-PROGRESS')
            """);
        store.Db.Insert(new Job(3, Phase.Done));

        Assert.Equal([Phase.NotStarted, Phase.InProgress, Phase.Done], store.Db.Set<Job>().OrderBy(j => j.Id).Select(j => j.Phase));
        Assert.Equal(2, store.Db.Set<Job>().Single(j => j.Phase == Phase.InProgress).Id);
        Models.Mentions(Assert.Throws<ValueConversionException>(() => store.Db.Insert(new Job(4, (Phase)9))), "Job.Phase");
    }

    [Theory, Engines]
    public async Task A_converter_that_fails_names_table_column_and_member_both_ways(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, "create table job (id integer primary key, phase text not null); insert into job values (1, 'x')", o => o.UseModel(m =>
            m.Entity<Job>().Property(j => j.Phase).Coerce<string>(from: Enum.Parse<Phase>, to: _ => throw new NotSupportedException())));

        var reading = Assert.Throws<ValueConversionException>(() => store.Db.Set<Job>().ToList());
        var writing = Assert.Throws<ValueConversionException>(() => store.Db.Insert(new Job(2, Phase.Done)));

        Assert.All([reading, writing], error => Models.Mentions(error, "Job.Phase", "'phase'", "'job'"));
        Assert.IsType<ArgumentException>(reading.InnerException);
        Assert.IsType<NotSupportedException>(writing.InnerException);
    }

    [Theory, Engines]
    public async Task A_converter_with_no_way_back_reads_and_writes_only_with_IgnoreWrite(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, "create table job (id integer primary key, phase text not null default 'done')");
        var strict = store.Open(o => o.UseModel(m => OneWay(m)));
        var lenient = store.Open(o => o.UseModel(m => OneWay(m).IgnoreWrite()));

        Models.Mentions(Assert.Throws<MappingException>(() => strict.Insert(new Job(1, Phase.Done))), "Job.Phase", "IgnoreWrite");
        lenient.Insert(new Job(1, Phase.NotStarted));
        Assert.Equal(Phase.Done, strict.Set<Job>().Single().Phase);

        static PropertyBuilder<Phase> OneWay(ModelBuilder m) => m.Entity<Job>().Property(j => j.Phase).Coerce<string>(from: s => Enum.Parse<Phase>(s, ignoreCase: true));
    }

    [Theory, Engines]
    public async Task A_converter_can_store_an_enum_or_serve_a_nullable_member(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, "create table alarm (id integer primary key, loud text not null, delay integer)", o => o.UseModel(m =>
        {
            m.Entity<Alarm>().Property(a => a.Loud).Coerce<Level>(from: l => l == Level.High, to: loud => loud ? Level.High : Level.Low);
            m.Entity<Alarm>().Property(a => a.Delay).Coerce<int>(from: n => TimeSpan.FromMinutes(n), to: t => (int)t!.Value.TotalMinutes, keepsOrder: true);
        }));
        Alarm[] alarms = [new(1, false, null), new(2, true, TimeSpan.FromMinutes(5))];
        store.Db.InsertMany(alarms);

        Assert.Equal("High 5", await store.Scalar("select loud || ' ' || delay from alarm where id = 2"));
        Assert.Equal(alarms, store.Db.Set<Alarm>().OrderBy(a => a.Delay));
    }

    [Theory, Engines]
    public async Task Lists_of_scalars_are_columns_and_their_elements_are_converted(Engine engine)
    {
        var (numbers, texts) = (engine.Pick("text", "integer[]"), engine.Pick("text", "text[]"));
        await using var store = await TestDatabase.Create(
            engine,
            $"create table bag (id integer primary key, sizes {numbers}, words {texts}, gaps {numbers}, levels {numbers}, emails {texts})",
            o => o.UseModel(m => m.Coerce<Email, string>(from: s => new(s), to: e => e.Value)));
        var bag = new Bag(1, [3, 1], ["a", "b\"c"], [1, null], [Level.High, Level.Low], [new("a@x")]);
        store.Db.InsertMany([bag, new(2, [], null, [], [], [])]);

        Assert.Equivalent(bag, store.Db.Find<Bag>(1), strict: true);
        Assert.Null(store.Db.Find<Bag>(2)!.Words);
        Assert.Equal(engine.Pick("[\"a@x\"]", "{a@x}"), await store.Scalar("select cast(emails as text) from bag where id = 1"));
    }

    [Theory, Engines]
    public async Task A_json_member_makes_the_round_trip_with_its_options_and_bad_json_is_named(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, $"create table profile (id integer primary key, prefs {engine.Pick("text", "jsonb")})", o => o.UseModel(m =>
            m.Entity<Profile>().Property(p => p.Prefs).AsJson(JsonSerializerOptions.Web)));
        Profile[] profiles = [new(1, new("dark", 12)), new(2, null)];
        store.Db.InsertMany(profiles);

        Assert.Equal("dark", await store.Scalar("select prefs ->> 'theme' from profile where id = 1"));
        Assert.Equal(profiles, store.Db.Set<Profile>().OrderBy(p => p.Id));

        await store.Execute("update profile set prefs = '[1]'");
        Models.Mentions(Assert.Throws<ValueConversionException>(() => store.Db.Set<Profile>().ToList()), "Profile.Prefs");
    }

    [Fact]
    public async Task Times_that_SQLite_holds_as_numbers_can_be_declared()
    {
        await using var store = await TestDatabase.Create(
            Engine.Sqlite,
            "create table visit (id integer primary key, came integer, went real); insert into visit values (1, unixepoch('2024-03-01 10:00'), julianday('2024-03-01 12:00'))",
            o => o.UseModel(m => m.Entity<Visit>(visit =>
            {
                visit.Property(v => v.Came).HasColumnType("unixepoch");
                visit.Property(v => v.Went).HasColumnType("julianday");
            })));
        var ten = new DateTime(2024, 3, 1, 10, 0, 0);

        Assert.Equal(new(1, ten, ten.AddHours(2)), store.Db.Set<Visit>().Single(v => v.Came == ten && v.Went > ten));
    }

    private sealed record Email(string Value);

    private readonly record struct AccountId(int Number);

    private sealed record Account(AccountId Id, Email Email, Email? Backup);

    private sealed record Chore(int Id, Level Number, Level? Name, Phase Phase, Rights Rights);

    private sealed record Job(int Id, Phase Phase);

    private sealed record Alarm(int Id, bool Loud, TimeSpan? Delay);

    private sealed record Bag(int Id, int[] Sizes, List<string>? Words, IReadOnlyList<int?> Gaps, HashSet<Level> Levels, IList<Email> Emails);

    private sealed record Prefs(string Theme, int FontSize);

    private sealed record Profile(int Id, Prefs? Prefs);

    private sealed record Visit(int Id, DateTime Came, DateTime Went);
}
