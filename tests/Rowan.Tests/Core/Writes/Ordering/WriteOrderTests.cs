using static Rowan.Tests.Core.Writes.Press;

namespace Rowan.Tests.Core.Writes;

public sealed class WriteOrderTests
{
    private const string Seats = "select id, place, code from seat order by id";

    [Theory, Engines]
    public async Task A_row_takes_a_unique_value_after_another_has_given_it_up(Engine engine)
    {
        await using var store = await OpenSeats(engine);
        await using var work = store.Db.BeginWork();
        foreach (var seat in work.Set<Seat>().OrderBy(s => s.Id)) seat.Place++;
        work.Add(new Seat { Place = 1 });

        Assert.Equal(4, work.SaveChanges());

        Assert.Equal("1,2,a; 2,3,b; 3,4,c; 4,1,", await store.Rows(Seats));
    }

    [Theory, Engines]
    public async Task Unique_values_that_may_be_null_can_be_swapped_and_tokens_advance_once(Engine engine)
    {
        await using var store = await OpenSeats(engine);
        await using var work = store.Db.BeginWork();
        var seats = work.Set<Seat>().OrderBy(s => s.Id).ToList();
        (seats[0].Code, seats[1].Code, seats[2].Code) = ("b", "c", "a");

        Assert.Equal(3, work.SaveChanges());

        Assert.Equal("1,1,b; 2,2,c; 3,3,a", await store.Rows(Seats));
        Assert.Equal("1", await store.Rows("select distinct version from seat"));
    }

    [Theory, Engines]
    public async Task A_swap_of_values_that_cannot_be_null_is_left_to_the_constraint(Engine engine)
    {
        await using var store = await OpenSeats(engine);
        await using var work = store.Db.BeginWork();
        var seats = work.Set<Seat>().OrderBy(s => s.Id).ToList();
        (seats[0].Place, seats[1].Place) = (2, 1);

        Assert.Equal(ConstraintKind.Unique, Assert.Throws<ConstraintViolationException>(() => work.SaveChanges()).Kind);

        Assert.Equal("1,1,a; 2,2,b; 3,3,c", await store.Rows(Seats));
        if (engine == Engine.Sqlite) return;
        await store.Execute("alter table seat drop constraint seat_place_key, add unique (place) deferrable initially deferred");
        Assert.Equal(2, work.SaveChanges());
    }

    [Theory, Engines]
    public async Task A_parent_is_replaced_by_one_of_the_same_name_that_takes_its_children(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        work.Remove(work.Find<Book>(3)!);
        work.Remove(work.Find<Author>(2)!);
        work.Find<Book>(1)!.Editor = new() { Login = "bob", Name = "New" };

        Assert.Equal(4, work.SaveChanges());

        Assert.Equal("New", await store.Rows("select name from author join book on editor_id = author.id"));
    }

    [Theory, Engines]
    public async Task Rows_that_refer_to_each_other_or_to_themselves_are_inserted_and_removed_together(Engine engine)
    {
        await using var store = await Open(engine);
        await using var work = store.Db.BeginWork();
        var (ann, boss) = (new Employee(), new Employee());
        (ann.Manager, boss.Manager) = (new() { Manager = ann }, boss);
        work.AddRange(ann, boss);
        Assert.Equal(3, work.SaveChanges());

        work.RemoveRange(ann, ann.Manager, boss);

        Assert.Equal(3, work.SaveChanges());
        Assert.Empty(work.Set<Employee>());
    }

    [Theory, Engines]
    public async Task A_grandchild_is_deleted_before_a_cascade_can_take_it(Engine engine)
    {
        await using var store = await Open(engine, "create table page (id KEY, book_id integer not null references book (id) on delete cascade);");
        var author = store.Db.Insert(new Author());
        var page = store.Db.Insert(new Page { Book = store.Db.Insert(new Book { Author = author }) });
        await using var work = store.Db.BeginWork();
        work.RemoveRange<object>(author, page);

        Assert.Equal(2, work.SaveChanges());
    }

    private static Task<TestDatabase> OpenSeats(Engine engine) => Open(
        engine,
        """
        create table seat (id KEY, place integer not null unique, code text unique, version integer not null default 0);
        insert into seat (place, code) values (1, 'a'), (2, 'b'), (3, 'c');
        """,
        model => model.Entity<Seat>().Property(s => s.Version).IsConcurrencyToken());

    private sealed class Page
    {
        public int Id { get; set; }
        public Book? Book { get; set; }
    }

    private sealed class Seat
    {
        public int Id { get; set; }
        public int Place { get; set; }
        public string? Code { get; set; }
        public int Version { get; set; }
    }
}
