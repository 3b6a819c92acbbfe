using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Rowan.Cli.Scaffolding.Projects;

/// <summary>The value of <c>--base-class</c>.</summary>
/// <param name="Source">As generated code spells it.</param>
/// <param name="FirstName">The name with which the typed text starts, which no generated class may hide.</param>
/// <param name="Symbol">Null unless the project's own source declares it.</param>
internal sealed record BaseClass(string Source, string FirstName, INamedTypeSymbol? Symbol)
{
    public static BaseClass Parse(string typed, UserCode user)
    {
        if (SyntaxFactory.ParseTypeName(TypedText.Clean(typed)) is not NameSyntax { ContainsDiagnostics: false } name)
        {
            throw new ToolException($"'{typed}' is not the name of a C# class. Give --base-class a name such as Shop.Entity.");
        }

        var source = name.ToString();
        var symbol = user.Resolve(name);
        if (symbol is not null && name is SimpleNameSyntax && !user.IsAround(symbol.ContainingNamespace))
        {
            source = $"global::{symbol.ContainingNamespace.ToDisplayString()}.{source}";
        }

        return new(source, name.GetFirstToken().ValueText, symbol);
    }
}
