using System.Linq.Expressions;
using System.Text.Json.Serialization.Metadata;
using Rowan.Core.Mapping;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;

namespace Rowan.Linq.Binding.Json;

/// <summary>A dictionary in a JSON document as a sequence: its entries, its <c>Keys</c> or its <c>Values</c>.</summary>
internal static class JsonDictionaries
{
    public static bool IsSequence(Expression bound) => DictionaryOf(bound) is not null;

    public static SelectBuilder Rows(Scope outer, Expression bound)
    {
        var (document, json) = (DictionaryOf(bound)!.Sql, outer.Dialect.Json);
        var (contract, keys) = (JsonTypes.Contract(document.Type)!, json.Keys(document, new("e")));
        var select = SequenceBinder.Elements(outer, keys, typeof(string));
        if (bound is MemberExpression { Member.Name: nameof(Dictionary<,>.Keys) }) return select;

        var value = JsonTypes.OfItems(contract, outer.Dialect) is { } type && json.Value(document, keys.Value, type) is { } found
            ? new ScalarShape(found with { IsNullable = contract.ElementType!.CanBeNull() }, contract.ElementType!)
            : throw Refusal.Of(bound, "its values are stored through a converter that SQL cannot follow");
        select.Shape = bound is MemberExpression
            ? value
            : Expression.New(bound.Type.ElementType()!.GetConstructor([typeof(string), value.Type])!, select.Shape, value);
        return select;
    }

    /// <summary>Only a plain dictionary is read in the order of the document.</summary>
    private static ScalarShape? DictionaryOf(Expression bound) =>
        (bound is MemberExpression { Member.Name: nameof(Dictionary<,>.Keys) or nameof(Dictionary<,>.Values) } part ? part.Expression : bound)
            is ScalarShape owner
        && JsonTypes.Contract(owner.Sql.Type) is { Kind: JsonTypeInfoKind.Dictionary, Options.DictionaryKeyPolicy: null } contract
        && contract.Type.IsAssignableFrom(typeof(Dictionary<,>).MakeGenericType(typeof(string), contract.ElementType!))
        && contract.Type.IsGenericType
            ? owner
            : null;
}
