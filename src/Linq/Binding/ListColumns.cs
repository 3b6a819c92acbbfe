using Rowan.Core.Sql;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding;

/// <summary>Columns that hold a list of scalars.</summary>
internal static class ListColumns
{
    /// <summary>The type of the elements, with the converter that the list applies to each.</summary>
    public static SqlType ElementType(Scope scope, ScalarShape list, SqlType stored)
    {
        var element = list.Type.ElementType()?.NonNullable();
        if (element == stored.ClrType) return stored;
        return element is not null && scope.Values.Storage.TypeOf(element) is { Converter: { } converter } && converter.StoredType == stored.Store.ClrType
            ? stored with { Converter = converter }
            : throw Refusal.Of(list, "its elements are stored through a converter that SQL cannot follow");
    }
}
