using System.Numerics;
using Rowan.Core.Schema;

namespace Rowan.Core.Writes;

/// <summary>Some columns of one table, as a bit for each. It compares by value, and so can be part of a cache key.</summary>
internal readonly record struct ColumnSet
{
    private const int Width = 64;

    private readonly ulong _bits;
    private readonly Overflow? _more;

    private ColumnSet(ulong bits, ColumnSet rest) => (_bits, _more) = (bits, rest.IsEmpty ? null : new(rest));

    public bool IsEmpty => _bits == 0 && _more is null;

    private ColumnSet Rest => _more?.Columns ?? default;

    public static ColumnSet Of(IReadOnlyList<ColumnMap> columns)
    {
        ColumnSet set = default;
        for (var i = 0; i < columns.Count; i++) set = set.With(columns[i].Index);
        return set;
    }

    public static ColumnSet Of(IEnumerable<StoredColumn> columns) => columns.Aggregate(default(ColumnSet), (set, column) => set.With(column.Map.Index));

    public static ColumnSet operator |(ColumnSet a, ColumnSet b) => new(a._bits | b._bits, a._more is null ? b.Rest : a.Rest | b.Rest);

    public static ColumnSet operator &(ColumnSet a, ColumnSet b) => new(a._bits & b._bits, a._more is null ? default : a.Rest & b.Rest);

    public static ColumnSet operator -(ColumnSet a, ColumnSet b) => new(a._bits & ~b._bits, a._more is null ? default : a.Rest - b.Rest);

    public bool Has(int column) => column < Width ? (_bits & (1UL << column)) != 0 : Rest.Has(column - Width);

    public bool Overlaps(ColumnSet other) => !(this & other).IsEmpty;

    public ColumnSet With(int column) => column < Width ? new(_bits | (1UL << column), Rest) : new(_bits, Rest.With(column - Width));

    public Enumerator GetEnumerator() => new(this);

    /// <summary>Walks the columns' positions in order.</summary>
    public struct Enumerator(ColumnSet set)
    {
        private ulong _bits = set._bits;
        private Overflow? _more = set._more;
        private int _offset;

        public int Current { get; private set; }

        public bool MoveNext()
        {
            while (_bits == 0)
            {
                if (_more is null) return false;
                (_bits, _more, _offset) = (_more.Columns._bits, _more.Columns._more, _offset + Width);
            }

            Current = _offset + BitOperations.TrailingZeroCount(_bits);
            _bits &= _bits - 1;
            return true;
        }
    }

    /// <summary>The columns past the first 64, counted from there. Only a table that wide allocates.</summary>
    private sealed record Overflow(ColumnSet Columns);
}
