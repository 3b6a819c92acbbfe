using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Objects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Caching;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Functions;

/// <summary>Enums, which are stored as their numbers or as labels.</summary>
internal static class Enums
{
    /// <summary>Null where the model stores this enum as labels, since not every number has one.</summary>
    public static SqlExpr? FromNumber(Calculator sql, SqlExpr? number, Type enumType)
    {
        if (number is null || sql.Values.Storage.TypeOf(enumType) is not { } type || type.Store.ClrType != number.Type.ClrType) return null;
        var result = number is SqlCase or SqlLiteral
            ? SqlTemplate.Strict("{0}", [number], type)
            : number with { Type = type with { Store = number.Type.Store } };
        return IsStoredAsNumber(sql, result) ? result : null;
    }

    /// <summary>The stored label of a number that is known to be a member's.</summary>
    public static SqlCase Label(Calculator sql, SqlExpr number, SqlType labels) => new(
        [.. Members(labels.ClrType).Select(member => new SqlWhen(
            sql.Predicates.Equal(number, new SqlLiteral(Convert.ChangeType(member, number.Type.ClrType, null), number.Type)),
            new SqlLiteral(labels.ToStored(member), labels)))],
        null);

    public static SqlExpr? HasFlag(MemberUse use)
    {
        var operand = use.Operands[1] is CapturedValue captured
            ? SqlValues.Compute(Expression.Convert(captured, use.Owner))
            : Calculator.Unboxed(use.Operands[1]);
        if (operand.Type.NonNullable() != use.Owner) return null;
        var flag = use.Sql.Operand(operand);
        return use.Sql.Compare(Arithmetic.Bits(use.Sql, Operation.And, use[0], flag), Comparison.Equal, flag);
    }

    /// <summary>The member's name, or the number where there is no member. Combined flags have no translation.</summary>
    public static SqlExpr? Name(Calculator sql, Expression bound)
    {
        var type = bound.Type.NonNullable();
        if (type.IsDefined(typeof(FlagsAttribute), inherit: false) || sql.Values.ToSql(bound) is not { Type.Converter.To: not null } stored)
        {
            return null;
        }

        var unnamed = IsStoredAsNumber(sql, stored) ? sql.Apply<string>(Operation.Format, sql.Operand(bound)) : null;
        Nodes<SqlWhen> names = [.. Members(type).Select(member =>
            new SqlWhen(sql.Predicates.Equal(stored, new SqlLiteral(stored.Type.ToStored(member), stored.Type)), sql.Literal(member.ToString())))];
        return names.Count == 0 ? unnamed : new SqlCase(names, unnamed);
    }

    private static IEnumerable<object> Members(Type type) => Enum.GetValues(type).Cast<object>().Distinct();

    private static bool IsStoredAsNumber(Calculator sql, SqlExpr value) =>
        sql.Values.Number(new ScalarShape(value, value.Type.ClrType)) is { } number && number with { Type = value.Type } == value;
}
