using System.ComponentModel.DataAnnotations.Schema;

namespace Rowan.Tests.Core;

/// <summary>The errors that a new user meets first must lead to the cause.</summary>
public sealed class FirstMistakeTests
{
    private const string Ddl = "create table part (id integer primary key, name text not null, labels text[] not null)";

    [Theory, Engines]
    public async Task A_database_with_no_tables_points_at_the_connection_string(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, "select 1");
        Assert.Contains("check the connection string", Assert.Throws<MappingException>(() => store.Db.Set<Part>().Count()).Message);
    }

    [Theory, Engines]
    public async Task Mapping_attributes_are_said_to_be_unread(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Ddl, o => o.UseModel(m => m.Entity<Spare>().ToTable("part")));
        Assert.Contains("does not read [Table]", Assert.Throws<MappingException>(() => store.Db.Set<Piece>().Count()).Message);
        Assert.Contains("does not read [Column]", Assert.Throws<MappingException>(() => store.Db.Set<Spare>().Count()).Message);
    }

    [Theory, Engines]
    public async Task A_document_that_lacks_AsJson_is_named_and_not_only_the_list_inside_it(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Ddl);
        Assert.Contains("If Spec is itself a value", Assert.Throws<MappingException>(() => store.Db.Set<Machine>().Count()).Message);
    }

    [Theory, Engines]
    public async Task A_refusal_gives_advice_that_can_be_followed(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Ddl);
        var parts = store.Db.Set<Part>();
        Assert.Contains("Write its formula", Assert.Throws<QueryTranslationException>(() => parts.Count(p => p.IsNamed)).Message);

        var unsortable = Assert.Throws<QueryTranslationException>(() => parts.OrderBy(p => p.Labels).Select(p => new { p.Id }).ToList());
        Assert.Contains("has no order", unsortable.Message);
        Assert.Contains("Select(p => new (Id = p.Id))", unsortable.Message);

        var named = Assert.Throws<ArgumentException>(() => store.Db.ExecuteRaw("delete from part where id = @id", new { id = 1 }));
        Assert.Contains("{ id }", named.Message);
        Assert.Contains("no named parameters", named.Message);
    }

    public sealed record Part(int Id, string Name, List<string> Labels)
    {
        public bool IsNamed => Name.Length > 0;
    }

    [Table("part")]
    public sealed record Piece(int Id);

    public sealed record Spare(int Id, [property: Column("name")] string Title);

    public sealed record Machine(int Id, Spec Spec);

    public sealed record Spec(List<Sensor> Sensors);

    public sealed record Sensor(string Kind);
}
