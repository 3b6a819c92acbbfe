namespace Rowan.Docs.Tests;

public sealed class SnippetTests
{
    private const string Page = """
        <!-- throws OverflowException -->
        ```csharp
        var note = new Note("a");
        record Note(string Text);
        ```

        ```sql
        SELECT (
            1
        )
        ```
        ```sql
        -- PostgreSQL
        SELECT 2
        ```

        ```csharp
        var missing = new Note("b").Title;
        ```

        Prose parts this block from the example.

        ```sql
        create table note (text text)
        ```
        """;

    private readonly List<Snippet> _snippets = Snippet.Parse("page.md", Page);

    [Fact]
    public void Only_SQL_directly_under_an_example_is_compared_and_layout_does_not_count()
    {
        Assert.Equal([Engine.Sqlite, Engine.PostgreSql], _snippets[0].Sql.Select(s => s.Engine));
        Assert.Equal("OverflowException", _snippets[0].Throws);
        Assert.True(_snippets[0].Sql[0].Shows(["SELECT (1)"]));
        Assert.False(_snippets[0].Sql[0].Shows(["SELECT (2)"]));
        Assert.False(_snippets[0].Sql[0].Shows(["SELECT (1)", "SELECT (1)"]));
        Assert.Empty(_snippets[1].Sql);
    }

    [Fact]
    public void An_example_that_does_not_compile_fails_alone_and_names_its_line()
    {
        var compiler = new SnippetCompiler(_snippets);

        Assert.NotNull(compiler.Instantiate(_snippets[0]));
        Assert.Matches(@"page.md\(18,.*'Note'.*'Title'", Assert.ThrowsAny<Exception>(() => compiler.Instantiate(_snippets[1])).Message);
    }
}
