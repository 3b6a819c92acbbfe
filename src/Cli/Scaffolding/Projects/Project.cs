using System.Xml;
using System.Xml.Linq;

namespace Rowan.Cli.Scaffolding.Projects;

/// <summary>The C# project around the output folder; or that folder alone, if it lies in none.</summary>
internal sealed record Project(string Folder, string? File)
{
    private static readonly EnumerationOptions Visible = new() { AttributesToSkip = FileAttributes.Hidden | FileAttributes.System };

    public static Project Around(string output)
    {
        for (var folder = output; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (ProjectFileIn(folder) is { } file) return new(folder, file);
        }

        return new(output, null);
    }

    /// <summary>Its RootNamespace, or else its name, as MSBuild has it. Null outside a project.</summary>
    public string? RootNamespace()
    {
        if (File is null) return null;

        var name = Path.GetFileNameWithoutExtension(File);
        var declared = Property("RootNamespace")?.Replace("$(MSBuildProjectName)", name).Replace("$(AssemblyName)", Property("AssemblyName") ?? name);
        return string.IsNullOrEmpty(declared) || declared.Contains('$') ? name : declared;
    }

    /// <summary>The C# files that it compiles by default. With no project only the folder itself counts, as it may be a home folder.</summary>
    public IEnumerable<string> SourceFiles() => Directory.Exists(Folder) ? SourceFiles(Folder).Order(StringComparer.Ordinal) : [];

    private static string? ProjectFileIn(string folder) =>
        Directory.Exists(folder) ? Directory.EnumerateFiles(folder, "*.csproj", Visible).Order(StringComparer.Ordinal).FirstOrDefault() : null;

    private IEnumerable<string> SourceFiles(string folder) => Directory.EnumerateFiles(folder, "*.cs", Visible).Where(System.IO.File.Exists).Concat(
        new DirectoryInfo(folder).EnumerateDirectories("*", Visible)
            .Where(inner => File is not null && inner.Name is not ("bin" or "obj" or "node_modules") && inner.LinkTarget is null && ProjectFileIn(inner.FullName) is null)
            .SelectMany(inner => SourceFiles(inner.FullName)));

    private string? Property(string name)
    {
        try
        {
            return XDocument.Parse(System.IO.File.ReadAllText(File!)).Descendants().LastOrDefault(e => e.Name.LocalName == name)?.Value.Trim();
        }
        catch (XmlException fault)
        {
            throw new ToolException($"Cannot read the namespace from '{File}': {fault.Message} Mend the file, or give --namespace.");
        }
    }
}
