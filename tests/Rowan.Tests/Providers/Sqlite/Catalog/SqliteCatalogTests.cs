using Rowan.Tests.Providers.Catalog;

namespace Rowan.Tests.Providers.Sqlite.Catalog;

public sealed class SqliteCatalogTests
{
    [Theory]
    [InlineData("(id integer primary key)", true)]
    [InlineData("(id integer, primary key (id))", true)]
    [InlineData("(id int primary key)", false)]
    [InlineData("(id integer primary key desc)", false)]
    [InlineData("(id integer primary key) without rowid", false)]
    public async Task Only_an_alias_of_the_rowid_is_an_identity(string definition, bool expected)
    {
        await using var probe = await CatalogProbe.After(Engine.Sqlite, $"create table t {definition}");

        Assert.Equal(expected, probe.Columns("t")["id"].IsIdentity);
    }

    [Fact]
    public async Task Attached_tables_are_found_in_any_case_after_those_of_main()
    {
        await using var probe = await CatalogProbe.After(Engine.Sqlite, """
            attach ':memory:' as extra; create table extra.Only (name text collate nocase); create table extra.both (second); create table both (first)
            """);

        Assert.Equal(("extra", "Only"), (probe.Find("ONLY")!.Schema, probe.Find("ONLY")!.Name));
        Assert.Equal("nocase", probe.Columns("only")["name"].Collation);
        Assert.Equal(["first"], probe.Columns("both").Keys);
        Assert.Equal("second", probe.Find("both", "EXTRA")!.Columns[0].Name);
    }

    [Fact]
    public async Task A_reference_takes_the_spelling_of_its_target_and_one_to_nothing_is_left_out()
    {
        await using var probe = await CatalogProbe.After(Engine.Sqlite, """
            create table Parent (Code text unique);
            create table child (a references PARENT (code), b references gone (id), c references parent (nothing_here))
            """);

        var key = Assert.Single(probe.Find("child")!.ForeignKeys);

        Assert.Equal(("a", "Parent", "Code"), (key.Columns[0], key.PrincipalTable, key.PrincipalColumns[0]));
    }

    [Fact]
    public async Task Internal_tables_are_not_listed_and_a_broken_view_hides_no_other()
    {
        await using var probe = await CatalogProbe.After(Engine.Sqlite, """
            create table t (id integer primary key autoincrement); create virtual table search using fts5(body); create view broken as select * from gone
            """);

        Assert.Equal([("broken", 0), ("search", 1), ("t", 1)], (await probe.All()).Select(t => (t.Name, t.Columns.Count)));
    }
}
