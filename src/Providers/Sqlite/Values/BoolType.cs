using System.Text;
using System.Text.Json;
using Rowan.Core.Sql;

namespace Rowan.Sqlite.Values;

/// <summary>A <c>bool</c>, written as 0 or 1. Other programs also write -1, and words or their first letters.</summary>
internal sealed class BoolType(Affinity affinity) : SqliteType<bool>
{
    private static readonly string[] Truths = ["1", "-1", "t", "true", "y", "yes"];
    private static readonly string[] Falsehoods = ["0", "f", "false", "n", "no"];

    public override string Name => "INTEGER";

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
        if (affinity == Affinity.Computed || value is not (SqlColumn or SqlTemplate or SqlCase or SqlSubquery)) return value;
        var computed = value.Type with { Store = SqliteTypes.Bool };
        return affinity == Affinity.Text || value is not SqlColumn
            ? Forms.Bool.Of(value) with { Type = computed }
            : SqlTemplate.Strict("iif({0} IN (0, 1), {0}, {1})", [value, Forms.Bool.Of(value)], computed);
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
