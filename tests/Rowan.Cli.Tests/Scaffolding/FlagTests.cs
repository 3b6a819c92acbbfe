namespace Rowan.Cli.Tests.Scaffolding;

public sealed class FlagTests
{
    private const string Library = """
        create table authors (id int primary key, name text not null);
        create table books (id int primary key, author_id int not null references authors (id), title text);
        create table logs (line text, book_id int unique references books (id));
        insert into authors values (1, 'Ann'); insert into books values (1, 1, 'A'), (2, 1, 'B'); insert into logs values ('L', 1)
        """;

    [Theory]
    [InlineData("--tables|authors,books", "Author Book")]
    [InlineData("--tables| BOOKS, main.logs,", "Book Log")]
    [InlineData("--tables|books|--tables|logs", "Book Log")]
    [InlineData("--ignore-tables|authors,logs", "Book")]
    [InlineData("--tables|books|--ignore-tables|books,logs", "Book")]
    [InlineData("--keep-plurals", "Authors Books Logs")]
    public async Task Flags_choose_the_tables_and_what_is_chosen_compiles(string flags, string classes)
    {
        await using var bench = await Workbench.Create(Engine.Sqlite, Library);

        bench.Scaffold(flags.Split('|'));

        Assert.Equal($"{classes} Schema", string.Join(' ', bench.FileNames).Replace(".g.cs", ""));
        Assert.Equal("2", bench.Run("return Show(db.Books.ToList().Count);"));
    }

    [Fact]
    public async Task A_schema_is_chosen_by_its_flag_or_by_the_search_path()
    {
        await using var bench = await Workbench.Create(Engine.PostgreSql, $"{Library}; create schema sales; create table sales.books (isbn text); insert into sales.books values ('0-1')");

        var byPath = ToolRun.Of("diagram", $"{bench.Store.ConnectionString};Search Path=sales");
        bench.Scaffold("--schema", "sales");

        Assert.Equal("erDiagram\n    books {\n        text isbn\n    }\n", byPath.Output);
        Assert.Equal(["Book.g.cs", "Schema.g.cs"], bench.FileNames);
        Assert.Equal("0-1", bench.Run("return db.Books.Single().Isbn!;"));
    }

    [Theory, Engines]
    public async Task Readonly_leaves_out_setters_and_refuses_writes(Engine engine)
    {
        await using var bench = await Workbench.Create(engine, Library);

        bench.Scaffold("--readonly");

        Assert.Equal(["CS0200"], bench.Errors("""return db.Authors.Single().Name = "Bo";"""));
        Assert.Equal("Ann|2|Ann", bench.Run(
            "var ann = db.Authors.Include(a => a.Books).Single(); return Show(ann.Name, ann.Books.Count, db.Books.Include(b => b.Author).First().Author.Name);"));
        Assert.Equal("L", bench.Run("return db.Books.Include(b => b.Log).Single(b => b.Id == 1).Log!.Line!;"));
        Assert.Throws<ReadOnlyException>(() => bench.Run("""db.Delete(db.Books.First()); return "";"""));
    }

    [Theory, Engines("--lazy"), Engines("--lazy --readonly")]
    public async Task Lazy_navigations_load_on_first_touch(Engine engine, string flags)
    {
        await using var bench = await Workbench.Create(engine, Library);

        bench.Scaffold(flags.Split(' '));

        Assert.Equal("Ann|2", bench.Run(
            "Ref<Author> author = db.Books.First().Author; Many<Book> books = db.Authors.Single().Books; return Show(author.Value!.Name, books.ToList().Count);"));
    }

    [Fact]
    public async Task No_root_leaves_out_the_accessors()
    {
        await using var bench = await Workbench.Create(Engine.Sqlite, Library);

        bench.Scaffold("--no-root");

        Assert.Equal(["CS1061"], bench.Errors("return Show(db.Books);"));
        Assert.Equal("2", bench.Run("return Show(db.Set<Book>().Count());"));
    }

    [Fact]
    public async Task Print_shows_the_source_and_writes_nothing()
    {
        await using var bench = await Workbench.Create(Engine.Sqlite, Library);

        var printed = bench.Scaffold("--print").Output;

        Assert.False(Directory.Exists(bench.Output));
        bench.Write("Printed.cs", printed);
        Assert.Equal("2", bench.Run("return Show(db.Books.Count());"));
    }

    [Theory]
    [InlineData("my-app.2d.csproj", "", null, "my_app._2d")]
    [InlineData("App.csproj", "<RootNamespace>Acme.$(MSBuildProjectName)</RootNamespace>", null, "Acme.App")]
    [InlineData("App.csproj", "<RootNamespace>Acme</RootNamespace>", "Own.event", "Own.@event")]
    [InlineData("no-project.txt", "", null, "Models")]
    public async Task The_namespace_is_the_given_one_or_that_of_the_project_around_the_output(string project, string properties, string? given, string expected)
    {
        await using var bench = await Workbench.Create(Engine.Sqlite, Library);
        File.Delete(Path.Combine(bench.Folder, "Shop.csproj"));
        bench.Write(project, $"<Project><PropertyGroup>{properties}</PropertyGroup></Project>");

        bench.Scaffold(given is null ? [] : ["--namespace", given]);

        Assert.Contains($"\nnamespace {expected};\n", bench.Source("Book"));
    }

    [Theory]
    [InlineData("--tables", "book", "There is no table 'book'. The nearest is 'books'.")]
    [InlineData("--ignore-tables", "logs,autors", "There is no table 'autors'. The nearest is 'authors'.")]
    [InlineData("--ignore-tables", "logs,authors,books", "No table is left.")]
    [InlineData("--schema", "sales", "There is no schema 'sales'.")]
    [InlineData("--namespace", "A; class B", "is not a C# namespace")]
    [InlineData("--base-class", "A { } class B", "is not the name of a C# class")]
    [InlineData("--tabels", "books", "There is no option --tabels.")]
    public async Task A_wrong_flag_gets_one_line_and_writes_nothing(string flag, string value, string expected)
    {
        await using var bench = await Workbench.Create(Engine.Sqlite, Library);

        Assert.Contains(expected, bench.Try(flag, value).Refusal());
        Assert.False(Directory.Exists(bench.Output));
    }
}
