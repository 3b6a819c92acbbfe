using System.Text;
using Microsoft.Data.Sqlite;
using Rowan.Sqlite.Values;
using SQLitePCL;

namespace Rowan.Sqlite.Functions;

/// <summary>The SQL functions that <see cref="SqliteOperations"/> calls. One of them stands for every .NET member, so that opening a connection stays cheap.</summary>
internal sealed class OperationFunctions
{
    public const string Call = "rowan_call";
    public const string Int = "rowan_int";
    public const string Long = "rowan_long";
    public const string NewGuid = "rowan_new_guid";

    /// <summary>After a member's name may come this, and the columns that it works on. They serve only error messages.</summary>
    public const string BeforePlace = " of ";

    /// <summary>A real above this may have lost digits on its way.</summary>
    private const double LargestExactReal = 1L << 53;

    /// <summary>The members that this connection has called. It runs one statement at a time, and most call very few.</summary>
    private readonly List<(byte[] Name, Callback Run)> _known = [];

    public static void Register(sqlite3 handle)
    {
        ValueFunctions.Define(handle, Call, new OperationFunctions().CallMember);
        ValueFunctions.Define(handle, Int, (sqlite3_context context, sqlite3_value[] arguments) => ReturnWithin(context, arguments[0], int.MinValue, int.MaxValue));
        ValueFunctions.Define(handle, Long, (sqlite3_context context, sqlite3_value[] arguments) => ReturnWithin(context, arguments[0], long.MinValue, long.MaxValue));
        SqliteException.ThrowExceptionForRC(raw.sqlite3_create_function(handle, NewGuid, 0, null, (context, _, _) => Callbacks.Return(context, Guid.NewGuid())), handle);
        DecimalTotals.Register(handle);
    }

    private static void ReturnWithin(sqlite3_context context, sqlite3_value value, long least, long most)
    {
        var cell = Cell.Of(value);
        if (cell.Class == StorageClass.Null) return;
        if (cell.Class == StorageClass.Real && Math.Abs(cell.Real) >= LargestExactReal) throw new OverflowException();
        var number = Callbacks.Read<long>(value);
        raw.sqlite3_result_int64(context, number >= least && number <= most ? number : throw new OverflowException());
    }

    private void CallMember(sqlite3_context context, sqlite3_value[] arguments)
    {
        if (Array.Exists(arguments, Callbacks.IsNull)) return;
        var name = Cell.Of(arguments[0]).Bytes;
        var end = name.IndexOf((byte)' ');
        try
        {
            Find(end < 0 ? name : name[..end])(context, arguments.AsSpan(1));
        }
        catch (ValueConversionException error) when (end > 0 && error.InnerException is { } cause)
        {
            throw ValueFunctions.Unreadable(cause, Encoding.UTF8.GetString(name[(end + BeforePlace.Length)..]));
        }
    }

    private Callback Find(ReadOnlySpan<byte> name)
    {
        foreach (var (known, run) in _known)
        {
            if (name.SequenceEqual(known)) return run;
        }

        var text = Encoding.UTF8.GetString(name);
        var found = MemberName.Parse(text) is { } member && member.ToString() == text ? member.Find() : null;
        _known.Add((name.ToArray(), found ?? throw new ArgumentException($"{Call} has no member '{text}'.", nameof(name))));
        return found;
    }
}
