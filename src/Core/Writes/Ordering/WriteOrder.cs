using Rowan.Core.Mapping;

namespace Rowan.Core.Writes;

/// <summary>
/// Orders changes so that no foreign key is broken on the way: a parent is inserted before its children and deleted after them.
/// Rows that are ready together go table by table, and otherwise keep their order.
/// </summary>
internal sealed class WriteOrder
{
    private readonly Dictionary<RowChange, Node> _nodes = [];
    private readonly List<Node>[] _ready = [[], [], []];
    private readonly Dictionary<WritableTable, int> _tables = [];
    private readonly List<RowChange> _closing = [];

    private WriteOrder(List<RowChange> changes)
    {
        foreach (var change in changes)
        {
            _nodes[change] = new(change, _nodes.Count);
            _tables.TryAdd(change.Table, _tables.Count);
        }
    }

    public static List<RowChange> Sort(List<RowChange> changes)
    {
        var tables = changes.Select(change => change.Table).Distinct().ToList();
        var keys = tables.SelectMany(table => KeysOf(table, tables)).ToList();
        if (tables.Count == 1 && keys.Count == 0 && changes.TrueForAll(change => change.Action == changes[0].Action)) return changes;

        var order = new WriteOrder(changes);
        foreach (var node in order._nodes.Values) node.Change.Principals?.ForEach(principal => node.WaitFor(order._nodes[principal.Change]));
        keys.ForEach(order.FollowValues);
        return order.Drain();
    }

    /// <summary>The foreign keys from one table to the others: the model's, and those that only the database knows.</summary>
    private static IEnumerable<ForeignKey> KeysOf(WritableTable table, List<WritableTable> tables)
    {
        var declared = table.Entity.ForeignKeys.Where(key => tables.Exists(other => other.Entity == key.Principal)).ToList();
        var found =
            from key in table.Stored.Catalog.ForeignKeys
            from other in tables
            where other.Stored.Catalog.Name == key.PrincipalTable && other.Stored.Catalog.Schema == key.PrincipalSchema
            let columns = key.Columns.Select(name => table.Find(name)?.Map).ToList()
            let referred = key.PrincipalColumns.Select(name => other.Find(name)?.Map).ToList()
            where !columns.Concat(referred).Contains(null)
            select new ForeignKey(columns!, referred!);
        return declared.Concat(found.Where(key => !declared.Exists(key.PairsLike)));
    }

    /// <summary>Finds the rows that name each other by value, with no navigation between them.</summary>
    private void FollowValues(ForeignKey key)
    {
        var (inserted, deleted) = (new Dictionary<object, Node>(Keys.Comparer), new Dictionary<object, Node>(Keys.Comparer));
        foreach (var node in _nodes.Values.Where(node => node.Change.Table.Entity == key.Principal))
        {
            var row = node.Change.Row;
            if (node.Change.Action == RowAction.Delete) deleted.TryAdd(Value(key.PrincipalColumns, row.ToMatch), node);
            else if (node.Change.Action == RowAction.Insert && !row.LacksKey) inserted.TryAdd(Value(key.PrincipalColumns, row.ToSnapshot), node);
        }

        foreach (var (value, node) in inserted)
        {
            if (deleted.TryGetValue(value, out var predecessor)) node.WaitFor(predecessor);
        }

        foreach (var node in _nodes.Values.Where(node => node.Change.Table.Entity == key.Dependent))
        {
            var (change, row) = (node.Change, node.Change.Row);
            var isLinked = change.Principals?.Exists(principal => principal.Key == key) == true;
            if (change.Action != RowAction.Delete && !isLinked && inserted.TryGetValue(Value(key.Columns, row.ToSnapshot), out var parent) && parent != node) node.WaitFor(parent);
            if (change.Action != RowAction.Insert && deleted.TryGetValue(Value(key.Columns, row.ToMatch), out parent) && parent != node) parent.WaitFor(node);
        }
    }

    // The two ends of a key may be whole numbers of different sizes.
    private static object?[] Value(IReadOnlyList<ColumnMap> columns, Func<int, object?> stored) =>
        [.. columns.Select(column => stored(column.Index)).Select(value => value?.GetType().IsWholeNumber() == true ? Convert.ToDecimal(value, null) : value)];

    private List<RowChange> Drain()
    {
        var sorted = new List<RowChange>(_nodes.Count);
        foreach (var node in _nodes.Values.Where(node => node.Waits.Count == 0)) MakeReady(node);
        while (sorted.Count < _nodes.Count)
        {
            if (Array.Find(_ready, ready => ready.Count > 0) is not { } ready)
            {
                BreakCycle();
                continue;
            }

            var wave = ready.OrderBy(node => _tables[node.Change.Table]).ThenBy(node => node.Position).ToList();
            ready.Clear();
            foreach (var node in wave)
            {
                sorted.Add(node.Change);
                node.Followers.ForEach(follower => Release(follower, node));
            }
        }

        return [.. sorted, .. _closing];
    }

    private void Release(Node follower, Node awaited)
    {
        if (follower.Waits.Remove(awaited) && follower.Waits.Count == 0) MakeReady(follower);
    }

    private void MakeReady(Node node) => _ready[(int)node.Change.Action].Add(node);

    /// <summary>
    /// Inserts one row of a cycle with a null foreign key, and sets that at the end. Failing that, it goes ahead with a row
    /// that lacks no generated key: the constraint may be deferred, and the database will say if it is not.
    /// </summary>
    private void BreakCycle()
    {
        var path = new OrderedDictionary<Node, Node>();
        var at = _nodes.Values.First(node => node.Waits.Count > 0);
        while (path.TryAdd(at, at.Waits.First())) at = path[at];
        var cycle = path.Skip(path.IndexOf(at)).Select(step => (From: step.Key, To: step.Value, Links: step.Key.Change.Principals?.FindAll(p => p.Change == step.Value.Change) ?? [])).ToList();

        var (from, to, links) = cycle.Find(step => step.From.Change.Action == RowAction.Insert && step.Links.Count > 0 && step.Links.TrueForAll(link => CanBeNull(step.From.Change, link.Key)));
        if (from is not null)
        {
            links.ForEach(link => Postpone(from.Change, link));
        }
        else
        {
            (from, to, _) = cycle.Find(step => step.Links.Count == 0 || !step.To.Change.Row.LacksKey);
            if (from is null) throw WriteErrors.Cycle(cycle.Select(step => step.From.Change));
        }

        Release(from, to);
    }

    private static bool CanBeNull(RowChange change, ForeignKey key) => !change.Table.Key.IsEmpty && key.Columns.Any(column => change.Table.Columns[column.Index].IsNullable);

    private void Postpone(RowChange insert, Principal link)
    {
        var update = new RowChange(insert.Row, RowAction.Update) { Match = insert.Table.Key, Returned = insert.Table.ReadBack - insert.Table.Key };
        update.ReferTo(link.Key, link.Change);
        update.Follows = insert;
        _closing.Add(update);
        insert.Release(link.Key);
        insert.Row.Clear(link.Key);
    }

    private sealed class Node(RowChange change, int position)
    {
        public RowChange Change => change;

        public int Position => position;

        public HashSet<Node> Waits { get; } = [];

        public List<Node> Followers { get; } = [];

        public void WaitFor(Node other)
        {
            if (Waits.Add(other)) other.Followers.Add(this);
        }
    }
}
