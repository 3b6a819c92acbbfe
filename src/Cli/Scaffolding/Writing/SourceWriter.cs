using System.Diagnostics;
using Rowan.Cli.Scaffolding.Design;
using Rowan.Cli.Scaffolding.Projects;

namespace Rowan.Cli.Scaffolding.Writing;

/// <summary>One generated file. It gathers a using for each library type that it spells, and spells in full those that another name would hide.</summary>
internal sealed class SourceWriter(string space, IReadOnlySet<string> hidingNames)
{
    private static readonly Dictionary<Type, string> Keywords = new()
    {
        [typeof(bool)] = "bool",
        [typeof(byte[])] = "byte[]",
        [typeof(decimal)] = "decimal",
        [typeof(double)] = "double",
        [typeof(float)] = "float",
        [typeof(int)] = "int",
        [typeof(long)] = "long",
        [typeof(object)] = "object",
        [typeof(short)] = "short",
        [typeof(string)] = "string",
        [typeof(uint)] = "uint",
    };

    private readonly SortedSet<string> _usings = new(StringComparer.Ordinal);

    public string Namespace => space;

    /// <summary>The compiler's warnings that the file turns off. Not every table and column has a comment.</summary>
    public SortedSet<string> Silenced { get; } = new(StringComparer.Ordinal) { "CS1591" };

    public string Spell(MemberType type) => type switch
    {
        LibraryType library => Spell(library.Type),
        ArrayType array => $"{Spell(array.Element)}[]",
        EnumPlan plan => plan.Name,
        _ => throw new UnreachableException(),
    };

    /// <summary>A library type. An open generic one takes a generated class as its argument.</summary>
    public string Spell(Type type, string? argument = null)
    {
        if (Keywords.TryGetValue(type, out var keyword)) return keyword;

        _usings.Add(type.Namespace!);
        var name = type.Name.Split('`')[0];
        var arguments = type.IsGenericType ? $"<{argument ?? Spell(type.GenericTypeArguments[0])}>" : "";
        return hidingNames.Contains(name) ? $"global::{type.Namespace}.{name}{arguments}" : name + arguments;
    }

    /// <summary>The text of the file. The declarations come finished, since spelling them gathers the usings.</summary>
    public string Finish(List<List<string>> declarations)
    {
        var lines = CSharp.Spaced(
        [
            [OutputFolder.Mark, "// The next run overwrites this file. Put your own code in another. </auto-generated>"],
            ["#nullable enable", $"#pragma warning disable {string.Join(", ", Silenced)}"],
            _usings.OrderBy(name => !name.StartsWith("System", StringComparison.Ordinal)).Select(name => $"using {name};"),
            [$"namespace {space};"],
            .. declarations,
        ]);
        return string.Join('\n', lines) + '\n';
    }
}
