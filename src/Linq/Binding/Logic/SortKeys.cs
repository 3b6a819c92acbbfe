using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Objects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Logic;

/// <summary>Finds SQL values that sort as C# values do.</summary>
internal static class SortKeys
{
    /// <summary>The SQL keys for one C# key: none for a constant, several for a tuple or an entity.</summary>
    public static IEnumerable<SqlExpr> Of(Scope scope, Expression bound) => bound.Plain() switch
    {
        var local when SqlValues.IsLocal(local) => [],
        OptionalShape optional => Of(scope, optional.Value),
        EntityShape { Entity.Key.Count: > 0 } entity => entity.Key,
        NewExpression tuple when NewObjects.IsTuple(tuple.Type) => tuple.Arguments.SelectMany(part => Of(scope, part)),
        var value => [Sortable(scope, value) ?? throw Unsortable(value, scope.Sql(value).Type)],
    };

    /// <summary>The value, or for an enum stored by name its number; null if the stored form may sort otherwise.</summary>
    public static SqlExpr? Sortable(Scope scope, Expression bound, SqlType? like = null) => scope.Sql(bound, like) switch
    {
        { Type.Store.Element: not null } => null,
        { Type.Converter: null or { KeepsOrder: true } } value => value,
        _ => bound.Type.NonNullable().IsEnum ? scope.Values.Number(bound) : null,
    };

    private static QueryTranslationException Unsortable(Expression value, SqlType type) => type is { Store.Element: not null } or { Converter.Json: not null }
        ? Refusal.Of(value, "a list or a document has no order", "Sort by a value inside it.")
        : Refusal.Of(value, "its stored form may sort otherwise than its values do", "If it sorts the same, say so with keepsOrder: true in Coerce.");
}
