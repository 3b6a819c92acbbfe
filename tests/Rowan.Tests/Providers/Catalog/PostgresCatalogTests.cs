namespace Rowan.Tests.Providers.Catalog;

public sealed class PostgresCatalogTests
{
    [Fact]
    public async Task Types_are_described_beneath_their_domains_and_arrays()
    {
        var scale = await PostgresServer.Version() >= 15 ? -2 : 2;
        await using var probe = await CatalogProbe.After(Engine.PostgreSql, $"""
            create type mood as enum ('low', 'high'); alter type mood add value 'mid' before 'high';
            create domain sure_mood as mood not null; create domain code as varchar(3) default 'x';
            create table t (id bigint generated always as identity, mood sure_mood, codes code[], code code collate "C", rough numeric(5, {scale}), at timestamptz(3))
            """);

        var columns = probe.Columns("t");

        Assert.True(columns["id"] is { IsIdentity: true, IsAlwaysIdentity: true, Type: { Name: "int8", Declared: "bigint", Schema: null } });
        Assert.True(columns["mood"] is { IsNullable: false, Type: { Name: "mood", Declared: "sure_mood", Schema: "public", EnumLabels: ["low", "mid", "high"] } });
        Assert.True(columns["codes"].Type is { Declared: "code[]", Element: { Name: "varchar", Length: 3 } });
        Assert.True(columns["code"] is { Collation: "C", Default: not null });
        Assert.Equal((5, scale), (columns["rough"].Type.Precision, columns["rough"].Type.Scale));
        Assert.True(columns["at"].Type is { Name: "timestamptz", Precision: 3 });
    }

    [Fact]
    public async Task A_name_is_found_along_the_search_path()
    {
        await using var probe = await CatalogProbe.After(Engine.PostgreSql, """
            create schema app; create schema other; create table app.t (a int); create table public.t (b int); create table other.u (c int);
            set search_path = app, public
            """);

        Assert.Equal("app", probe.Find("t")!.Schema);
        Assert.Null(probe.Find("u"));
        Assert.Equal([("app", true), ("other", false), ("public", false)], (await probe.All()).Select(t => (t.Schema, t.IsInDefaultSchema)));
    }

    [Fact]
    public async Task A_partitioned_table_stands_for_its_partitions_in_lists_and_foreign_keys()
    {
        await using var probe = await CatalogProbe.After(Engine.PostgreSql, """
            create table log (id int primary key) partition by range (id);
            create table log_1 partition of log for values from (0) to (10); create table log_2 partition of log for values from (10) to (20);
            create table remark (log_id int references log)
            """);

        var tables = await probe.All();

        Assert.Equal(["log", "remark"], tables.Select(t => t.Name));
        Assert.Equal("log", Assert.Single(tables[1].ForeignKeys).PrincipalTable);
        Assert.Equal(["id"], probe.Find("log_1")!.PrimaryKey);
    }

    [Fact]
    public async Task A_user_who_may_only_select_sees_keys_and_comments()
    {
        await using var probe = await CatalogProbe.After(Engine.PostgreSql, """
            create table a (id int primary key, code text, unique (code) include (id)); create table b (a_id int references a);
            comment on table a is 'Of a'; comment on column a.code is 'Of code';
            begin read only; set local role pg_read_all_data
            """);

        var tables = await probe.All();

        Assert.True(tables[0] is { PrimaryKey: ["id"], UniqueKeys: [["code"]], Comment: "Of a", Columns: [{ Comment: null }, { Comment: "Of code" }] });
        Assert.Equal(["a_id"], Assert.Single(tables[1].ForeignKeys).Columns);
    }
}
