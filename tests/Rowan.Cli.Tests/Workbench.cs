using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Rowan.Cli.Tests;

internal sealed record ToolRun(int ExitCode, string Output, string Errors)
{
    public static ToolRun Of(params string[] arguments)
    {
        using StringWriter output = new(), errors = new();
        return new(new Tool(output, errors).Run(arguments), output.ToString(), errors.ToString());
    }

    /// <summary>What each warning is about: the first name that it quotes.</summary>
    public IEnumerable<string> WarnedOf => Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('\'')[1]);

    /// <summary>The one line with which the tool gave up.</summary>
    public string Refusal()
    {
        Assert.NotEqual(0, ExitCode);
        Assert.Empty(Output);
        return Assert.Single(Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }
}

/// <summary>A user's database and project, named Shop, with the tool and a compiler to try on them.</summary>
internal sealed class Workbench(TestDatabase store) : IAsyncDisposable
{
    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path) is var name && (name.StartsWith("System.") || name is "Rowan.dll" or "Rowan.Core.dll" or "Npgsql.dll"))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public string Folder { get; } = Directory.CreateTempSubdirectory("rowan-project-").FullName;

    public string Output => Path.Combine(Folder, "Data");

    public TestDatabase Store => store;

    public IEnumerable<string> FileNames => Directory.GetFiles(Output).Select(file => Path.GetFileName(file)).Order(StringComparer.Ordinal);

    public static async Task<Workbench> Create(Engine engine, string script) => On(await TestDatabase.Create(engine, script));

    public static Workbench On(TestDatabase store)
    {
        var bench = new Workbench(store);
        bench.Write("Shop.csproj", """<Project Sdk="Microsoft.NET.Sdk" />""");
        return bench;
    }

    public void Write(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(Folder, path))!);
        File.WriteAllText(Path.Combine(Folder, path), text);
    }

    public string Source(string type) => File.ReadAllText(Path.Combine(Output, $"{type}.g.cs"));

    public ToolRun Try(params string[] flags) => ToolRun.Of(["scaffold", store.ConnectionString, "--output", Output, .. flags]);

    public ToolRun Scaffold(params string[] flags)
    {
        var outcome = Try(flags);
        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        return outcome;
    }

    /// <summary>Compiles the project with warnings as errors, and runs a method body that has <c>db</c> and returns text.</summary>
    public string Run(string body) => Run(body, (options, map) => options.UseModel(map));

    /// <summary>The same with the generated classes alone, matched to the live schema.</summary>
    public string RunInferred(string body) => Run(body, (options, _) => options.InferModelFromSchema());

    /// <summary>The codes of the errors that a method body causes.</summary>
    public IEnumerable<string> Errors(string body) => Compile(body).GetDiagnostics().Where(d => d.Severity == DiagnosticSeverity.Error).Select(d => d.Id).Distinct();

    public ValueTask DisposeAsync()
    {
        Directory.Delete(Folder, recursive: true);
        return store.DisposeAsync();
    }

    private string Run(string body, Action<RowanOptions, Action<ModelBuilder>> configure)
    {
        using var image = new MemoryStream();
        var emitted = Compile(body).Emit(image, xmlDocumentationStream: Stream.Null);
        Assert.True(emitted.Success, string.Join('\n', emitted.Diagnostics.Where(d => d.Severity == DiagnosticSeverity.Error)));
        image.Position = 0;
        var probe = new AssemblyLoadContext(null).LoadFromStream(image).GetType("Shop.Probe")!;
        using var db = store.Open(o => configure(o, probe.GetMethod("Map")!.CreateDelegate<Action<ModelBuilder>>()));
        return probe.GetMethod("Run")!.CreateDelegate<Func<RowanDatabase, string>>()(db);
    }

    private CSharpCompilation Compile(string body)
    {
        var probe = $$"""
            using System;
            using System.Linq;
            using Rowan;
            namespace Shop;
            internal static class Probe
            {
                public static void Map(global::Rowan.ModelBuilder model) => Schema.Configure(model);
                public static string Run(RowanDatabase db) { {{body}} }
                private static string Show(params object?[] values) => string.Join("|", values.Select(v => global::System.FormattableString.Invariant($"{v ?? "null"}")));
            }
            """;
        var parsing = new CSharpParseOptions(documentationMode: DocumentationMode.Diagnose);
        return CSharpCompilation.Create(
            "Shop",
            [
                CSharpSyntaxTree.ParseText(probe),
                .. Directory.GetFiles(Folder, "*.cs", SearchOption.AllDirectories)
                    .Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(file), file.EndsWith(".g.cs") ? parsing : null, file)),
            ],
            References,
            new(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable, generalDiagnosticOption: ReportDiagnostic.Error, warningLevel: 9999,
                specificDiagnosticOptions: [new("CS1701", ReportDiagnostic.Suppress)]));
    }
}
