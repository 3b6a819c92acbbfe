namespace Rowan.Tests.Core.Writes;

public sealed class OneToOneTests
{
    private const string Desks = "select name, clerk_id from desk order by id";
    private const string Badges = "select name, clerk_id from badge order by id";
    private const string Files = "select clerk_id, name from file order by 1";

    [Theory, Engines]
    public async Task A_new_pair_is_inserted_from_either_side(Engine engine)
    {
        await using var store = await Open(engine);
        await using var work = store.Db.BeginWork();
        var (clerk, desk) = (new Clerk { Badge = new() { Name = "c" }, File = new() { Name = "c" } }, new Desk { Name = "c", Clerk = new() });
        work.AddRange<object>(clerk, desk);

        Assert.Equal(5, work.SaveChanges());
        store.Db.Insert(new Desk { Name = "d", Clerk = store.Db.Insert(new Clerk()) });

        Assert.Equal((clerk, desk), (clerk.Badge.Clerk, desk.Clerk.Desk));
        Assert.Equal("a,1; b,2; c,4; d,5", await store.Rows(Desks));
        Assert.Equal("1,a; 2,b; 3,c", await store.Rows(Files));
        Assert.Equal(0, work.SaveChanges());
    }

    [Theory, Engines(true), Engines(false)]
    public async Task A_replaced_child_loses_its_key_or_is_deleted(Engine engine, bool fromParent)
    {
        await using var store = await Open(engine);
        await using var work = store.Db.BeginWork();
        var clerk = Load(work)[0];
        var (oldDesk, desk, badge, file) = (clerk.Desk!, new Desk { Name = "c" }, new Badge { Name = "c" }, new File { Name = "c" });
        if (fromParent) (clerk.Desk, clerk.Badge, clerk.File) = (desk, badge, file);
        else (desk.Clerk, badge.Clerk, file.Clerk) = (clerk, clerk, clerk);
        if (!fromParent) work.AddRange<object>(desk, badge, file);

        Assert.Equal(6, work.SaveChanges());

        Assert.Equal(("a,; b,2; c,1", "b,2; c,1", "1,c; 2,b"), (await store.Rows(Desks), await store.Rows(Badges), await store.Rows(Files)));
        Assert.Equal((desk, badge, file, clerk, null), (clerk.Desk, clerk.Badge, clerk.File, desk.Clerk, oldDesk.Clerk));
        Assert.Equal(0, work.SaveChanges());
    }

    [Theory, Engines]
    public async Task A_child_is_taken_away_from_either_side(Engine engine)
    {
        await using var store = await Open(engine);
        await using var work = store.Db.BeginWork();
        var clerks = Load(work);
        (clerks[0].Desk, clerks[0].Badge, clerks[1].Desk!.Clerk) = (null, null, null);
        work.Remove(clerks[1].Badge!);

        Assert.Equal(4, work.SaveChanges());

        Assert.Equal(("a,; b,", ""), (await store.Rows(Desks), await store.Rows(Badges)));
        Assert.Equal((null, null), (clerks[1].Desk, clerks[1].Badge));
        Assert.Equal(0, work.SaveChanges());
    }

    [Theory, Engines(true), Engines(false)]
    public async Task A_child_moves_into_the_place_of_another(Engine engine, bool fromParent)
    {
        await using var store = await Open(engine);
        await using var work = store.Db.BeginWork();
        var clerks = Load(work);
        var desk = clerks[0].Desk!;
        if (fromParent) (clerks[1].Desk, clerks[1].Badge) = (desk, clerks[0].Badge);
        else (desk.Clerk, clerks[0].Badge!.Clerk) = (clerks[1], clerks[1]);

        work.SaveChanges();

        Assert.Equal(("a,2; b,", "a,2"), (await store.Rows(Desks), await store.Rows(Badges)));
        Assert.Equal((null, desk, clerks[1]), (clerks[0].Desk, clerks[1].Desk, desk.Clerk));
        Assert.Equal(0, work.SaveChanges());
    }

    [Theory, Engines(true), Engines(false)]
    public async Task Two_parents_swap_their_children(Engine engine, bool fromParent)
    {
        await using var store = await Open(engine);
        await using var work = store.Db.BeginWork();
        var clerks = Load(work);
        var (a, b) = (clerks[0].Desk!, clerks[1].Desk!);
        if (fromParent) (clerks[0].Desk, clerks[1].Desk) = (b, a);
        else (a.Clerk, b.Clerk) = (b.Clerk, a.Clerk);

        Assert.Equal(2, work.SaveChanges());

        Assert.Equal("a,2; b,1", await store.Rows(Desks));
        Assert.Equal((b, a, clerks[1]), (clerks[0].Desk, clerks[1].Desk, a.Clerk));
    }

    private static List<Clerk> Load(UnitOfWork work) => work.Set<Clerk>().Include(c => c.Desk).Include(c => c.Badge).Include(c => c.File).OrderBy(c => c.Id).ToList();

    private static Task<TestDatabase> Open(Engine engine) => Press.Open(
        engine,
        """
        create table clerk (id KEY, age integer not null);
        create table desk (id KEY, name text not null, clerk_id integer unique references clerk (id));
        create table badge (id KEY, name text not null, clerk_id integer not null unique references clerk (id));
        create table file (clerk_id integer primary key references clerk (id), name text not null);
        insert into clerk (age) values (1), (2);
        insert into desk (name, clerk_id) values ('a', 1), ('b', 2);
        insert into badge (name, clerk_id) values ('a', 1), ('b', 2);
        insert into file (name, clerk_id) values ('a', 1), ('b', 2);
        """,
        model => model.Entity<File>().HasKey(f => f.ClerkId));

    private sealed class Clerk
    {
        public int Id { get; set; }
        public int Age { get; set; }
        public Desk? Desk { get; set; }
        public Badge? Badge { get; set; }
        public File? File { get; set; }
    }

    private sealed class Desk
    {
        public int Id { get; set; }
        public string Name { get; set; } = "";
        public int? ClerkId { get; set; }
        public Clerk? Clerk { get; set; }
    }

    private sealed class Badge
    {
        public int Id { get; set; }
        public string Name { get; set; } = "";
        public int ClerkId { get; set; }
        public Clerk? Clerk { get; set; }
    }

    private sealed class File
    {
        public int ClerkId { get; set; }
        public string Name { get; set; } = "";
        public Clerk? Clerk { get; set; }
    }
}
