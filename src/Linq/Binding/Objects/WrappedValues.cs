using System.Linq.Expressions;
using System.Reflection;
using System.Reflection.Emit;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Objects;

/// <summary>A converter such as <c>to: id =&gt; id.Value</c> stores one member of a wrapper as it is, so in SQL that member is the column.</summary>
internal static class WrappedValues
{
    /// <summary>Stands for what the converter of a value stores.</summary>
    public static TStored Stored<TModel, TStored>(TModel value) => throw new InvalidOperationException("This method only marks a place in a query.");

    /// <summary>Whether the converter only takes a member out of a wrapper.</summary>
    public static bool Unwraps(Converter converter) => StoredField(converter) is not null;

    /// <summary>The stored value, for a member or a cast that gives it; otherwise null.</summary>
    public static SqlExpr? Translate(Expression node)
    {
        var (wrapper, reader) = node switch
        {
            MemberExpression member => (member.Expression, member.Member),
            UnaryExpression { NodeType: ExpressionType.Convert, Method: { } cast } unary => (unary.Operand, cast),
            MethodCallExpression { Arguments: [var value] } call when call.Method.DeclaringType == typeof(WrappedValues) => (value, call.Method),
            _ => default((Expression?, MemberInfo)),
        };
        if (wrapper?.Plain() is not ScalarShape { Sql: { Type.Converter: { } converter } sql }) return null;
        if (sql.Type.Store.ClrType != node.Type.NonNullable()) return null;
        if (reader.DeclaringType != typeof(WrappedValues) && !(StoredField(converter) is { } stored && stored == FieldRead(reader))) return null;

        // A parameter is converted by its own type, which it must therefore keep.
        var type = sql.Type with { Converter = null };
        return sql is SqlParameter ? SqlTemplate.Strict("{0}", [sql], type) : sql with { Type = type };
    }

    private static FieldInfo? StoredField(Converter converter) => converter.To is { } to ? FieldRead(to.Method) : null;

    /// <summary>The field that a member gives, if it is one, or if it does nothing but read one from its only argument.</summary>
    private static FieldInfo? FieldRead(MemberInfo? member, int depth = 0) => member switch
    {
        FieldInfo field => field,
        PropertyInfo property => FieldRead(property.GetMethod, depth),
        MethodInfo method when depth < 4 && IlInstruction.Essential(method) is [var load, var read, _] && LoadsArgument(load) =>
            FieldRead(read.Member, depth + 1),
        _ => null,
    };

    private static bool LoadsArgument(IlInstruction load) => load.Argument is not null || load.Code == OpCodes.Ldarga_S;
}
