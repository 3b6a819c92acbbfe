using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Rowan.Tests;

public sealed class DependencyTests
{
    private const string CommentOrString = @"//.*|""(\\.|[^""\\])*""";

    private static readonly string Source = Path.Combine(Checkout.Root, "src");

    private static readonly Dictionary<string, int> Layers = new()
    {
        ["Rowan.Core"] = 0,
        ["Rowan"] = 1,
        ["Rowan.PostgreSql"] = 2,
        ["Rowan.Sqlite"] = 2,
        ["Rowan.Hosting"] = 3,
        ["Rowan.Cli"] = 3,
    };

    [Fact]
    public void A_project_references_only_layers_below_its_own()
    {
        var references = References("ProjectReference").Select(r => (r.From, To: Path.GetFileNameWithoutExtension(r.To.Replace('\\', '/')))).ToList();

        Assert.Contains(("Rowan", "Rowan.Core"), references);
        Assert.DoesNotContain(references, r => Layers[r.To] >= Layers[r.From]);
    }

    [Theory]
    [InlineData("Npgsql", "Rowan.PostgreSql")]
    [InlineData("Microsoft.Data.Sqlite", "Rowan.Sqlite")]
    [InlineData("Remotion.Linq", "Rowan")]
    public void A_driver_or_parser_belongs_to_one_project(string package, string owner) =>
        Assert.Equal([owner], References("PackageReference").Where(r => r.To == package).Select(r => r.From));

    [Theory]
    [InlineData("Core")]
    [InlineData("Linq")]
    public void Code_below_the_providers_names_no_engine(string folder) =>
        Assert.DoesNotContain(Code(folder), line => Regex.IsMatch(line.Text, "npgsql|sqlite|postgre", RegexOptions.IgnoreCase));

    [Fact]
    public void A_provider_uses_nothing_of_the_query_pipeline() =>
        Assert.DoesNotContain(Code("Providers"), line => line.Text.Contains("Rowan.Linq.", StringComparison.Ordinal));

    private static IEnumerable<(string From, string To)> References(string kind) =>
        from project in Directory.EnumerateFiles(Source, "*.csproj", SearchOption.AllDirectories)
        from reference in XDocument.Load(project).Descendants(kind)
        select (Path.GetFileNameWithoutExtension(project), (string)reference.Attribute("Include")!);

    private static IEnumerable<(string File, string Text)> Code(string folder) =>
        from file in Directory.EnumerateFiles(Path.Combine(Source, folder), "*.cs", SearchOption.AllDirectories)
        where !Path.GetRelativePath(Source, file).Split(Path.DirectorySeparatorChar).Contains("obj")
        from line in File.ReadLines(file)
        select (Path.GetFileName(file), Regex.Replace(line, CommentOrString, ""));
}
