using System.Collections;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Rowan.Core.Execution;
using Rowan.Core.Mapping;
using Rowan.Core.Materialization;
using Rowan.Core.Schema;
using Rowan.Core.Sql;

namespace Rowan.Linq.Loading;

/// <summary>
/// The one statement that loads a navigation for any number of entities. It is built as a SQL tree, not through LINQ,
/// because a foreign key may have no member for a lambda to name.
/// </summary>
internal sealed class RelationQuery
{
    private static readonly ConditionalWeakTable<NavigationMap, RelationQuery> Built = [];

    private readonly NavigationMap _navigation;
    private readonly StoredColumn[] _matching;
    private readonly bool[] _ignoresCase;
    private readonly SqlText _text;
    private readonly Func<Row, object?[]> _readKey;
    private readonly Func<Row, ReadContext, object> _readEntity;
    private readonly Func<IList> _newList;

    private RelationQuery(NavigationMap navigation, StoredTable target, StoredTable? link, Storage storage)
    {
        _navigation = navigation;
        _matching = [.. navigation.MatchingColumns.Select(c => (link ?? target).Columns[c.Index])];
        _ignoresCase = Array.ConvertAll(_matching, c => storage.Dialect.IgnoresCase(c.Catalog));
        _text = SqlWriter.Write(Select(target, link, storage), storage.Dialect);

        var (row, context) = (Expression.Parameter(typeof(Row)), Expression.Parameter(typeof(ReadContext)));
        var cells = Cells.OfRow(row);
        var key = _matching
            .Select((c, i) => cells.Read(link is null ? c.Map.Index : target.Columns.Count + i, c.Type, c.Map.ClrType, mayBeNull: false))
            .Select(part => Expression.Convert(part, typeof(object)));
        var entity = EntityReader.Build(target, cells, [.. target.Columns.Select(c => c.Map.Index)], context);
        _readKey = Expression.Lambda<Func<Row, object?[]>>(cells.Guarded(() => Expression.NewArrayInit(typeof(object), key)), row).Compile();
        _readEntity = Expression.Lambda<Func<Row, ReadContext, object>>(entity, row, context).Compile();
        _newList = Expression.Lambda<Func<IList>>(Expression.New(typeof(List<>).MakeGenericType(navigation.Target.ClrType))).Compile();
    }

    public static async ValueTask<RelationQuery> For(NavigationMap navigation, DataContext context, bool async, CancellationToken cancellationToken)
    {
        if (Built.TryGetValue(navigation, out var known)) return known;
        var target = await context.Storage.Table(navigation.Target.ClrType, context.Session, async, cancellationToken).ConfigureAwait(false);
        var link = navigation.LinkToTarget is { } key
            ? await context.Storage.Table(key.Dependent.ClrType, context.Session, async, cancellationToken).ConfigureAwait(false)
            : null;
        return Built.GetOrAdd(navigation, new RelationQuery(navigation, target, link, context.Storage));
    }

    /// <summary>For each key, an entity or null; for a collection, a list of its own. If every key has a null in it, nothing is sent.</summary>
    public async ValueTask<object?[]> Run(
        IReadOnlyList<object?[]> keys, Session session, ReadContext read, bool async, CancellationToken cancellationToken)
    {
        var related = new object?[keys.Count];
        var askers = new Dictionary<object, List<int>>(Keys.Comparer);
        var wanted = new List<object?[]>();
        for (var i = 0; i < keys.Count; i++)
        {
            if (_navigation.IsCollection) related[i] = _newList();
            if (keys[i].Contains(null)) continue;

            object?[] key = [.. keys[i].Select((value, part) => _matching[part].Map.Access.Fit(value))];
            if (askers.TryAdd(Folded(key), [i])) wanted.Add(key);
            else askers[Folded(key)].Add(i);
        }

        if (wanted.Count == 0) return related;
        var command = new Command(_text.Sql, [.. _text.Parameters.Select(p => Bind(p, wanted))]);
        var rows = await session.Query(command, async, cancellationToken).ConfigureAwait(false);
        try
        {
            while (await rows.Next(async).ConfigureAwait(false))
            {
                // Each part of a composite key has a list of its own, so a row may combine parts that nobody asked for.
                if (askers.TryGetValue(Folded(_readKey(rows.Current)), out var positions)) Give(_readEntity(rows.Current, read), positions, related);
            }
        }
        finally
        {
            await rows.Close(async).ConfigureAwait(false);
        }

        return related;
    }

    private SqlSelect Select(StoredTable target, StoredTable? link, Storage storage)
    {
        var (dialect, predicates) = (storage.Dialect, storage.Predicates);
        var targets = new TableAlias(target.Entity.Table);
        var matched = link is null ? targets : new TableAlias(link.Entity.Table);
        var select = new SqlSelect([.. target.Columns.Select(c => new SqlProjection(c.Of(targets)))], target.Source(targets))
        {
            Where = predicates.And(
                _matching.Select((c, part) => dialect.InList(c.Of(matched), new(part, new(dialect.ListOf(c.Type.Store)), IsNullable: false)))),
            OrderBy = _navigation.IsCollection
                ? [.. target.Entity.Key.Select(c => new SqlOrdering(target.Columns[c.Index].Of(targets), EngineNulls: true))]
                : [],
        };
        if (link is null) return select;

        var on = _navigation.LinkToTarget!.Columns.Zip(
            _navigation.LinkToTarget.PrincipalColumns,
            (from, to) => predicates.Compare(Comparison.Equal, target.Columns[to.Index].Of(targets), link.Columns[from.Index].Of(matched)));
        return select with
        {
            Columns = [.. select.Columns, .. _matching.Select(c => new SqlProjection(c.Of(matched)))],
            Joins = [new(JoinKind.Inner, link.Source(matched), predicates.And(on))],
        };
    }

    private Argument Bind(SqlParameter parameter, List<object?[]> keys) => new(
        parameter.Type.Store,
        parameter.Key is int part
            ? keys.Select(key => key[part]).Distinct(Keys.Comparer).Select(_matching[part].Type.ToStored).ToArray()
            : ((FixedValue)parameter.Key).Value);

    // Rows must be matched to keys here as the database matched them.
    private object?[] Folded(object?[] key) =>
        _ignoresCase.Contains(true)
            ? [.. key.Select((value, part) => _ignoresCase[part] && value is string text ? text.ToUpperInvariant() : value)]
            : key;

    private void Give(object entity, List<int> positions, object?[] related)
    {
        foreach (var position in positions)
        {
            if (_navigation.IsCollection) ((IList)related[position]!).Add(entity);
            else if (related[position] is null) related[position] = entity;
            else throw new MappingException($"{_navigation} holds one {_navigation.Target}, but several rows have the same "
                + $"{string.Join(" + ", _navigation.MatchingColumns)}. Make that unique, or the member a collection.");
        }
    }
}
