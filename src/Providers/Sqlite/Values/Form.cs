using Rowan.Core.Sql;
using Rowan.Core.Values;
using SQLitePCL;

namespace Rowan.Sqlite.Values;

internal delegate Cell CellWriter<in T>(T value, Span<byte> buffer);

/// <summary>A form whatever its C# type, as a connection registers it.</summary>
internal interface IForm
{
    void Register(sqlite3 connection);
}

/// <summary>
/// One fixed spelling of a type's values, such as the one in which they compare. A parameter is sent in it;
/// any other value is brought into it by a SQL function, which raises an error for what it cannot read.
/// </summary>
internal sealed class Form<T>(string function, SqliteType<T> reader, CellWriter<T> write) : SqliteType<T>, IForm
{
    /// <summary>Whether the spelling needs a collation, of the function's name, to sort as the values do.</summary>
    public bool IsCollated { get; init; }

    public override string Name => reader.Name;

    public override T Read(Cell cell) => reader.Read(cell);

    public override Cell Store(T value, Span<byte> buffer) => write(value, buffer);

    public override SqlExpr Comparable(SqlExpr value) => reader.Comparable(value);

    public SqlExpr Of(SqlExpr value)
    {
        if (value.IsGiven()) return value.SentAs(this);
        if (value is SqlTemplate template && template.Format.StartsWith(function + "(", StringComparison.Ordinal)) return value;
        var call = ValueFunctions.Call(function, value);
        return IsCollated ? call with { Format = $"{call.Format} COLLATE {function}", Precedence = Precedence.Unary } : call;
    }

    public void Register(sqlite3 connection)
    {
        ValueFunctions.Define(connection, function, (context, cell) => Return(context, Read(cell)));
        if (IsCollated) raw.sqlite3__create_collation_utf8(connection, function, null, Collate);
    }

    /// <summary>A collation cannot raise an error. It gets only what the function has written, and anything else sorts by its bytes.</summary>
    private int Collate(object state, ReadOnlySpan<byte> left, ReadOnlySpan<byte> right)
    {
        try
        {
            return Comparer<T>.Default.Compare(Read(Cell.Text(left)), Read(Cell.Text(right)));
        }
        catch (Exception error) when (FunctionErrors.IsUnreadable(error))
        {
            return left.SequenceCompareTo(right);
        }
    }
}
