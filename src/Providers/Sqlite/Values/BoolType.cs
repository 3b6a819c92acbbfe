using System.Text;
using System.Text.Json;
using Rowan.Core.Sql;
using Rowan.Core.Values;

namespace Rowan.Sqlite.Values;

/// <summary>A <c>bool</c>, written as 0 or 1. Other programs also write -1, and words or their first letters.</summary>
internal sealed class BoolType(Affinity affinity) : SqliteType<bool>
{
    private const string UsualOrRead = "iif({0} IN (0, 1), {0}, {1})";

    private static readonly string[] Truths = ["1", "-1", "t", "true", "y", "yes"];
    private static readonly string[] Falsehoods = ["0", "f", "false", "n", "no"];

    public override string Name => "INTEGER";

    /// <summary>The column, if the condition is no more than a stored flag in its comparable form.</summary>
    public static SqlColumn? FlagOf(SqlExpr condition) =>
        (condition is SqlTemplate { Format: UsualOrRead } read ? read.Arguments[0] : condition) is SqlColumn { IsStored: true, Type.Store: BoolType } flag ? flag : null;

    public override bool Read(Cell cell) => cell switch
    {
        { Class: StorageClass.Integer, Integer: >= -1 and <= 1 } => cell.Integer != 0,
        { Class: StorageClass.Real, Real: -1 or 0 or 1 } => cell.Real != 0,
        { Class: StorageClass.Text } when IsAmong(cell.Bytes, Truths) => true,
        { Class: StorageClass.Text } when IsAmong(cell.Bytes, Falsehoods) => false,
        _ => throw cell.IsNot("a boolean such as 0, 1, 'true' or 'f'"),
    };

    public override Cell Store(bool value, Span<byte> buffer) => Cell.Of(value ? 1 : 0);

    public override void WritePacked(Utf8JsonWriter writer, object value) => writer.WriteBooleanValue((bool)value);

    /// <summary>Only what came from a column can be in a foreign form, and the usual 0 and 1 spare the function call.</summary>
    public override SqlExpr Comparable(SqlExpr value)
    {
        if (affinity == Affinity.Computed || IsBare(value) || value is not (SqlColumn or SqlTemplate or SqlCase or SqlSubquery)) return value;
        var computed = value.Type with { Store = SqliteTypes.Bool };
        return affinity == Affinity.Text || value is not SqlColumn
            ? Forms.Bool.Of(value) with { Type = computed }
            : SqlTemplate.Strict(UsualOrRead, [value, Forms.Bool.Of(value)], computed);
    }

    public override SqlExpr? Narrow(SqlComparison loose)
    {
        if (affinity == Affinity.Text || loose.Operator != Comparison.Equal || !SeeksGiven(loose)) return null;
        if (IsCanonical) return loose;
        var numbers = loose.Right is SqlLiteral { Value: false } ? "{0} = {1}" : "{0} IN ({1}, -{1})";
        return OrAnyText(SqlTemplate.Strict(numbers, [loose.Left, loose.Right], loose.Type, Precedence.Comparison), loose.Left);
    }

    private static bool IsAmong(ReadOnlySpan<byte> text, string[] words)
    {
        foreach (var word in words)
        {
            if (Ascii.EqualsIgnoreCase(text, word)) return true;
        }

        return false;
    }
}
