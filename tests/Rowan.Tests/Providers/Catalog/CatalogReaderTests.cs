using System.Data.Common;
using Rowan.Core.Execution;
using Rowan.Core.Schema;
using Rowan.PostgreSql.Catalog;
using Rowan.Sqlite.Catalog;

namespace Rowan.Tests.Providers.Catalog;

/// <summary>A database with a script run on one open connection, and its engine's catalog reader.</summary>
internal sealed class CatalogProbe(EmptyDatabase database, DbConnection connection, CatalogReader reader) : IAsyncDisposable
{
    public DbConnection Connection => connection;

    public static async Task<CatalogProbe> After(Engine engine, string script)
    {
        var database = await EmptyDatabase.Create(engine);
        var probe = new CatalogProbe(database, await database.Connect(), engine.Pick<CatalogReader>(SqliteCatalog.Instance, PostgresCatalog.Instance));
        await probe.Execute(script);
        return probe;
    }

    public async Task Execute(string script)
    {
        await using var command = connection.CreateCommand();
        command.CommandText = script;
        await command.ExecuteNonQueryAsync();
    }

    public CatalogTable? Find(string name, string? schema = null) => reader.ReadTable(connection, schema, name, async: false, default).Now();

    public Dictionary<string, CatalogColumn> Columns(string table) => Find(table)!.Columns.ToDictionary(c => c.Name);

    public async Task<IReadOnlyList<CatalogTable>> All() => await reader.ReadAll(connection, async: true, default);

    public async ValueTask DisposeAsync()
    {
        await connection.DisposeAsync();
        await database.DisposeAsync();
    }
}

public sealed class CatalogReaderTests
{
    [Theory, Engines]
    public async Task Columns_come_in_order_with_their_sizes_defaults_and_nullability(Engine engine)
    {
        await using var probe = await CatalogProbe.After(engine, $"""
            create table item (id {engine.Pick("integer", "serial")} primary key, gone int, name varchar(20) not null, price numeric(10, 2) default 5,
                               twice numeric generated always as (price * 2) stored);
            alter table item drop column gone
            """);

        var columns = probe.Find("item")!.Columns;

        Assert.Equal(
            [("id", false, true, false), ("name", false, false, false), ("price", true, false, false), ("twice", true, false, true)],
            columns.Select(c => (c.Name, c.IsNullable, c.IsIdentity, c.IsComputed)));
        Assert.Equal(("varchar", 20), (columns[1].Type.Name, columns[1].Type.Length));
        Assert.Equal(("numeric", 10, 2, "5"), (columns[2].Type.Name, columns[2].Type.Precision, columns[2].Type.Scale, columns[2].Default));
        Assert.Null(columns[3].Default);
    }

    [Theory, Engines]
    public async Task Keys_keep_their_own_column_order_and_partial_or_computed_indexes_are_no_keys(Engine engine)
    {
        await using var probe = await CatalogProbe.After(engine, """
            create table parent (a int, b int, c text, d text, primary key (b, a), unique (d, c));
            create unique index partial_c on parent (c) where a > 0;
            create unique index lower_d on parent (a, lower(d));
            create table child (x int, y int, foreign key (y, x) references parent)
            """);

        var parent = probe.Find("parent")!;
        var key = Assert.Single(probe.Find("child")!.ForeignKeys);

        Assert.Equal(["b", "a"], parent.PrimaryKey);
        Assert.Equal(["d", "c"], Assert.Single(parent.UniqueKeys));
        Assert.Equal((parent.Schema, "parent"), (key.PrincipalSchema, key.PrincipalTable));
        Assert.Equal([("y", "b"), ("x", "a")], key.Columns.Zip(key.PrincipalColumns));
    }

    [Theory, Engines]
    public async Task A_temporary_table_hides_its_namesake_as_it_does_in_a_query(Engine engine)
    {
        await using var probe = await CatalogProbe.After(engine, "create table t (lasting int); create temporary table t (passing int)");

        var hidden = probe.Find("t", engine.Pick("main", "public"))!;

        Assert.Equal(["passing"], probe.Columns("t").Keys);
        Assert.Equal(("lasting", false), (hidden.Columns[0].Name, hidden.IsInDefaultSchema));
    }

    [Theory, Engines(true), Engines(false)]
    public async Task Uncommitted_tables_are_seen_and_a_miss_leaves_the_transaction_open(Engine engine, bool begunBySql)
    {
        await using var probe = await CatalogProbe.After(engine, begunBySql ? "begin" : "select 1");
        await using var transaction = begunBySql ? null : await probe.Connection.BeginTransactionAsync();
        await probe.Execute("create table fresh (id int)");

        Assert.Null(probe.Find("missing"));
        Assert.Null(probe.Find("fresh", "no_such_schema"));
        Assert.NotNull(probe.Find("fresh"));
        await (transaction?.RollbackAsync() ?? probe.Execute("rollback"));
        Assert.Null(probe.Find("fresh"));
    }

    [Theory, Engines]
    public async Task Odd_names_are_found_and_all_tables_come_sorted(Engine engine)
    {
        await using var probe = await CatalogProbe.After(engine, """
            create table z (id int primary key);
            create table "a.b ""c'; --" ("größe" int);
            create view v as select id from z
            """);

        Assert.Equal(["größe"], probe.Columns("a.b \"c'; --").Keys);
        Assert.Equal([("a.b \"c'; --", false), ("v", true), ("z", false)], (await probe.All()).Select(t => (t.Name, t.IsView)));
    }
}
