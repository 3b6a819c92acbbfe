using Rowan.Core.Execution;
using Rowan.Core.Sql;

namespace Rowan.Core.Writes;

/// <summary>The text of a statement for entities, where each of its parameters comes from, and how to read what it returns.</summary>
internal sealed class RowStatement(Sql.SqlText text, StatementShape shape, WritableTable table)
{
    private readonly (StoreType Type, object Key)[] _parameters = [.. text.Parameters.Select(parameter => (parameter.Type.Store, parameter.Key))];

    public StatementShape Shape => shape;

    /// <summary>Reads the returned columns, in order, as their members have them.</summary>
    public Func<Row, object?[]> Read => field ??= table.Statements.Reader(shape.Returned);

    /// <summary>The statement with the values of as many changes as it has rows.</summary>
    public Command Bind(IReadOnlyList<RowChange> changes, int first)
    {
        var arguments = new Argument[_parameters.Length];
        for (var i = 0; i < arguments.Length; i++)
        {
            var (type, key) = _parameters[i];
            arguments[i] = new(type, key is RowSlot slot ? slot.From(changes[first + slot.Row].Row) : ((FixedValue)key).Value);
        }

        return new(text.Sql, arguments, shape.Action == RowAction.Read ? CommandTraits.OnPrimary : CommandTraits.Writes);
    }
}

/// <summary>The key of a parameter that takes a row's value: the one to write, or the one that finds the row.</summary>
internal sealed record RowSlot(int Row, int Column, bool IsMatch)
{
    public object? From(RowValues values) => IsMatch ? values.ToMatch(Column) : values.ToWrite(Column);
}
