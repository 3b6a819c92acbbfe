using Rowan.Cli.Scaffolding.Design;

namespace Rowan.Cli.Tests.Scaffolding;

public sealed class NamingTests
{
    [Theory]
    [InlineData("order_items", "OrderItem", "OrderItems")]
    [InlineData("ORDER DETAILS", "OrderDetail", "OrderDetails")]
    [InlineData("InvoiceLine", "InvoiceLine", "InvoiceLines")]
    [InlineData("HTMLPages", "HtmlPage", "HtmlPages")]
    [InlineData("ShortURLs", "ShortUrl", "ShortUrls")]
    [InlineData("categories", "Category", "Categories")]
    [InlineData("people", "Person", "People")]
    [InlineData("address", "Address", "Addresses")]
    [InlineData("addresses", "Address", "Addresses")]
    [InlineData("order_status", "OrderStatus", "OrderStatuses")]
    [InlineData("staff", "Staff", "Staff")]
    [InlineData("series", "Series", "Series")]
    [InlineData("user_data", "UserData", "UserData")]
    [InlineData("media", "Media", "Media")]
    [InlineData("campus", "Campus", "Campuses")]
    [InlineData("analysis", "Analysis", "Analyses")]
    [InlineData("movies", "Movie", "Movies")]
    [InlineData("courses", "Course", "Courses")]
    [InlineData("purchases", "Purchase", "Purchases")]
    [InlineData("warehouses", "Warehouse", "Warehouses")]
    [InlineData("drives", "Drive", "Drives")]
    [InlineData("sms", "Sms", "Sms")]
    [InlineData("taxes", "Tax", "Taxes")]
    [InlineData("2024 sales", "_2024Sale", "_2024Sales")]
    [InlineData("顧客", "顧客", "顧客")]
    [InlineData("???", "Table", "Tables")]
    public void A_table_gives_a_singular_class_and_a_plural_accessor(string table, string singular, string plural)
    {
        var name = Names.Singular(Names.Pascal(table, "Table"));

        Assert.Equal((singular, plural), (name, Names.Plural(name)));
    }

    [Theory, Engines]
    public async Task Keywords_library_names_digits_and_look_alike_columns_compile_and_read(Engine engine)
    {
        await using var bench = await Workbench.Create(engine, """
            create table events (id int primary key, event text);
            create table class (id int primary key, namespace text, equals text, to_string text);
            create table environment (id int primary key);
            create table task (id int primary key);
            create table "2024 sales" (id int primary key, "1st" text);
            create table größe (id int primary key, maß text);
            create table note (id int primary key, note text, a_b text, "A B" text);
            insert into events values (1, 'e'); insert into class values (2, 'n', 'q', 's'); insert into environment values (3); insert into task values (4);
            insert into "2024 sales" values (5, 'f'); insert into größe values (6, 'm'); insert into note values (7, 'text', 'under', 'space')
            """);

        Assert.Empty(bench.Scaffold().Errors);
        Assert.Equal("e|n|q|3|4|f|m|text|under|space", bench.Run("""
            Note note = db.Notes.Single();
            return Show(db.Events.Single().EventValue, db.Classes.Single().Namespace, db.Classes.Single().EqualsValue, db.Environments.Single().Id, db.Tasks.Single().Id,
                db._2024Sales.Single()._1St, db.Set<Größe>().Single().Maß, note.NoteValue, note.AB, note.AB2);
            """));
    }

    [Theory, Engines]
    public async Task Tables_named_after_what_the_generated_code_uses_compile_and_read(Engine engine)
    {
        string[] names = ["list", "system", "rowan", "shop", "schema", "configure", "date_time", "model_builder", "data_context", "set", "string", "con", "user", "users"];
        await using var bench = await Workbench.Create(engine, string.Concat(names.Select(name =>
            $"""create table "{name}" (id int primary key, made timestamp, list_id int references list (id)); insert into "{name}" (id, list_id) values (1, 1);""")));

        var outcome = bench.Scaffold();

        Assert.Contains("The class of 'schema' is SchemaRow", outcome.Errors);
        Assert.Contains("_Con.g.cs", bench.FileNames);
        Assert.Equal("1|1|1|1|1", bench.Run(
            "return Show(db.SchemaRows.Single().Id, db.DateTimes.Single().Id, db.Set<User>().Count(), db.Set<Users>().Count(), db.Lists.Sum(l => l.Systems.Count));"));
    }

    [Theory, Engines]
    public async Task Names_and_comments_stay_text_in_source_and_file_names(Engine engine)
    {
        const string Table = "\"../up\"\"); class X {\n// \\\"";
        await using var bench = await Workbench.Create(engine, $"""
            create table {Table} ("a""\b{'\u2028'}*/" text);
            insert into {Table} values ('kept');
            {engine.Pick("", $"comment on table {Table} is '</summary> a & b{'\u2028'}class Injected;\r\n#error x\u0001'")}
            """);

        bench.Scaffold();

        Assert.Equal(["Schema.g.cs", "UpClassX.g.cs"], bench.FileNames);
        Assert.Equal("kept|null", bench.Run("""return Show(db.Set<UpClassX>().Single().AB, typeof(Probe).Assembly.GetType("Shop.Injected"));"""));
    }

    [Fact]
    public async Task A_nameless_column_and_a_broken_view_are_left_out_with_warnings()
    {
        await using var bench = await Workbench.Create(Engine.Sqlite, """
            create table sheet ("" int, name text); insert into sheet values (0, 'a'); create view broken as select * from gone
            """);

        Assert.Contains("2 warnings", bench.Scaffold().Output);
        Assert.Equal("a", bench.Run("return db.Sheets.Single().Name!;"));
    }

    [Fact]
    public async Task Comments_become_documentation()
    {
        await using var bench = await Workbench.Create(Engine.PostgreSql, "create table tag (name text); comment on table tag is 'A label'; comment on column tag.name is 'Size < 9'");

        bench.Scaffold();

        Assert.Contains("/// <summary>A label</summary>\npublic partial class Tag\n{\n    /// <summary>Size &lt; 9</summary>\n    public string? Name { get; set; }\n}", bench.Source("Tag"));
    }

    [Fact]
    public async Task A_namesake_in_another_schema_takes_the_schema_into_its_name()
    {
        await using var bench = await Workbench.Create(Engine.PostgreSql, """
            create schema archive; create table orders (id int primary key); create table archive.orders (id int primary key, order_id int references orders);
            insert into orders values (1); insert into archive.orders values (2, 1)
            """);

        bench.Scaffold();

        Assert.Equal("1|2", bench.Run("return Show(db.Orders.Single().Id, db.ArchiveOrders.Single(o => o.Order!.Id == 1).Id);"));
    }
}
