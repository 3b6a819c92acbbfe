using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Core.Values;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Logic;

/// <summary>Brings two values that meet, in a comparison, a CASE or a union, to one stored form.</summary>
internal static class Operands
{
    /// <summary>Both as SQL, a local value taking the other's type; null if either is client code or their converters differ.</summary>
    public static (SqlExpr Left, SqlExpr Right)? Pair(Scope scope, Expression left, Expression right)
    {
        var rightLeads = SqlValues.IsLocal(left.Plain()) && (!SqlValues.IsLocal(right.Plain()) || left is ConstantExpression { Value: null });
        var (leader, follower) = rightLeads ? (right, left) : (left, right);
        if (scope.Values.ToSql(leader) is not { } first || scope.Values.ToSql(follower, first.Type) is not { } second) return null;
        if (first is SqlLiteral { Value: null }) first = first with { Type = second.Type };
        if (second is SqlLiteral { Value: null }) second = second with { Type = first.Type };
        if (!StoreAlike(first.Type, second.Type)) return null;
        return rightLeads ? (second, first) : (first, second);
    }

    /// <summary>A pair for <c>=</c>. Equal objects may be different texts of JSON, so documents make none.</summary>
    public static (SqlExpr Left, SqlExpr Right)? Compared(Scope scope, Expression left, Expression right) =>
        Pair(scope, left, right) is ({ Type.Converter.Json: null } or { Type.Converter: null }, _) pair ? pair : null;

    /// <summary>A pair that gives one result. An enum that the two store differently meets as its number.</summary>
    public static (SqlExpr Left, SqlExpr Right)? Merged(Scope scope, Expression left, Expression right) =>
        Pair(scope, left, right) ?? AsNumbers(scope, left, right);

    /// <summary>A pair in forms that can share one result. A given value need not fit the other's column.</summary>
    public static (SqlExpr Left, SqlExpr Right) Together(SqlExpr left, SqlExpr right) =>
        left.Type.Store == right.Type.Store && !left.IsGiven() && !right.IsGiven()
            ? (left, right)
            : (left.Type.Store.Beside(left, right.Type.Store), right.Type.Store.Beside(right, left.Type.Store));

    /// <summary>Whether equal values of the two types have equal stored forms.</summary>
    public static bool StoreAlike(SqlType left, SqlType right) =>
        left.ClrType == right.ClrType
        && (left.Converter == right.Converter || Equals(left.Converter?.From, right.Converter?.From) || Refers(left, right) || Refers(right, left));

    /// <summary>
    /// C# compares enums and chars as numbers, by casting both sides. This takes the casts off again where the other side
    /// allows it, so that the column is compared in its stored form, through its index.
    /// </summary>
    public static (Expression Left, Expression Right) Unwidened(Expression left, Expression right)
    {
        var narrow = new[] { left, right }.Select(side => Narrow(side).Type.NonNullable()).FirstOrDefault(type => type.IsEnum || type == typeof(char));
        return narrow is not null && As(narrow, left) is { } l && As(narrow, right) is { } r ? (l, r) : (left, right);
    }

    private static (SqlExpr, SqlExpr)? AsNumbers(Scope scope, Expression left, Expression right) =>
        left.Type.NonNullable() is { IsEnum: true } type && type == right.Type.NonNullable()
            && scope.Values.Storage.TypeOf(type) is { Converter.IsEnumNumber: true } numbered
        && scope.Values.Number(left) is { } l && scope.Values.Number(right) is { } r
            ? (l with { Type = numbered with { Store = l.Type.Store } }, r with { Type = numbered with { Store = r.Type.Store } })
            : null;

    private static Expression Narrow(Expression side) => side switch
    {
        UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked, Method: null } cast when Widens(cast) =>
            Narrow(cast.Operand),
        Caching.CapturedValue { Original: UnaryExpression { NodeType: ExpressionType.Convert } original }
            when Narrow(original) is var inner && inner != original => SqlValues.Compute(inner),
        _ => side,
    };

    private static bool Widens(UnaryExpression cast) => (From: cast.Operand.Type.NonNullable(), To: cast.Type.NonNullable()) switch
    {
        var (from, to) when from == to => true,
        ({ IsEnum: true } from, var to) => to == Enum.GetUnderlyingType(from) || (to == typeof(int) && Type.GetTypeCode(from) < TypeCode.Int32),
        var (from, to) => from == typeof(char) && to == typeof(int),
    };

    private static Expression? As(Type narrow, Expression side) => Narrow(side) switch
    {
        var same when same.Type.NonNullable() == narrow => same,
        ConstantExpression { Value: null } => Expression.Constant(null, narrow.OrNull()),
        ConstantExpression { Value: int code and >= char.MinValue and <= char.MaxValue } when narrow == typeof(char) =>
            Expression.Constant((char)code),
        ConstantExpression { Value: int or long or uint or short or byte } number when narrow.IsEnum
            && Enum.ToObject(narrow, number.Value) is var member
            && Enum.IsDefined(narrow, member) && Convert.ToDecimal(member, null) == Convert.ToDecimal(number.Value, null) =>
                Expression.Constant(member),
        _ => null,
    };

    /// <summary>A foreign key and its target hold the same stored values, whatever converters were declared for each.</summary>
    private static bool Refers(SqlType from, SqlType to) =>
        from.Column is { } column && column.Entity.ForeignKeys.Any(key => key.Columns.Zip(key.PrincipalColumns).Contains((column, to.Column!)));
}
