using System.Linq.Expressions;
using Rowan.Core.Execution;
using Rowan.Core.Mapping;
using Rowan.Core.Materialization;
using Rowan.Core.Sql;
using Rowan.Linq.Binding;
using Rowan.Linq.Binding.Operators;
using Rowan.Linq.Execution;
using Rowan.Linq.Parsing;
using Rowan.Linq.Planning;

namespace Rowan.Linq.Raw;

/// <summary>A raw query with nothing composed on it is sent as it was written, and its columns are found by name when they arrive.</summary>
internal static class RawPlans
{
    public static Plan? AsWritten(Scope root, Expression query)
    {
        var (pick, traits, noTracking) = (default(Pick), CommandTraits.None, false);
        if (query is MethodCallExpression { Arguments: [var rows], Method.Name: "First" or "FirstOrDefault" or "Single" or "SingleOrDefault" } element)
        {
            var name = element.Method.Name;
            (query, pick) = (rows, new(IsSingle: name[0] == 'S', AllowsNone: name.EndsWith("Default", StringComparison.Ordinal), IsIndexed: false));
        }

        for (; query is MethodCallExpression hint && Hints.IsHint(hint); query = hint.Arguments[0])
        {
            var name = hint.Method.Name;
            if (name == nameof(QueryExtensions.AsNoTracking)) noTracking = true;
            else if (traits == default) traits = name == nameof(QueryExtensions.OnReplica) ? CommandTraits.OnReplica : CommandTraits.OnPrimary;
        }

        if (query is not RawSqlExpression raw) return null;
        var row = RawRow.Of(root.Translation, raw.Type.ElementType()!);
        (root.Translation.Traits, root.Translation.NoTracking) = (traits == CommandTraits.None ? CommandTraits.OnPrimary : traits, noTracking);
        root.Translation.ReadsLazyMembers = row.Table?.Entity.HasLazyMembers ?? false;
        var text = SqlWriter.Write(new SqlRawQuery(RawSources.Text(root, raw)), root.Dialect);
        return new(text, root.Translation) { Reader = new NamedReader(row, root.Dialect), Pick = pick };
    }

    /// <summary>The same text may give other columns after the table has changed, so the names are checked each time.</summary>
    private sealed class NamedReader(RawRow target, Dialect dialect) : RowReader
    {
        private Tuple<string[], Delegate>? _last;

        public override Func<Row, QueryRun, T> For<T>(Row first)
        {
            var names = new string[first.Count];
            for (var i = 0; i < names.Length; i++) names[i] = first.Name(i);
            if (_last is not { } last || !last.Item1.SequenceEqual(names)) _last = last = new(names, Compile(names));
            return (Func<Row, QueryRun, T>)last.Item2;
        }

        private Delegate Compile(string[] names)
        {
            var (row, run) = (Expression.Parameter(typeof(Row), "row"), Expression.Parameter(typeof(QueryRun), "run"));
            var (cells, ordinals) = (Cells.OfRow(row), Ordinals(names));
            var read = target.Table is { } table
                ? EntityReader.Build(table, cells, ordinals, run)
                : target.Construct([.. target.Columns.Zip(ordinals, (column, ordinal) => Read(row, cells, column, ordinal))]);
            return Expression.Lambda(read.As(target.Type), row, run).Compile();
        }

        /// <summary>No catalog says how an enum is stored here, so the value that arrives does.</summary>
        private Expression Read(Expression row, Cells cells, RawColumn column, int ordinal)
        {
            var read = cells.Read(ordinal, column.Type, column.ClrType, mayBeNull: true);
            if (column.Type.Converter is not { IsEnumNumber: true, ModelType: var type }) return read;
            var label = cells.Read(
                ordinal, dialect.TypeOf<string>() with { Converter = EnumConverters.FromAnySpelling(type) }, column.ClrType, mayBeNull: true);
            return Expression.Condition(Expression.Call(row, nameof(Row.IsText), null, Expression.Constant(ordinal)), label, read);
        }

        private List<int> Ordinals(string[] names)
        {
            if (!target.IsPositional) return [.. target.Columns.Select(column => Find(column, names))];
            return names.Length == target.Columns.Count
                ? [.. Enumerable.Range(0, names.Length)]
                : throw new MappingException($"The raw query gives {names.Length} columns, but a {Names.Show(target.Type)} takes {target.Columns.Count}. "
                    + "Select that many, or read into a class.");
        }

        private int Find(RawColumn column, string[] names)
        {
            var exact = names.Index().Where(name => name.Item == column.Name).ToList();
            var found = exact.Count > 0 ? exact : [.. names.Index().Where(name => Names.Alike(name.Item, column.Name))];
            return found is [var only] ? only.Index : throw new MappingException(found.Count == 0
                ? $"{target.Type.Name} needs a column '{column.Name}', which the raw query does not give.{Names.Suggest(column.Name, names)} "
                    + "Select it, or name one so with AS."
                : $"The raw query gives {found.Count} columns named '{column.Name}', so {target.Type.Name} could take either. "
                    + "Select only one, or rename the others with AS.");
        }
    }
}
