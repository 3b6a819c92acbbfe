using Rowan.Tests.Core.Mapping;

namespace Rowan.Tests.Core.Materialization;

public sealed class EntityReaderTests
{
    private const string Ddl = "create table item (id integer primary key, name text, size integer); insert into item values (1, 'pen', 3), (2, null, null)";

    [Theory, Engines]
    public async Task Every_way_to_set_a_member_is_read(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Ddl, o => o.UseModel(m => m.Entity<IItem>().ToTable("item")));

        Check<Positional>();
        Check<Required>();
        Check<PrivateSetters>();
        Check<GetOnly>();
        Check<Captured>();
        Check<Mixed>();
        Check<Fields>();

        void Check<T>() where T : class, IItem => Assert.Equal(["1 pen 3", "2  "], store.Db.Set<T>().AsEnumerable().Select(item => item.Show()).Order());
    }

    [Theory, Engines]
    public async Task Null_for_a_member_that_cannot_hold_it_names_table_column_and_member(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Ddl, o => o.UseModel(m => m.Entity<IItem>().ToTable("item")));

        Models.Mentions(Assert.Throws<ValueConversionException>(() => store.Db.Set<StrictSize>().ToList()), "StrictSize.Size", "'size'", "'item'");
        Models.Mentions(Assert.Throws<ValueConversionException>(() => store.Db.Set<StrictName>().ToList()), "StrictName.Name", "'name'", "'item'");
        Models.Mentions(Assert.Throws<ValueConversionException>(() => store.Db.Set<StrictSize>().Select(s => new { s.Id, s.Size }).ToList()), "StrictSize.Size");
    }

    [Theory, Engines]
    public async Task An_exception_from_the_class_itself_is_not_blamed_on_a_column(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Ddl, o => o.UseModel(m => m.Entity<IItem>().ToTable("item")));

        Assert.Equal("mine", Assert.Throws<FormatException>(() => store.Db.Set<Fussy>().ToList()).Message);
    }

    [Theory, Engines]
    public async Task A_missing_table_or_column_names_who_asked_and_the_nearest_and_is_found_once_it_is_there(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Ddl, o => o.UseModel(m => m.Entity<Typos>().ToTable("item")));

        Models.Mentions(Assert.Throws<MappingException>(() => store.Db.Set<Items>().ToList()), "Items", "'items'", "nearest is 'item'");
        Models.Mentions(Assert.Throws<MappingException>(() => store.Db.Set<Typos>().ToList()), "Typos.Nmae", "nearest is 'name'", "Typos.Sise", "nearest is 'size'");

        await store.Execute("create table items (id integer primary key)");
        Assert.Empty(store.Db.Set<Items>().ToList());
    }

    [Theory, Engines]
    public async Task A_name_in_another_case_is_found_only_where_the_engine_finds_it(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Ddl, o => o.UseModel(m => m.UseNaming(Naming.AsIs).Entity<Positional>().ToTable("item")));

        if (engine == Engine.Sqlite) Assert.Equal(2, store.Db.Set<Positional>().ToList().Count);
        else Models.Mentions(Assert.Throws<MappingException>(() => store.Db.Set<Positional>().ToList()), "Positional.Id", "nearest is 'id'");
    }

    [Theory, Engines]
    public async Task A_member_of_a_type_that_no_engine_stores_is_refused_with_the_ways_out(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, Ddl, o => o.UseModel(m => m.Entity<Unstorable>().ToTable("item")));

        Models.Mentions(Assert.Throws<MappingException>(() => store.Db.Set<Unstorable>().ToList()), "Unstorable.Name", "Uri", "Coerce");
    }

    private interface IItem
    {
        string Show() => "";
    }

    private sealed record Positional(int Id, string? Name, int? Size) : IItem
    {
        public string Show() => $"{Id} {Name} {Size}";
    }

    private sealed class Required : IItem
    {
        public required int Id { get; init; }
        public required string? Name { get; init; }
        public int? Size { get; init; } = 9;

        public string Show() => $"{Id} {Name} {Size}";
    }

    private class Base
    {
        public int Id { get; private set; }
        public virtual string? Name { get; protected set; }
    }

    private sealed class PrivateSetters : Base, IItem
    {
        private PrivateSetters() { }

        public override string? Name => base.Name;
        public int? Size { get; private set; }

        public string Show() => $"{Id} {Name} {Size}";
    }

    private sealed class GetOnly : IItem
    {
        public GetOnly() { }

        public GetOnly(int id, string? name, int? size) => (Id, Name, Size) = (id, name, size);

        public int Id { get; }
        public string? Name { get; }
        public int? Size { get; }

        public string Show() => $"{Id} {Name} {Size}";
    }

    private sealed class Captured(int id, string? name, int? size) : IItem
    {
        public int Id => id;
        public string? Name => name;
        public int? Size => size;

        public string Show() => $"{Id} {Name} {Size}";
    }

    private sealed class Mixed(int id, string gap = " ") : IItem
    {
        public int Id { get; } = id;
        public string? Name { get; set; }
        public int? Size { get; init; }

        public string Show() => $"{Id}{gap}{Name}{gap}{Size}";
    }

    private sealed class Fields : IItem
    {
        public int Id = -1;
        public string? Name = "unset";
        public int? Size = -1;

        public string Show() => $"{Id} {Name} {Size}";
    }

    private sealed class Fussy : IItem
    {
        public int Id { get; set => field = value < 0 ? value : throw new FormatException("mine"); }
    }

    private sealed record StrictSize(int Id, int Size) : IItem;

    private sealed record StrictName(int Id, string Name) : IItem;

    private sealed record Items(int Id);

    private sealed record Typos(int Id, string? Nmae, int? Sise);

    private sealed record Unstorable(int Id, Uri? Name);
}
