using System.Diagnostics;

namespace Rowan.Docs.Tests;

public sealed class BookshopTests
{
    // The sample's own output: the copy beside the tests lacks the libraries that ASP.NET Core gives this project.
    private static readonly string Sample = Path.Combine(
        Checkout.Root, "samples", "Bookshop", Path.GetRelativePath(Path.Combine(Checkout.Root, "tests", "Rowan.Docs.Tests"), AppContext.BaseDirectory), "Bookshop.dll");

    [Theory, Engines]
    public async Task The_sample_shows_five_queries_with_their_SQL_and_leaves_nothing_behind(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine);

        var (exitCode, output, leftOver) = await Run(engine.Pick<string[]>([], [store.ConnectionString]));

        Assert.True(exitCode == 0, output);
        Assert.Equal(5, output.Split('\n').Count(line => line.StartsWith("SELECT")));
        Assert.Contains("{ Title = Small Hours, Price = 9", output);
        Assert.Contains("{ Title = How Ice Moves, Author = Tor Hallberg }", output);
        Assert.Contains("6. A Year of Moss (2019)", output);
        Assert.Contains("2 prices raised", output);
        Assert.Contains("First Light is book 7, by the new author 4", output);
        Assert.Empty(leftOver);
        Assert.Equal(0L, await store.Scalar(engine.Pick("select count(*) from sqlite_schema", "select count(*) from pg_namespace where nspname like 'bookshop%'")));
    }

    [Theory]
    [InlineData("--help")]
    [InlineData("Colour=blue")]
    public async Task The_sample_answers_a_wrong_argument_with_its_usage(string argument)
    {
        var (exitCode, output, _) = await Run([argument]);

        Assert.NotEqual(0, exitCode);
        Assert.Contains("Usage:", output);
    }

    private static async Task<(int ExitCode, string Output, string[] LeftOver)> Run(string[] arguments)
    {
        var temp = Directory.CreateTempSubdirectory("rowan-").FullName;
        using var process = Process.Start(new ProcessStartInfo("dotnet", [Sample, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = temp,
            Environment = { ["TMPDIR"] = temp, ["TMP"] = temp },
        })!;
        var output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        var leftOver = Directory.GetFileSystemEntries(temp);
        Directory.Delete(temp, recursive: true);
        return (process.ExitCode, string.Concat(output), leftOver);
    }
}
