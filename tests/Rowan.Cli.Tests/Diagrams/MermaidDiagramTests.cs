namespace Rowan.Cli.Tests.Diagrams;

public sealed class MermaidDiagramTests
{
    [Theory, Engines]
    public async Task A_diagram_shows_columns_keys_and_cardinalities(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, """
            create table author (id text primary key, login text unique);
            create table book (id text primary key, author_id text not null references author (id), editor text references author (login));
            create table cover (id text primary key references book (id))
            """);

        var diagram = ToolRun.Of("diagram", store.ConnectionString).Output;

        Assert.StartsWith("erDiagram\n    author {\n        text id PK\n        text login UK\n    }\n", diagram);
        Assert.Contains("    cover {\n        text id PK, FK\n    }\n", diagram);
        Assert.EndsWith(
            """
                author ||..o{ book : "author_id"
                author |o..o{ book : "editor"
                book ||--o| cover : "id"

            """,
            diagram);
    }

    [Theory, Engines]
    public async Task Names_stay_text(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine, """
            create table "a"" }
            %%<b>" ("1 x" text, pk text);
            create table class (größe text);
            create table "direction LR" (id text)
            """);

        Assert.Equal(
            """
            erDiagram
                "a#34; #125; #37;#37;#60;b#62;" {
                    text _1_x "1 x"
                    text _pk "pk"
                }
                "class" {
                    text größe
                }
                "direction#32;LR" {
                    text id
                }

            """,
            ToolRun.Of("diagram", store.ConnectionString).Output);
    }
}
