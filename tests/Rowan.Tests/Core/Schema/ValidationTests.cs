namespace Rowan.Tests.Core.Schema;

public sealed class ValidationTests
{
    private const string Ddl = """
        create table good (id integer primary key, name text not null, note text, made integer not null default 0);
        create table bad (code integer primary key, id integer not null, age text not null, size integer, title text not null, owner text not null, price numeric(10,2) not null);
        create view summary as select id, name from good;
        """;

    [Theory, Engines]
    public async Task A_model_that_fits_has_no_mismatch(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Ddl, o => o.UseModel(m =>
        {
            m.Entity<Row>().HasKey(r => r.Id);
            m.Entity<Good>();
            m.Entity<Summary>();
        }));

        Assert.Empty(await store.Db.ValidateModelAsync());
        Assert.Empty(store.Statements);
    }

    [Theory, Engines(false), Engines(true)]
    public async Task Every_mismatch_is_reported_at_once(Engine engine, bool infer)
    {
        await using var store = await TestDatabase.Create(engine, Ddl, o => (infer ? o.InferModelFromSchema() : o).UseModel(m => m.Entity<Bad>().HasKey(b => b.Id)));

        var found = store.Db.ValidateModel([typeof(Goof), typeof(Good), typeof(Unbuildable)]);

        (MismatchKind, Type, string?)[] expected =
        [
            (MismatchKind.MissingTable, typeof(Goof), null),
            (infer ? MismatchKind.MissingTable : MismatchKind.Mapping, typeof(Unbuildable), null),
            (MismatchKind.MissingColumn, typeof(Bad), "Ownre"),
            (MismatchKind.Type, typeof(Bad), "Age"),
            (MismatchKind.Type, typeof(Bad), "Price"),
            (MismatchKind.Nullability, typeof(Bad), "Size"),
            (MismatchKind.Nullability, typeof(Bad), "Title"),
            (MismatchKind.Key, typeof(Bad), "Id"),
            (MismatchKind.UnfilledColumn, typeof(Bad), null),
        ];
        Assert.Equal(expected.Select(e => e.ToString()).Order(), found.Select(m => (m.Kind, m.Entity, m.Member).ToString()).Order());
        Assert.Contains("nearest is 'good'", found.Single(m => m.Entity == typeof(Goof)).Message);
        Assert.Contains("'owner'", found.Single(m => m.Kind == MismatchKind.UnfilledColumn).Message);
    }

    [Theory, Engines]
    public async Task Classes_used_so_far_are_checked_against_the_schema_as_it_is_now(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Ddl);
        Assert.Empty(store.Db.Set<Good>().ToList());

        await store.Execute("alter table good drop column note");

        Assert.Equal("Note", Assert.Single(await store.Db.ValidateModelAsync()).Member);
    }

    [Theory, Engines]
    public async Task A_class_with_no_key_is_reported_where_its_table_has_one_and_it_may_be_written(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Ddl);

        Assert.Equal(MismatchKind.Key, Assert.Single(Validate(_ => { })).Kind);
        Assert.Empty(Validate(e => e.HasNoKey()));
        Assert.Empty(Validate(e => e.ReadOnly()));

        IEnumerable<ModelMismatch> Validate(Action<EntityBuilder<Unkeyed>> map) =>
            store.Open(o => o.UseModel(m => map(m.Entity<Unkeyed>().ToTable("good")))).ValidateModel().Where(m => m.Kind != MismatchKind.UnfilledColumn);
    }

    private record Row(int Id);

    private sealed record Good(int Id, string Name, string? Note) : Row(Id);

    private sealed record Summary(int Id, string Name);

    private sealed record Bad(int Code, int Id, int Age, int Size, string? Title, string Ownre, int Price);

    private sealed record Goof(int Id);

    private sealed record Unkeyed(string Name);

    private sealed class Unbuildable(int seed)
    {
        public int Id { get; set; } = seed;
    }
}
