using System.CommandLine;
using System.CommandLine.Parsing;
using Rowan.Cli.Databases;
using Rowan.Cli.Diagrams;
using Rowan.Cli.Scaffolding;

namespace Rowan.Cli;

/// <summary>The command line of <c>rowan</c>. It exits with 0 on success, 1 on a fault and 2 on wrong usage.</summary>
internal sealed class Tool(TextWriter output, TextWriter errors)
{
    private readonly Argument<string> _database = new("DATABASE") { Description = "A SQLite file, a connection string or a postgres:// URL." };
    private readonly Option<string[]> _tables = new("--tables") { HelpName = "A,B", Description = "Only these tables and views. Wins over --ignore-tables." };
    private readonly Option<string[]> _ignored = new("--ignore-tables") { HelpName = "A,B", Description = "All tables and views but these." };
    private readonly Option<string[]> _schemas = new("--schema") { HelpName = "S", Description = "Only this schema. May be repeated." };

    public int Run(string[] args)
    {
        var root = new Command("rowan", "Classes and diagrams from a live PostgreSQL or SQLite database.")
        {
            ScaffoldCommand(), DiagramCommand(), new System.CommandLine.Help.HelpOption(), new VersionOption(),
        };
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            Report("error", $"{UsageFault(parsed)} See 'rowan --help'.");
            return 2;
        }

        try
        {
            return parsed.Invoke(new() { Output = output, Error = errors, EnableDefaultExceptionHandler = false });
        }
        catch (Exception fault) when (fault is ToolException or IOException or UnauthorizedAccessException)
        {
            Report("error", fault.Message);
            return 1;
        }
    }

    /// <summary>The parser's own message would repeat stray words, which are often the rest of an unquoted connection string.</summary>
    private static string UsageFault(ParseResult parsed)
    {
        var unknownOption = parsed.Tokens.FirstOrDefault(t => t.Type == TokenType.Argument && t.Value.StartsWith("--", StringComparison.Ordinal));
        return unknownOption is not null ? $"There is no option {unknownOption.Value.Split('=', ':')[0]}."
            : parsed.CommandResult.Parent is null ? "Name a command: scaffold or diagram."
            : parsed.UnmatchedTokens.Count > 0 ? "There are too many arguments. Put quotes around a value that holds spaces."
            : parsed.Errors[0].SymbolResult is ArgumentResult { Parent: CommandResult }
                ? "Name the DATABASE: a SQLite file, a connection string or a postgres:// URL."
            : parsed.Errors[0].Message;
    }

    private Command ScaffoldCommand()
    {
        var folder = new Option<string>("--output", "-o") { HelpName = "DIR", Description = "The folder to write to. Default: the current one." };
        var space = new Option<string>("--namespace") { HelpName = "NS", Description = "Default: that of the project around the output folder." };
        var baseClass = new Option<string>("--base-class") { HelpName = "TYPE", Description = "A parent for every class." };
        var readOnly = new Option<bool>("--readonly") { Description = "Leave out setters, and refuse writes." };
        var lazy = new Option<bool>("--lazy") { Description = "Make navigations Ref<T> and Many<T>, which load on first touch." };
        var keepPlurals = new Option<bool>("--keep-plurals") { Description = "Only change the case of table names." };
        var noRoot = new Option<bool>("--no-root") { Description = "Leave out the accessors such as db.Authors." };
        var print = new Option<bool>("--print") { Description = "Show the source instead of writing it." };
        var command = new Command("scaffold", "Write a partial class for each table and view, and their mapping.")
        {
            _database, folder, space, _tables, _ignored, _schemas, baseClass, readOnly, lazy, keepPlurals, noRoot, print,
        };
        command.SetAction(parsed =>
        {
            var options = new ScaffoldOptions(string.IsNullOrWhiteSpace(parsed.GetValue(folder)) ? "." : TypedText.Path(parsed.GetValue(folder)!))
            {
                Namespace = parsed.GetValue(space),
                BaseClass = parsed.GetValue(baseClass),
                ReadOnly = parsed.GetValue(readOnly),
                Lazy = parsed.GetValue(lazy),
                KeepPlurals = parsed.GetValue(keepPlurals),
                Accessors = !parsed.GetValue(noRoot),
            };
            var (database, tables) = Read(parsed);
            var scaffold = new Scaffold(database, tables, options);
            var summary = parsed.GetValue(print) ? scaffold.Print(output) : scaffold.Write();
            scaffold.Warnings.ForEach(warning => Report("warning", warning));

            // Printed source stays a C# file when it is redirected.
            (parsed.GetValue(print) ? errors : output).WriteLine(summary);
        });
        return command;
    }

    private Command DiagramCommand()
    {
        var command = new Command("diagram", "Print a Mermaid entity-relationship diagram.") { _database, _tables, _ignored, _schemas };
        command.SetAction(parsed => output.Write(MermaidDiagram.Of(Read(parsed).Tables)));
        return command;
    }

    private (Database Database, TableSet Tables) Read(ParseResult parsed)
    {
        var database = DatabaseArgument.Parse(parsed.GetRequiredValue(_database));
        var filter = new TableFilter(parsed.GetValue(_tables) ?? [], parsed.GetValue(_ignored) ?? [], parsed.GetValue(_schemas) ?? []);
        return (database, filter.Apply(database));
    }

    /// <summary>A name from the database can neither break the line nor steer the terminal.</summary>
    private void Report(string kind, string message) =>
        errors.WriteLine($"{kind}: {string.Concat(message.Select(c => char.IsControl(c) ? ' ' : c))}");
}
