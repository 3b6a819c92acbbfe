using System.Text;

namespace Rowan.Core.Sql;

/// <summary>A statement as text, with its parameters in the order of their numbers.</summary>
internal sealed record SqlText(string Sql, IReadOnlyList<SqlParameter> Parameters);

/// <summary>The text of one statement as it grows: quoted names, short aliases and numbered parameters.</summary>
internal sealed class SqlWriter(Dialect dialect)
{
    /// <summary>Shared nodes make a small tree a huge text; past this length the statement is refused.</summary>
    public const int MaxLength = 16_000_000;

    private readonly StringBuilder _text = new();
    private readonly Dictionary<TableAlias, string> _aliases = [];
    private readonly Dictionary<char, int> _initials = [];
    private readonly Dictionary<(object Key, StoreType Store, object? Converter), int> _numbers = [];
    private readonly List<SqlParameter> _parameters = [];

    public Dialect Dialect => dialect;

    public static SqlText Write(SqlQuery query, Dialect dialect) => new SqlWriter(dialect).Query(Readable(query)).Finish();

    public static string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public SqlText Finish() => _parameters.Count <= dialect.MaxParameters
        ? new(_text.ToString(), _parameters)
        : throw new QueryTranslationException($"The statement has {_parameters.Count} parameters, "
            + $"and {dialect.Name} takes {dialect.MaxParameters}. Put the values in a list and use Contains.");

    public SqlWriter Text(ReadOnlySpan<char> text) => _text.Append(text).Length <= MaxLength
        ? this
        : throw new QueryTranslationException($"The statement is longer than the limit of {MaxLength} characters. Split the query.");

    public SqlWriter Name(string name) => Text(Quote(name));

    public SqlWriter Table(string? schema, string name) => schema is null ? Name(name) : Name(schema).Text(".").Name(name);

    public SqlWriter Alias(TableAlias alias)
    {
        if (alias.FixedName is { } fixedName) return Name(fixedName);
        if (!_aliases.TryGetValue(alias, out var name))
        {
            var initial = alias.Hint is [var first, ..] && char.IsAsciiLetter(first) ? char.ToLowerInvariant(first) : 't';
            var count = _initials[initial] = _initials.GetValueOrDefault(initial) + 1;
            _aliases[alias] = name = count == 1 ? $"{initial}" : $"{initial}{count}";
        }

        return Text(name);
    }

    public SqlWriter Parameter(SqlParameter parameter)
    {
        var identity = (parameter.Key, parameter.Type.Store, parameter.Type.Converter);
        if (!_numbers.TryGetValue(identity, out var number))
        {
            _parameters.Add(parameter);
            _numbers[identity] = number = _parameters.Count;
        }

        return Text(dialect.Placeholder(number, parameter.Type.Store));
    }

    public SqlWriter List<T>(IEnumerable<T> items, Action<T> write, string separator = ", ")
    {
        var first = true;
        foreach (var item in items)
        {
            if (!first) Text(separator);
            first = false;
            write(item);
        }

        return this;
    }

    private static SqlQuery Readable(SqlQuery query) => query is SqlSelect select
        ? select with { Columns = select.Columns.Map(column => column with { Value = column.Value.Type.Store.Selected(column.Value) }) }
        : query;
}

/// <summary>The key of a parameter whose value is fixed, in its stored form: a constant that has no safe literal.</summary>
internal sealed record FixedValue(object? Value);
