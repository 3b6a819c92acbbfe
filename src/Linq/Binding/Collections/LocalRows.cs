using System.Buffers;
using System.Linq.Expressions;
using System.Reflection;
using System.Text;
using System.Text.Json;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Caching;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Collections;

/// <summary>A local collection of objects as one parameter of packed rows, which hold the members that the query turns out to use.</summary>
internal sealed class LocalRows(CapturedValue list, Type elementType) : ComputedArgument
{
    private readonly List<(Func<object?, object?> Read, SqlType Type)> _columns = [];

    public ParameterExpression Element { get; } = Expression.Parameter(elementType, "element");

    public static SelectBuilder Bind(Scope outer, Expression list)
    {
        var type = list.Type.ElementType()!;
        if (outer.Values.Storage.TypeOf(type) is { Store.Element: null } scalar)
        {
            return SequenceBinder.Elements(
                outer, outer.Dialect.Elements(LocalList.Parameter(outer, list, scalar, keepNulls: true), scalar, new("e")), type);
        }

        var local = new LocalRows(SqlValues.Compute(list), type);
        var rows = outer.Dialect.SpreadRows(new SqlParameter(local, outer.Dialect.PackedRows, IsNullable: false), new("e"));
        var shape = new LocalShape(local, rows.Value, local.Element);
        return new(outer.Select) { From = rows.Source, Shape = shape, Order = [new(rows.Position)], Identity = [rows.Position] };
    }

    public Expression Member(Scope scope, LocalShape owner, MemberInfo member)
    {
        var path = Expression.MakeMemberAccess(owner.Path.As(member.DeclaringType!), member);
        return scope.Values.Storage.TypeOf(path.Type) is { } type
            ? new ScalarShape(Column(scope, owner, path, type), path.Type)
            : new LocalShape(this, owner.Row, path);
    }

    public SqlExpr IsNull(Scope scope, LocalShape value) =>
        scope.Predicates.IsNull(
            Column(scope, value, Expression.Call(value.Path.As(typeof(object)), nameof(GetHashCode), null), scope.Dialect.TypeOf<int>()));

    /// <summary>Client code that finds the object itself again, by the position that its row carries.</summary>
    public Expression Original(Scope scope, LocalShape value)
    {
        var position = new ScalarShape(scope.Dialect.Unpack(value.Row, 0, scope.Dialect.TypeOf<int>(), isNullable: false), typeof(int));
        return Expression.Lambda(value.Path, Element).Apply(Calls.Call(nameof(Enumerable.ElementAt), list, position));
    }

    public override object Get(CapturedValues values)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartArray();
            var position = 0;
            foreach (var item in LocalList.Items(list, values)) WriteRow(json, position++, item);
            json.WriteEndArray();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private void WriteRow(Utf8JsonWriter json, int position, object? item)
    {
        json.WriteStartArray();
        json.WriteNumberValue(position);
        foreach (var (read, type) in _columns)
        {
            if (type.ToStored(read(item)) is { } stored) type.Store.WritePacked(json, stored);
            else json.WriteNullValue();
        }

        json.WriteEndArray();
    }

    private SqlExpr Column(Scope scope, LocalShape owner, Expression path, SqlType type)
    {
        var (item, body) = (Expression.Parameter(typeof(object)), (Expression)Expression.Convert(path, typeof(object)));
        for (var step = OwnerOf(path); step is not null; step = OwnerOf(step))
        {
            if (!step.Type.IsValueType)
            {
                body = Expression.Condition(Expression.ReferenceEqual(step, Expression.Constant(null)), Expression.Constant(null), body);
            }
        }

        var read = Expression.Lambda(body, Element).Apply(Expression.Convert(item, elementType));
        _columns.Add((Expression.Lambda<Func<object?, object?>>(read, item).Compile(), type));
        return scope.Dialect.Unpack(owner.Row, _columns.Count, type, isNullable: true);
    }

    private static Expression? OwnerOf(Expression step) =>
        (step as MemberExpression)?.Expression ?? (step as MethodCallExpression)?.Object ?? (step as UnaryExpression)?.Operand;
}
