using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Rowan.Docs.Example;

namespace Rowan.Docs.Tests;

/// <summary>Compiles examples into one assembly, a class for each. One that does not compile fails alone.</summary>
internal sealed class SnippetCompiler
{
    private static readonly string[] Usings =
        ["System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Net.Http", "System.Threading", "System.Threading.Tasks", "Rowan", "Rowan.Docs.Example"];

    private static readonly MetadataReference[] References =
        [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];

    private readonly Dictionary<(string Page, int Number), (string ClassName, SyntaxTree Tree)> _sources = [];
    private readonly Dictionary<SyntaxTree, string> _errors = [];
    private readonly Assembly _assembly;

    public SnippetCompiler(IEnumerable<Snippet> snippets)
    {
        foreach (var (index, page) in snippets.GroupBy(s => s.Page).Index())
        {
            // Each namespace lies in the one before, so that a class is seen down the page until it is declared again.
            var space = $"Page{index}";
            foreach (var snippet in page)
            {
                space += $".S{snippet.Number}";
                _sources[(snippet.Page, snippet.Number)] = ($"{space}.Example", CSharpSyntaxTree.ParseText(Wrap(snippet, space)));
            }
        }

        _assembly = Emit();
    }

    public ExampleScope Instantiate(Snippet snippet)
    {
        var (className, tree) = _sources[(snippet.Page, snippet.Number)];
        Assert.False(_errors.TryGetValue(tree, out var error), error);
        return (ExampleScope)_assembly.CreateInstance(className)!;
    }

    private Assembly Emit()
    {
        var usings = CSharpSyntaxTree.ParseText(string.Concat(Usings.Select(name => $"global using {name};")));
        var options = new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable);
        var compilation = CSharpCompilation.Create("Examples", _sources.Values.Select(s => s.Tree).Append(usings), References, options);
        while (true)
        {
            using var image = new MemoryStream();
            var result = compilation.Emit(image);
            if (result.Success)
            {
                return Assembly.Load(image.ToArray());
            }

            foreach (var broken in result.Diagnostics.Where(d => d.Severity == DiagnosticSeverity.Error).GroupBy(d => d.Location.SourceTree))
            {
                var tree = broken.Key ?? throw new InvalidOperationException(string.Join('\n', broken));
                _errors[tree] = string.Join('\n', broken);
                compilation = compilation.RemoveSyntaxTrees(tree);
            }
        }
    }

    private static string Wrap(Snippet snippet, string space)
    {
        var setup = SyntaxFactory.ParseCompilationUnit(snippet.Setup);
        var code = SyntaxFactory.ParseCompilationUnit(snippet.Code);
        var statements = Placed(code.Members.OfType<GlobalStatementSyntax>());
        return $$"""
            {{string.Concat(setup.Usings.Concat(code.Usings))}}
            namespace {{space}};
            {{string.Concat(setup.Members.Where(m => m is not GlobalStatementSyntax))}}
            sealed class Example : ExampleScope
            {
                protected override async Task RunExample()
                {
                    {{string.Concat(setup.Members.OfType<GlobalStatementSyntax>())}}
                    EndSetup();
                    {{(MapsModel(code) ? $"BuildModel(model => {{ {statements} }});" : statements)}}
                }
            }
            {{Placed(code.Members.Where(m => m is not GlobalStatementSyntax))}}
            {{string.Concat(code.GetDiagnostics().Where(d => d.Severity == DiagnosticSeverity.Error && d.Id != "CS8803").Select(d => $"\n#error {snippet.Page}({snippet.Line}): {d}\n"))}}
            """.Replace("RowanDatabase.Create(", "CreateObserved(");

        // Errors name the line of the page.
        string Placed(IEnumerable<SyntaxNode> nodes) => string.Concat(nodes.Select(node =>
            $"\n#line {snippet.Line + node.GetLocation().GetLineSpan().StartLinePosition.Line} \"{snippet.Page}\"\n{node}\n"));
    }

    private static bool MapsModel(CompilationUnitSyntax code)
    {
        var mentions = code.DescendantTokens().Where(token => token.Text == "model").ToList();
        return mentions.Count > 0 && mentions.All(token => token.Parent is IdentifierNameSyntax);
    }
}
