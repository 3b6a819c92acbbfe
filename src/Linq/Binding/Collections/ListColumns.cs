using System.Text.Json.Serialization.Metadata;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Json;
using Rowan.Linq.Binding.Shapes;

namespace Rowan.Linq.Binding.Collections;

/// <summary>Values that hold a list: a column of scalars, or an array in a JSON document.</summary>
internal static class ListColumns
{
    public static bool IsList(SqlType type) => type.Element is not null || JsonTypes.Contract(type) is { Kind: JsonTypeInfoKind.Enumerable };

    public static ElementRows Rows(Scope scope, ScalarShape list) => list.Sql.Type.Element is { } element
        ? scope.Dialect.Elements(list.Sql, element, new("e"))
        : JsonMembers.Elements(list.Sql, scope.Dialect)
            ?? throw Refusal.Of(list, "its elements are stored through a converter that SQL cannot follow");
}
