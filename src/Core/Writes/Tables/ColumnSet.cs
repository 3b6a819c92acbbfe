using System.Numerics;
using Rowan.Core.Schema;

namespace Rowan.Core.Writes;

/// <summary>Some columns of one table, as a bit for each. It compares by value, and so can be part of a cache key.</summary>
internal readonly record struct ColumnSet(BigInteger Bits)
{
    public bool IsEmpty => Bits.IsZero;

    public static ColumnSet Of(IEnumerable<ColumnMap> columns) => columns.Aggregate(default(ColumnSet), (set, column) => set.With(column.Index));

    public static ColumnSet Of(IEnumerable<StoredColumn> columns) => Of(columns.Select(column => column.Map));

    public static ColumnSet operator |(ColumnSet left, ColumnSet right) => new(left.Bits | right.Bits);

    public static ColumnSet operator &(ColumnSet left, ColumnSet right) => new(left.Bits & right.Bits);

    public static ColumnSet operator -(ColumnSet left, ColumnSet right) => new(left.Bits & ~right.Bits);

    public bool Has(int column) => !(Bits >> column).IsEven;

    public ColumnSet With(int column) => new(Bits | (BigInteger.One << column));

    public Enumerator GetEnumerator() => new(Bits);

    /// <summary>Walks the columns' positions in order.</summary>
    public struct Enumerator(BigInteger rest)
    {
        public int Current { get; private set; }

        public bool MoveNext()
        {
            if (rest.IsZero) return false;
            Current = (int)BigInteger.TrailingZeroCount(rest);
            rest &= rest - 1;
            return true;
        }
    }
}
