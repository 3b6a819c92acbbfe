using Rowan.Tests.Core.Writes;
using static Rowan.Tests.Core.Writes.Press;
using Author = Rowan.Tests.Core.Writes.Author;
using Book = Rowan.Tests.Core.Writes.Book;
using BookTag = Rowan.Tests.Core.Writes.BookTag;
using Employee = Rowan.Tests.Core.Writes.Employee;
using Tag = Rowan.Tests.Core.Writes.Tag;

namespace Rowan.Tests.Linq.Writes;

public sealed class SetWriteTests
{
    private const string Titles = "select title from book order by id";

    private enum Level { Low, High }

    [Theory, Engines]
    public async Task An_update_sets_values_and_expressions_in_one_plain_statement(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        var authors = store.Db.Set<Author>();

        Assert.Equal(1, await authors.Where(a => a.Age > 35).ExecuteUpdateAsync(u => u.Set(a => a.Active, false).Set(a => a.Age, a => a.Age + 1).Set(a => a.Name, a => a.Login + a.Age)));
        Assert.DoesNotContain("SELECT", Assert.Single(store.Statements));
        foreach (var draft in new[] { "x", null, "y" }) authors.Where(a => a.Id == 1).ExecuteUpdate(u => u.Set(a => a.Draft, draft).Set(a => a.Tags, ["t"]).Set(a => a.Name, null));

        Assert.Equal(",30,1,y; bob40,41,0,", await store.Rows("select name, age, active, draft from author order by id"));
        Assert.Equal(2, store.Statements.Distinct().Count());
        Assert.Equal(["t"], store.Db.Find<Author>(1)!.Tags);
    }

    [Theory, Engines]
    public async Task A_write_with_no_filter_is_refused_unless_it_says_all_rows(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        var (tags, label) = (store.Db.Set<Tag>(), (string?)null);
        IQueryable<Tag>[] unfiltered =
        [
            tags, tags.OrderBy(t => t.Id), tags.Distinct(), tags.Where(t => true), tags.Where(Clause.All<Tag>([])), tags.Where(!Clause.Any<Tag>([])),
            tags.Where(t => label == null || t.Label == label), tags.Where(t => t.Id == 1).Union(tags), tags.WithSql($"order by id"), tags.Include(t => t.Books),
        ];

        Assert.All(unfiltered, query => Assert.Throws<UnfilteredWriteException>(() => query.ExecuteDelete()));
        Assert.All(unfiltered, query => Assert.Throws<UnfilteredWriteException>(() => query.ExecuteUpdate(u => u.Set(t => t.Label, "x"))));
        Assert.Empty(store.Statements);
        Assert.Equal(0, tags.Where(Clause.Any<Tag>([])).ExecuteDelete());
        Assert.Equal(2, tags.AllRows().OrderBy(t => t.Id).ExecuteUpdate(u => u.Set(t => t.Label, t => t.Label + "!")));
        Assert.Equal(1, await store.Db.Set<BookTag>().AllRows().ExecuteDeleteAsync());
    }

    [Theory, Engines]
    public async Task Any_query_of_one_class_can_be_written(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await store.Execute("delete from book_tag");
        Func<DataContext, IQueryable<Book>>[] queries =
        [
            db => db.Set<Book>().Where(b => b.Author!.Name == "Ann" && b.Id > 1),
            db => db.Set<Book>().Where(b => b.Editor == null || b.Editor.Age > 35),
            db => db.Set<Book>().Where(b => db.Set<Book>().Count(other => other.AuthorId == b.AuthorId) > 1),
            db => db.Set<Book>().OrderByDescending(b => b.Title).Skip(1).Take(1),
            db => db.Set<Book>().OrderBy(b => b.Id).Take(2).Where(b => b.Id > 1),
            db => db.Set<Book>().WhereSql($"author_id = {1}"),
            db => db.Set<Book>().WhereSql($"id > {1}").Where(b => b.Author!.Age < 35),
            db => db.Set<Book>().WithSql($"order by id desc limit {1}"),
            db => db.Query<Book>($"select * from book where id <> {2}"),
            db => db.Set<Author>().Where(a => a.Id == 1).SelectMany(a => a.Books).Distinct(),
            db => db.Set<Book>().RelatedTo(db.Set<Author>().Where(a => a.Age > 35), (b, a) => b.EditorId == a.Id),
            db => db.Set<Book>().Where(b => b.Id == 1).Union(db.Set<Book>().Where(b => b.Id == 3)),
        ];

        foreach (var query in queries)
        {
            await using var work = store.Db.BeginWork();
            await using var undone = await work.BeginTransactionAsync();
            var expected = query(work).Select(b => b.Id).ToList().Order().ToList();
            var ids = work.Set<Book>().OrderBy(b => b.Id);

            Assert.Equal(expected.Count, query(work).ExecuteUpdate(u => u.Set(b => b.Title, b => b.Title + "!")));
            Assert.Equal(expected, ids.Where(b => b.Title.EndsWith("!")).Select(b => b.Id));
            Assert.Equal(expected.Count, query(work).ExecuteDelete());
            Assert.Equal(Enumerable.Range(1, 3).Except(expected), ids.Select(b => b.Id));
        }
    }

    [Theory, Engines]
    public async Task The_far_end_of_a_navigation_and_a_composite_key_can_be_written(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        Assert.Equal(1, store.Db.Set<Book>().Where(b => b.Id < 3).Select(b => b.Editor!).ExecuteUpdate(u => u.Set(a => a.Name, "editor")));
        Assert.Equal(1, store.Db.Set<BookTag>().OrderBy(l => l.Rank).Take(5).ExecuteDelete());
        Assert.Equal("Ann; editor", await store.Rows("select name from author order by id"));
    }

    [Theory, Engines]
    public async Task A_page_of_a_keyless_table_touches_only_its_own_rows(Engine engine)
    {
        await using var store = await Open(engine, "insert into log values ('a', 1), ('a', 1), ('a', 1), ('b', 2);");
        var logs = store.Db.Set<Log>();

        Assert.Equal(2, logs.OrderBy(l => l.Level).Take(2).ExecuteDelete());
        Assert.Equal(1, logs.Where(l => l.Level == 2).ExecuteUpdate(u => u.Set(l => l.Message, "c")));

        Assert.Equal("a; c", await store.Rows("select message from log order by 1"));
        Assert.Contains("has no key", Assert.Throws<QueryTranslationException>(() => logs.Take(2).Where(l => l.Level > 0).ExecuteDelete()).Message);
    }

    [Theory, Engines]
    public async Task Values_may_follow_navigations_and_always_see_the_rows_as_they_were(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await store.Execute("insert into employee (name, manager_id) values ('a', null), ('b', 1), ('c', 2)");
        var db = store.Db;

        db.Set<Book>().AllRows().ExecuteUpdate(u => u.Set(b => b.Title, b => b.Author!.Login + b.Author.Books.Count).Set(b => b.Editor, b => b.Author));
        db.Set<Book>().Where(b => b.Id == 3).ExecuteUpdate(u => u.Set(b => b.Author, new Author { Id = 1 }));
        db.Set<Employee>().AllRows().ExecuteUpdate(u => u.Set(e => e.Name, e => e.Manager!.Name + e.Name));

        Assert.Equal("ann2,1,1; ann2,1,1; bob1,1,2", await store.Rows("select title, author_id, editor_id from book order by id"));
        Assert.Equal("a; ab; bc", await store.Rows("select name from employee order by id"));
    }

    [Theory, Engines]
    public async Task Converters_tokens_and_narrow_members_hold(Engine engine)
    {
        await using var store = await Open(engine, "create table gauge (id KEY, level text, was text, rank integer, small smallint, version integer); insert into gauge (level, was, rank, small, version) values ('Low', 'Low', 0, 1, 1);",
            model => model.Entity<Gauge>().Property(g => g.Version).IsConcurrencyToken());
        var gauges = store.Db.Set<Gauge>().AllRows();

        gauges.ExecuteUpdate(u => u.Set(g => g.Level, Level.High).Set(g => g.Small, 5));
        gauges.ExecuteUpdate(u => u.Set(g => g.Level, g => g.Small > 9 ? Level.High : Level.Low).Set(g => g.Was, g => g.Level).Set(g => g.Rank, g => g.Level).Set(g => g.Small, g => g.Small + 1));

        Assert.Equal("Low,High,1,6,3", await store.Rows("select level, was, rank, small, version from gauge"));
        Assert.Throws<ValueConversionException>(() => gauges.ExecuteUpdate(u => u.Set(g => g.Small, 1.5)));
        Assert.Throws<ValueConversionException>(() => gauges.ExecuteUpdate(u => u.Set(g => g.Small, 100_000)));
        Assert.Throws<QueryTranslationException>(() => gauges.ExecuteUpdate(u => u.Set(g => g.Level, g => g.Rank)));
    }

    [Theory, Engines]
    public async Task What_cannot_be_written_is_explained_before_anything_is_sent(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        var ann = store.Db.Set<Author>().Where(a => a.Id == 1);

        Assert.Contains("rows of a mapped class", Assert.Throws<QueryTranslationException>(() => ann.Select(a => a.Name).ExecuteDelete()).Message);
        Assert.Contains("only the database writes", Assert.Throws<QueryTranslationException>(() => ann.ExecuteUpdate(u => u.Set(a => a.Created, 1))).Message);
        Assert.Contains("only a mapped member", Assert.Throws<QueryTranslationException>(() => ann.ExecuteUpdate(u => u.Set(a => a.Login.Length, 1))).Message);
        Assert.Throws<QueryTranslationException>(() => ann.ExecuteUpdate(u => u.Set(a => a.Age, a => a.Login.GetHashCode())));
        Assert.Throws<ArgumentException>(() => ann.ExecuteUpdate(_ => { }));
        Assert.Contains("ExecuteDelete", Assert.Throws<ArgumentException>(() => store.Db.Delete(ann)).Message);
        Assert.Empty(store.Statements);
    }

    [Theory, Engines]
    public async Task Callers_that_race_for_a_page_never_both_claim_a_row(Engine engine)
    {
        await using var store = await Open(engine);
        store.Db.InsertMany(Enumerable.Range(0, 40).Select(i => new Account { Owner = $"o{i}" }));
        var next = store.Db.Set<Account>().Where(a => a.Balance == 0).OrderBy(a => a.Id).Take(1);

        var claims = await Task.WhenAll(Enumerable.Range(0, 40).Select(_ => Task.Run(() => next.ExecuteUpdateAsync(u => u.Set(a => a.Balance, a => a.Balance + 1)))));

        Assert.Equal($"1,{claims.Sum()}", await store.Rows("select max(balance), sum(balance) from account"));
    }

    [Theory, Engines]
    public async Task A_unit_of_work_reads_its_own_set_write(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var ann = work.Find<Author>(1)!;
        work.Set<Author>().AllRows().ExecuteUpdate(u => u.Set(a => a.Age, 1));

        Assert.Same(ann, work.Find<Author>(1));
        Assert.Equal((1, false), (ann.Age, work.IsDirty(ann)));
    }

    [Theory, Engines]
    public async Task Raw_sql_takes_its_values_as_parameters(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        var title = "'; drop table book; --";

        Assert.Equal(2, await store.Db.ExecuteAsync($"update book set title = {title}, editor_id = {null} where author_id = {1}"));
        Assert.Equal(1, store.Db.ExecuteRaw("delete from book where id = {0}", 3));

        Assert.Equal($"{title}; {title}", await store.Rows(Titles));
        Assert.Throws<ConstraintViolationException>(() => store.Db.Execute($"delete from tag"));
    }

    private sealed record Gauge(int Id, Level Level, Level Was, Level Rank, short Small, int Version);
}
