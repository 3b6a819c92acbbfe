using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Rowan.Cli.Scaffolding.Projects;

/// <summary>What the user's own source declares. It is compiled without references, so it need not build, and only its own types resolve.</summary>
internal sealed class UserCode
{
    private readonly List<INamedTypeSymbol> _types;
    private readonly Dictionary<string, INamedTypeSymbol> _own;
    private readonly List<string> _inner;
    private readonly string _namespace;

    public UserCode(Project project, string space)
    {
        _namespace = space;
        var trees = project.SourceFiles()
            .Where(file => !OutputFolder.IsGenerated(file))
            .Select(file => CSharpSyntaxTree.ParseText(Text(file), path: file))
            .ToList();
        BrokenFiles = [.. trees.Where(tree => tree.GetDiagnostics().Any(d => d.Severity == DiagnosticSeverity.Error)).Select(tree => tree.FilePath)];
        var spaces = trees.Count == 0 ? [] : WithInner(CSharpCompilation.Create("User", trees).Assembly.GlobalNamespace).ToList();
        _types = [.. spaces.SelectMany(s => s.GetTypeMembers())];
        _own = _types.Where(type => type.Arity == 0 && NameOf(type.ContainingNamespace) == space)
            .DistinctBy(type => type.Name)
            .ToDictionary(type => type.Name);
        _inner = [.. spaces.Where(s => NameOf(s) == space).SelectMany(s => s.GetNamespaceMembers()).Select(s => s.Name)];
        VisibleNames = [.. spaces.Where(IsAround).SelectMany(s => s.GetMembers()).Select(member => member.Name), .. space.Split('.')];
    }

    /// <summary>The files with syntax errors, in which a member may have been missed.</summary>
    public List<string> BrokenFiles { get; }

    /// <summary>The types and namespaces that would hide an imported type of the same name from generated code.</summary>
    public HashSet<string> VisibleNames { get; }

    /// <summary>The names in the output's namespace that a generated class cannot share.</summary>
    public IEnumerable<string> ClosedNames => _own.Values.Where(type => !IsPartialClass(type)).Select(type => type.Name).Concat(_inner);

    /// <summary>Whether the output's namespace is this one or lies inside it.</summary>
    public bool IsAround(INamespaceSymbol space) => space.IsGlobalNamespace || $"{_namespace}.".StartsWith($"{NameOf(space)}.", StringComparison.Ordinal);

    /// <summary>The user's type of that name in the output's namespace.</summary>
    public INamedTypeSymbol? Find(string name) => _own.GetValueOrDefault(name);

    /// <summary>The class that a typed name means, if the project holds it: the nearest one, or else the only one.</summary>
    public INamedTypeSymbol? Resolve(NameSyntax name)
    {
        var last = (name as QualifiedNameSyntax)?.Right ?? (name as AliasQualifiedNameSyntax)?.Name ?? (SimpleNameSyntax)name;
        var ending = "." + Regex.Replace(name.ToString(), "^global::|<.*", "");
        var found = _types.FindAll(
            type => type.Arity == last.Arity && $".{NameOf(type.ContainingNamespace)}.{type.Name}".EndsWith(ending, StringComparison.Ordinal));
        return found.Where(type => IsAround(type.ContainingNamespace)).MaxBy(type => NameOf(type.ContainingNamespace).Length)
            ?? (found.Count == 1 ? found[0] : null);
    }

    /// <summary>The base class that a part names. Of a type from another assembly only the name can tell whether it is an interface.</summary>
    public static INamedTypeSymbol? BaseOf(INamedTypeSymbol? type) =>
        type?.BaseType is { } parent && parent.SpecialType != SpecialType.System_Object
        && !(parent.TypeKind == TypeKind.Error && Regex.IsMatch(parent.Name, "^I[A-Z][a-z]")) ? parent : null;

    /// <summary>As the compiler does, takes a file that is neither marked nor UTF-8 for a legacy code page.</summary>
    private static string Text(string file) => File.ReadAllText(file, Utf8.IsValid(File.ReadAllBytes(file)) ? Encoding.UTF8 : Encoding.Latin1);

    private static bool IsPartialClass(INamedTypeSymbol type) => type is { TypeKind: TypeKind.Class, IsStatic: false }
        && type.DeclaringSyntaxReferences.All(
            part => part.GetSyntax() is TypeDeclarationSyntax declaration && declaration.Modifiers.Any(SyntaxKind.PartialKeyword));

    private static IEnumerable<INamespaceSymbol> WithInner(INamespaceSymbol space) => space.GetNamespaceMembers().SelectMany(WithInner).Prepend(space);

    private static string NameOf(INamespaceSymbol space) => space.IsGlobalNamespace ? "" : space.ToDisplayString();
}
