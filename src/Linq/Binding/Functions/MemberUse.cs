using System.Linq.Expressions;
using System.Reflection;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Functions;

/// <summary>One use of a property, method or constructor, in the form that the tables match on.</summary>
internal sealed class MemberUse
{
    private static readonly Dictionary<Type, string> Keywords = new()
    {
        [typeof(bool)] = "bool",
        [typeof(char)] = "char",
        [typeof(char[])] = "char[]",
        [typeof(double)] = "double",
        [typeof(int)] = "int",
        [typeof(long)] = "long",
        [typeof(object)] = "object",
        [typeof(string)] = "string",
    };

    private MemberUse(MemberInfo member, Type type, Expression? instance, IEnumerable<Expression> arguments, Calculator sql)
    {
        (Member, Type, Sql) = (member, type.NonNullable(), sql);
        HasInstance = instance is not null;
        Operands = instance is null ? [.. arguments] : [Calculator.Unboxed(instance), .. arguments];
        Owner = HasInstance ? Operands[0].Type.NonNullable() : member.DeclaringType!;
        Name = member is ConstructorInfo ? "new" : member.Name;
        Signature = member is MethodBase method
            ? $"{Name}({string.Join(", ", method.GetParameters().Select(p => Keywords.GetValueOrDefault(p.ParameterType, p.ParameterType.Name)))})"
            : Name;
    }

    public MemberInfo Member { get; }

    /// <summary>The type of the instance, or the one that declares a static member.</summary>
    public Type Owner { get; }

    public string Name { get; }

    /// <summary>As C# would list it: <c>Length</c>, <c>Substring(int, int)</c>, <c>new(long)</c>.</summary>
    public string Signature { get; }

    /// <summary>The type of the result, without <see cref="Nullable{T}"/>.</summary>
    public Type Type { get; }

    public bool HasInstance { get; }

    /// <summary>The instance, if there is one, and then the arguments.</summary>
    public IReadOnlyList<Expression> Operands { get; }

    public Calculator Sql { get; }

    public SqlExpr? this[int index] => Sql.Operand(Operands[index]);

    public static MemberUse? Of(Expression node, Calculator sql) => node switch
    {
        MemberExpression member => new(member.Member, node.Type, member.Expression, [], sql),
        MethodCallExpression call => new(call.Method, node.Type, call.Object, call.Arguments, sql),
        NewExpression { Constructor: { } constructor } creation => new(constructor, node.Type, null, creation.Arguments, sql),
        _ => null,
    };

    /// <summary>An operation that gives this member's result.</summary>
    public SqlExpr? Apply(Operation operation, params SqlExpr?[] operands) => Sql.Apply(operation, Type, operands);

    /// <summary>The operation that means just what this member does, over the same operands.</summary>
    public SqlExpr? Is(Operation operation) => Apply(operation, [.. Operands.Select(Sql.Operand)]);

    /// <summary>The value of an argument that decides the form of the SQL; false if it differs from row to row.</summary>
    public bool TryFix<T>(int index, out T value)
    {
        var known = Sql.Values.TryFix(Operands[index], out var found) && found is T;
        value = known ? (T)found! : default!;
        return known;
    }
}
