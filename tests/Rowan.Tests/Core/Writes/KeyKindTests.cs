namespace Rowan.Tests.Core.Writes;

/// <summary>Immutable records with each kind of key, on every path that writes.</summary>
public sealed class KeyKindTests
{
    [Theory, Engines]
    public Task A_typed_key_that_the_database_generates(Engine engine) => EveryPath(engine, "id KEY", _ => default(Number), isGenerated: true);

    [Theory, Engines]
    public Task A_typed_key_that_is_a_class(Engine engine) => EveryPath(engine, "id KEY", _ => (Serial)null!, isGenerated: true);

    [Theory, Engines]
    public Task A_guid(Engine engine) => EveryPath(engine, "id uuid primary key", _ => Guid.Empty, isGenerated: true);

    [Theory, Engines]
    public Task A_typed_guid(Engine engine) => EveryPath(engine, "id uuid primary key", _ => default(Handle), isGenerated: true);

    [Theory, Engines]
    public Task A_typed_text(Engine engine) => EveryPath(engine, "id text primary key", n => new Code($"k{n}"), isGenerated: false);

    [Theory, Engines]
    public Task An_enum_by_name(Engine engine) => EveryPath(engine, "id text primary key", n => (ConsoleColor)n, isGenerated: false);

    [Theory, Engines]
    public Task Bytes(Engine engine) => EveryPath(engine, $"id {engine.Pick("blob", "bytea")} primary key", n => new[] { (byte)n }, isGenerated: false);

    [Theory, Engines]
    public Task A_date(Engine engine) => EveryPath(engine, "id date primary key", n => new DateOnly(2024, 1, n), isGenerated: false);

    [Theory, Engines]
    public async Task A_composite_key_that_holds_the_parents(Engine engine)
    {
        await using var store = await Press.Open(
            engine,
            """
            create table bill (id uuid primary key);
            create table line (bill_id uuid references bill (id), number integer, text text not null, primary key (bill_id, number));
            """,
            model => Map(model).Entity<Line>().HasKey(l => new { l.BillId, l.Number }));
        var bill = new Bill(default, [new(default, 0, "a"), new(default, 1, "b")]);
        store.Db.Transaction(first => first.Add(bill));
        store.Db.Insert(new Line(bill.Id, 2, "c"));
        store.Db.Save(new Line(bill.Id, 3, "d"));
        store.Db.Upsert(new Line(bill.Id, 1, "B"));
        store.Db.BulkInsert([new Line(bill.Id, 4, "e")]);
        store.Db.Delete(new Line(bill.Id, 2, ""));

        await using var work = store.Db.BeginWork();
        var loaded = work.Set<Bill>().Include(b => b.Lines.OrderBy(l => l.Number)).Single();
        loaded.Lines[2] = loaded.Lines[2] with { Text = "D" };
        work.SaveChanges();

        Assert.Equal("0,a; 1,B; 3,D; 4,e", await store.Rows("select number, text from line order by 1"));
    }

    private static async Task EveryPath<TKey>(Engine engine, string key, Func<int, TKey> newKey, bool isGenerated)
    {
        var type = key.EndsWith("KEY") ? "integer" : key.Split(' ')[1];
        await using var store = await Press.Open(
            engine,
            $"create table item ({key}, name text not null); create table part (id KEY, item_id {type} not null references item (id) on delete cascade);",
            model => Map(model));
        var (db, count) = (store.Db, 0);

        var a = db.Insert(New("a"));
        db.Insert(new Part<TKey>(0, a.Id));
        var b = db.InsertMany([New("b"), New("c")])[0];
        var d = db.Save(New("d"));
        var e = db.Upsert(New("e"));
        Assert.Equal("f", db.GetOrCreate(i => i.Name == "f", () => New("f")).Name);
        db.BulkInsert([New("g")]);
        db.Update(a with { Name = "a2" });
        db.Save(b with { Name = "b2" });
        db.Upsert(d with { Name = "d2" });
        db.Delete(e);
        Assert.Equal("a2", db.Reload(a).Name);
        if (isGenerated) db.Delete(db.Copy(a));

        await using var work = db.BeginWork();
        var tracked = work.Set<Item<TKey>>().Include(i => i.Parts).Single(i => i.Name == "a2");
        Assert.Same(tracked, work.Find<Item<TKey>>(a.Id));
        tracked.Parts.Add(new(0, default!));
        work.Add(New("h") with { Parts = [new(0, default!)] });
        work.Remove(b);
        work.MarkDirty(d with { Name = "d3" });
        Assert.Equal(5, work.SaveChanges());

        Assert.Equal("a2; c; d3; f; g; h", await store.Rows("select name from item order by name"));
        Assert.Equal("a2; a2; h", await store.Rows("select name from item join part on item_id = item.id order by name"));
        Assert.Equal(0, work.SaveChanges());

        Item<TKey> New(string name) => new(newKey(++count), name, []);
    }

    private static ModelBuilder Map(ModelBuilder model) => model
        .Coerce<Number, int>(n => new(n), n => n.Value)
        .Coerce<Serial, int>(n => new(n), n => n.Value)
        .Coerce<Handle, Guid>(g => new(g), h => h.Value)
        .Coerce<Code, string>(s => new(s), c => c.Value);

    private readonly record struct Number(int Value);

    private sealed record Serial(int Value);

    private readonly record struct Handle(Guid Value);

    private sealed record Code(string Value);

    private sealed record Item<TKey>(TKey Id, string Name, List<Part<TKey>> Parts);

    private sealed record Part<TKey>(int Id, TKey ItemId);

    private sealed record Bill(Handle Id, List<Line> Lines);

    private sealed record Line(Handle BillId, int Number, string Text);
}
