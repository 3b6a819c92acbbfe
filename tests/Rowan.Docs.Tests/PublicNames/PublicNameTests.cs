using System.Data.Common;
using System.Reflection;
using System.Runtime.CompilerServices;
using Npgsql;
using Rowan;

namespace Outside;

/// <summary>The calls that programs were promised at the first release. They must compile as they stand, without a warning.</summary>
public sealed class PublicNameTests
{
    private static readonly Type[] PublicTypes =
        [.. new[] { typeof(Model), typeof(RowanDatabase), typeof(PostgreSqlOptions), typeof(SqliteOptionsExtensions) }.SelectMany(t => t.Assembly.ExportedTypes)];

    [Fact]
    public void Public_types_are_in_one_namespace_and_those_that_extend_others_say_so()
    {
        Assert.All(PublicTypes, type => Assert.Equal("Rowan", type.Namespace));
        Assert.All(PublicTypes, type => Assert.Equal(type.IsDefined(typeof(ExtensionAttribute)), type.Name.EndsWith("Extensions")));
    }

    [Fact]
    public void Every_async_method_returns_a_task_ends_in_an_optional_token_and_has_a_twin()
    {
        var methods = PublicTypes.SelectMany(type => type.GetMethods()).Where(m => m.Name.EndsWith("Async") && m.Name != "DisposeAsync");

        Assert.All(methods, method =>
        {
            Assert.True(method.ReturnType.IsAssignableTo(typeof(Task)));
            Assert.True(method.GetParameters()[^1] is { IsOptional: true } token && token.ParameterType == typeof(CancellationToken));
            Assert.Contains(new[] { method.DeclaringType!, typeof(Queryable), typeof(Enumerable) }, type => type.GetMember(method.Name[..^5]).Length > 0);
        });
    }

    [Theory, Engines]
    public async Task Opening(Engine engine)
    {
        await using var store = await Store.Open(engine);
        var (events, primary) = (new List<string>(), store.ConnectionString);
        Action<RowanOptions>[] ways = engine == Engine.Sqlite ? [o => o.UseSqlite(primary)] :
        [
            o => o.UsePostgreSql(primary),
            o => o.UsePostgreSql(() => new NpgsqlConnection(primary)),
            o => o.UsePostgreSql(primary, pg => pg.AddReplica(primary).AddReplica(primary)),
            o => o.UsePostgreSql(primary, pg => pg.BehindTransactionPooler()),
        ];

        foreach (var use in ways)
        {
            await using var db = RowanDatabase.Create(o =>
            {
                use(o);
                o.InferModelFromSchema();
                o.ReadOnly();
                o.OnStatement(e => events.Add($"{e.Sql} {e.Elapsed} {e.Server}"));
            });
            await using DbConnection raw = await db.OpenConnectionAsync();
            await using var transaction = await raw.BeginTransactionAsync();
            await using var work = db.BeginWork(raw, transaction);
            Assert.Equal(1, await work.Set<Line>().CountAsync());
        }

        Assert.Equal(ways.Length, events.Count);
    }

    [Fact]
    public async Task Mapping()
    {
        await using var db = RowanDatabase.Create(o => o.UseSqlite(":memory:").UseModel(model =>
        {
            model.UseNaming(Naming.AsIs);
            model.Entity<Line>().HasNoKey().ToTable("Lines").ReadOnly();
            model.Entity<Review>().Property(r => r.Id).UseSequence("review_seq").ValueGeneratedNever();
            model.Entity<Employee>().HasOne(e => e.Manager).WithMany();
            model.Entity<Desk>().HasOne(d => d.Clerk).WithOne(c => c.Desk);
        }));

        Assert.True(db.Model.Entity<Line>() is { Table: "Lines", Key: [], IsReadOnly: true });
        Assert.Equal(["Id", "ClerkId"], db.Model.Entity<Desk>().Columns.Select(c => c.Name));
    }

    [Theory, Engines]
    public async Task Reading(Engine engine)
    {
        await using var store = await Store.Open(engine);
        var (db, age, n, orderId, number) = (store.Db, 30, 2, 1, 2);
        var (books, authors) = (db.Set<Book>(), db.Set<Author>());

        IQueryable<Author> q = db.Set<Author>().Where(a => a.Active).OrderBy(a => a.Name).Skip(1).Take(10);
        Assert.Single(await q.ToListAsync());
        await foreach (var a in q.AsAsyncEnumerable()) Assert.Equal("Madge", a.Name);
        Assert.Null(await db.FindAsync<Author>(42));
        Assert.NotNull(await db.FindAsync<Line>([orderId, number]));
        Assert.StartsWith("SELECT", q.ToSql());

        var byName = db.Compile((DataContext d, string name) => d.Set<Author>().Where(a => a.Name == name));
        Assert.Single(await byName.ToListAsync(db, "Ann"));

        Clause<Author> young = Clause.Of<Author>(a => a.Age < 30), famous = Clause.Of<Author>(a => a.Level == Level.High);
        List<Clause<Author>> list = [young, famous];
        Assert.Single(db.Set<Author>().Where(young | !famous));
        Assert.Empty(db.Set<Author>().Where(Clause.All(list) & Clause.Any(list)));
        Assert.Equal(2, db.Set<Book>().Where(b => young.Matches(b.Author)).Count());
        Assert.Single(db.Set<Author>().Where(a => Sql.Like(a.Name, "Mad%") && Sql.ILike(a.Name, "mad%")));

        Assert.Equal(2, books.RelatedTo(authors).Count());
        Assert.Single(books.RelatedTo(authors, (b, a) => b.Editor == a.Login));
        Assert.Equal(2, books.Join(authors, (b, a) => new { b.Title, a.Name }).Count());
        Assert.Equal(2, books.LeftJoin(authors, (b, a) => b.Editor == a.Login, (b, a) => new { b, a }).Count());
        Assert.Equal(3, books.RightJoin(authors, (b, a) => new { b, a }).Count());
        Assert.Equal(3, books.FullJoin(authors, (b, a) => b.Editor == a.Login, (b, a) => new { b, a }).Count());
        var included = db.Set<Author>().Include(a => a.Books.OrderBy(b => b.Title).Take(3)).ThenInclude(b => b.Reviews);
        Assert.Single(included.First(a => a.Id == 1).Books[0].Reviews);
        var bookList = await books.ToListAsync();
        await db.LoadAsync(bookList, b => b.Author);
        Assert.All(bookList, book => Assert.Equal("Ann", book.Author?.Name));

        Assert.Single(db.Query<Author>($"select * from author where age > {age}").OrderBy(a => a.Name));
        Assert.Single(db.Set<Author>().WhereSql($"age % {n} = 0"));
        Assert.Single(db.Set<Author>().WithSql($"where age > {age} order by login limit 5"));
    }

    [Theory, Engines]
    public async Task Lambdas_go_on_from_a_lazy_reference_whether_or_not_it_may_be_null(Engine engine)
    {
        await using var store = await Store.Open(engine);
        var tracks = store.Db.Set<Track>().OrderBy(t => t.Id);

        var track = await tracks.Include(t => t.Album).ThenInclude(a => a.Tracks).Include(t => t.Single).ThenInclude(a => a.Sides).FirstAsync();

        Assert.Equal((2, 1), (track.Album.Value.Tracks.Count, track.Single.Value?.Sides.Count));
        Assert.Single(store.Statements);
        Assert.Equal(2, tracks.Where(t => t.Id == 2).Recurse(t => t.Original).Count());
        Assert.Equal(2, (await (await tracks.First().Album).Tracks).Count);
    }

    [Theory, Engines]
    public async Task Writing(Engine engine)
    {
        await using var store = await Store.Open(engine);
        var (db, author, login, cutoff) = (store.Db, new Author { Login = "cy" }, "di", 2002);

        Assert.Equal(1999, (await db.InsertAsync(author)).Created);
        await db.InsertManyAsync(new List<Author> { new() { Login = "ed" } });
        Assert.Equal(1, await db.BulkInsertAsync(new[] { new Line(2, 1) }));
        Assert.Equal(1, await db.BulkInsertAsync(new[] { new Line(2, 2) }.ToAsyncEnumerable()));
        await db.UpdateAsync(author);
        await db.SaveAsync(author);
        await db.UpsertAsync(author, on: a => a.Login);
        await db.GetOrCreateAsync<Author>(a => a.Login == login, () => new Author { Login = login });
        await db.ReloadAsync(author);
        var clone = db.Clone(author);
        clone.Login = "flo";
        await db.CopyAsync(clone);
        IReadOnlyList<Statement> planned = db.Preview(d => d.Delete(author));
        Assert.True(planned is [{ Sql.Length: > 0, Parameters.Count: 2 }]);
        await db.DeleteAsync(author);

        var q = db.Set<Author>().Where(a => a.Active);
        Assert.Equal(2, await q.ExecuteUpdateAsync(u => u.Set(a => a.Active, false).Set(a => a.Age, a => a.Age + 1)));
        Assert.Equal(0, await q.ExecuteDeleteAsync());
        Assert.Equal(5, await db.Set<Author>().AllRows().ExecuteDeleteAsync());
        Assert.Equal(1, await db.ExecuteAsync($"delete from book where year < {cutoff}"));
        await db.ExecuteScriptAsync("create table log (at integer)");

        await db.TransactionAsync(async work => { await work.InsertAsync(author); });
        await using var work = db.BeginWork(new WorkOptions { SaveMarkedOnDispose = true });
        await using var tx = await work.BeginTransactionAsync();
        work.MarkDirty(author);
        Assert.True(work.IsDirty(author));
        work.MarkClean(author);
        Assert.Equal(0, await work.SaveChangesAsync());
    }

    [Theory, Engines]
    public async Task Beyond_standard_LINQ(Engine engine)
    {
        await using var store = await Store.Open(engine);
        var (db, books) = (store.Db, store.Db.Set<Book>());

        var cursor = (await books.OrderBy(b => b.Year).ToPageAsync(size: 1)).Next;
        Page<Book> page = await books.OrderBy(b => b.Year).ToPageAsync(size: 20, after: cursor);
        Assert.True(page is { Items: [{ Title: "Two" }], Next: null });
        Assert.Equal(2, books.Select(b => new { b.Title, Place = Sql.Over().PartitionBy(b.AuthorId).OrderBy(b.Year).Rank() }).Max(b => b.Place));
        Assert.Equal(2, db.Set<Employee>().Where(e => e.Id == 7).Recurse(e => e.Manager).Count());
        db.Transaction(work => { Assert.Single(work.Set<Book>().OrderBy(j => j.Id).Take(1).ForUpdate(RowLock.SkipLocked)); });
        Assert.Single(db.Set<Author>().Where(a => a.Prefs.Theme == "dark"));
        Assert.Equal(2, db.Set<Playlist>().Single().Tracks.Single().Id);
    }

    private sealed record Clerk(int Id, Desk? Desk);

    private sealed record Desk(int Id, int ClerkId, Clerk? Clerk);
}
