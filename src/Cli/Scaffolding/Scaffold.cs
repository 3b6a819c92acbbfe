using System.Text.RegularExpressions;
using Humanizer;
using Microsoft.CodeAnalysis.CSharp;
using Rowan.Cli.Databases;
using Rowan.Cli.Scaffolding.Design;
using Rowan.Cli.Scaffolding.Projects;
using Rowan.Cli.Scaffolding.Writing;

namespace Rowan.Cli.Scaffolding;

/// <summary>One run of <c>rowan scaffold</c>: it reads the user's code, designs the model and spells it as C#.</summary>
internal sealed class Scaffold
{
    private const string NamespaceOutsideProjects = "Models";

    private readonly string _folder;
    private readonly string _contents;
    private readonly Func<SourceWriter> _newFile;
    private readonly List<TypeSource> _types;

    public Scaffold(Database database, TableSet tables, ScaffoldOptions options)
    {
        _folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(options.Output));
        var project = Project.Around(_folder);
        var space = Namespace(
            options.Namespace is null ? Identifiers(project.RootNamespace() ?? NamespaceOutsideProjects) : TypedText.Clean(options.Namespace));
        var user = new UserCode(project, space);
        Warnings.AddRange(user.BrokenFiles.Select(file => $"'{file}' has a syntax error, so what it declares may have been missed."));
        var model = new ModelDesigner(database, tables, user, options, Warnings).Design();
        HashSet<string> names = [.. user.VisibleNames, .. model.Classes.Select(c => c.Name), .. model.Enums.Select(e => e.Name)];
        _newFile = () => new(space, names);
        if (!options.ReadOnly) Warnings.AddRange(model.Classes.SelectMany(plan => new InitialValues(plan, _newFile()).Warnings()));
        _types =
        [
            .. model.Classes.Select(plan => new TypeSource(plan.Name, file => new ClassWriter(plan, file, options).Write())),
            .. model.Enums.Select(plan => new TypeSource(plan.Name, file => EnumWriter.Write(plan, file))),
            new(ModelDesigner.SchemaClass, file => new SchemaWriter(model, file, options).Write()),
        ];
        _contents = $"{"class".ToQuantity(model.Classes.Count)}{(model.Enums.Count > 0 ? $" and {"enum".ToQuantity(model.Enums.Count)}" : "")} in namespace {space}";
    }

    public List<string> Warnings { get; } = [];

    /// <summary>Returns the summary.</summary>
    public string Write()
    {
        var (written, removed) = new OutputFolder(_folder).Update(_types.ConvertAll(type => new SourceFile(OutputFolder.FileName(type.Name), Text([type]))));
        var removal = removed.Count > 0 ? $", {removed.Count} removed ({string.Join(", ", removed)})" : "";
        return Summary($"{"file".ToQuantity(written)} written to {_folder}, {_types.Count - written} unchanged{removal}");
    }

    /// <summary>Prints all types as one file that compiles, and returns the summary.</summary>
    public string Print(TextWriter output)
    {
        output.Write(Text(_types));
        return Summary("nothing written");
    }

    /// <summary>A project's name may hold what a namespace cannot, as in my-app.</summary>
    private static string Identifiers(string name) => Regex.Replace(Regex.Replace(name, @"[^\w.]", "_"), @"(?<=^|\.)(?=\d)", "_");

    private static string Namespace(string name)
    {
        var parts = name.Split('.').Select(part => part.TrimStart('@')).ToList();
        return parts.TrueForAll(SyntaxFacts.IsValidIdentifier)
            ? string.Join('.', parts.Select(CSharp.Identifier))
            : throw new ToolException($"'{name}' is not a C# namespace. Give --namespace a name such as Shop.Data.");
    }

    private string Text(List<TypeSource> types)
    {
        var file = _newFile();
        return file.Finish(types.ConvertAll(type => type.Write(file)));
    }

    private string Summary(string outcome) => $"Scaffolded {_contents}: {outcome}{(Warnings.Count > 0 ? $"; {"warning".ToQuantity(Warnings.Count)}" : "")}.";

    private sealed record TypeSource(string Name, Func<SourceWriter, List<string>> Write);
}
