using System.Linq.Expressions;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Operators;
using Rowan.Linq.Binding.Shapes;

namespace Rowan.Linq.Binding.Json;

/// <summary>Binds what lies inside an <c>AsJson</c> member: properties, entries of dictionaries and elements of lists.</summary>
internal static class JsonMembers
{
    /// <summary>The SQL for a member or call on a document; null if it is neither, or has no SQL.</summary>
    public static SqlExpr? Translate(Expression node, SqlValues values) => node switch
    {
        MemberExpression { Expression: ScalarShape owner } access when JsonTypes.Contract(owner.Sql.Type) is { Kind: JsonTypeInfoKind.Object } contract =>
            Property(owner.Sql, contract, access.Member, values),
        MethodCallExpression { Object: ScalarShape owner, Arguments: [var key] } call
            when JsonTypes.Contract(owner.Sql.Type) is { Kind: JsonTypeInfoKind.Dictionary } contract =>
            Entry(owner.Sql, contract, call.Method.Name, key, values),
        MethodCallExpression { Method.Name: nameof(CollectionExtensions.GetValueOrDefault), Object: null } call
            when call.Method.DeclaringType == typeof(CollectionExtensions) && call.Arguments[0].Plain() is ScalarShape owner
            && JsonTypes.Contract(owner.Sql.Type) is { Kind: JsonTypeInfoKind.Dictionary } contract =>
            EntryOrDefault(owner.Sql, contract, call, values),
        _ => null,
    };

    /// <summary>The elements of a JSON array; null if SQL cannot read them.</summary>
    public static ElementRows? Elements(SqlExpr array, Dialect dialect) =>
        JsonTypes.OfItems(JsonTypes.Contract(array.Type)!, dialect) is { } element ? dialect.Json.Elements(array, element, new("e")) : null;

    private static SqlExpr? Property(SqlExpr document, JsonTypeInfo owner, MemberInfo member, SqlValues values)
    {
        // What the serializer cannot set is computed again on reading, whatever the document says.
        var property = owner.Properties.FirstOrDefault(p => (p.AttributeProvider as MemberInfo)?.Name == member.Name);
        if (property is not ({ Get: not null, IsExtensionData: false } and ({ Set: not null } or { AssociatedParameter: not null }))) return null;

        var (json, p) = (values.Dialect.Json, values.Predicates);
        var key = new SqlLiteral(property.Name, values.Dialect.TypeOf<string>());
        if (JsonTypes.Of(property, owner, values.Dialect) is not { } type || json.Value(document, key, type) is not { } value) return null;
        if (WhenMissing(owner, property, value.Type) is not { } fallback) return value;
        if (!document.IsNullable && !property.PropertyType.CanBeNull())
        {
            return SqlTemplate.Call("coalesce", [value, fallback], value.Type, isNullable: false);
        }

        return new SqlCase([new(p.And(p.IsNotNull(document), p.IsNull(json.Entry(document, key))), fallback)], value);
    }

    private static SqlExpr? Entry(SqlExpr document, JsonTypeInfo dictionary, string method, Expression key, SqlValues values)
    {
        if (dictionary.KeyType != typeof(string) || dictionary.Options.DictionaryKeyPolicy is not null) return null;
        if (values.ToSql(key, values.Dialect.TypeOf<string>()) is not { Type.Converter: null } name) return null;
        return method switch
        {
            "ContainsKey" => values.Predicates.IsNotNull(values.Dialect.Json.Entry(document, name)),
            "get_Item" when JsonTypes.OfItems(dictionary, values.Dialect) is { } type => values.Dialect.Json.Value(document, name, type),
            _ => null,
        };
    }

    private static SqlExpr? EntryOrDefault(SqlExpr document, JsonTypeInfo dictionary, MethodCallExpression call, SqlValues values)
    {
        if (Entry(document, dictionary, "get_Item", call.Arguments[1], values) is not { } value) return null;
        if (call.Arguments.Count == 2 && call.Type.CanBeNull()) return value;
        var fallback = call.Arguments.Count == 2 ? Expression.Constant(call.Type.DefaultValue()) : call.Arguments[2];
        return values.ToSql(fallback, value.Type) is { } other && Operands.StoreAlike(value.Type, other.Type)
            ? Conditions.Case(Entry(document, dictionary, "ContainsKey", call.Arguments[1], values)!, value, other)
            : null;
    }

    /// <summary>
    /// What C# sees for a key that an older document lacks: the property's initial value, unless that differs from object to
    /// object.
    /// </summary>
    private static SqlLiteral? WhenMissing(JsonTypeInfo owner, JsonPropertyInfo property, SqlType type)
    {
        if (property.IsRequired) return null;
        var (first, second) = (Initial(), Initial());
        return first is not null && first.Equals(second) ? new(first, type) : null;

        object? Initial() => type.ToStored(Blank(owner) is { } blank ? property.Get!(blank) : property.PropertyType.DefaultValue());
    }

    private static object? Blank(JsonTypeInfo contract)
    {
        try
        {
            return contract.CreateObject?.Invoke() ?? JsonSerializer.Deserialize("{}", contract);
        }
        catch (Exception error) when (error is JsonException or NotSupportedException or ArgumentException)
        {
            // Required members, or a constructor that checks its arguments.
            return null;
        }
    }
}
