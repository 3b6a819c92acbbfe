using System.Collections;
using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Caching;
using Rowan.Linq.Execution;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Collections;

/// <summary>A local list of scalars as one parameter, so that one plan serves every length.</summary>
internal sealed class LocalList(CapturedValue list, SqlType element, bool keepNulls) : ComputedArgument
{
    public static SqlParameter Parameter(Scope scope, Expression list, SqlType element, bool keepNulls) =>
        new(new LocalList(SqlValues.Compute(list), element, keepNulls), new(scope.Dialect.ListOf(element.Store)), IsNullable: false);

    /// <summary><c>IndexOf</c> of a row's value in a local list, as for sorting by that list; null for any other call.</summary>
    public static ScalarShape? IndexOf(Scope scope, MethodCallExpression call)
    {
        var (list, item) = (call.Method.Name, call.Object, call.Arguments) switch
        {
            (nameof(Array.IndexOf), null, [var array, var sought]) when call.Method.DeclaringType == typeof(Array) => (array, sought),
            (nameof(List<>.IndexOf), { } owner, [var sought]) when owner.Type.Namespace == typeof(List<>).Namespace => (owner, sought),
            _ => (null, null),
        };
        if (list is null || !SqlValues.IsLocal(list) || item is not ScalarShape { Sql: var value } || SqlFacts.HasAggregate(value)) return null;
        if (list.Type.ElementType() != item.Type || value.Type.Converter?.Json is not null || value.Type.Store.Element is not null) return null;

        var elements = scope.Dialect.Elements(Parameter(scope, list, value.Type, keepNulls: true), value.Type, new("e"));
        var rows = scope.In(SequenceBinder.Elements(scope, elements, item.Type));
        rows.Require(Equality.Same(rows, rows.Select.Shape, item));
        var first = rows.Select.Subquery(new SqlAggregate("min", [elements.Position], scope.Dialect.TypeOf<int>(), IsNullable: true));
        return new(SqlTemplate.Call("coalesce", [first, scope.Literal(-1)], first.Type, isNullable: false), typeof(int));
    }

    public static IEnumerable Items(CapturedValue list, CapturedValues values) => values.Get(list) switch
    {
        null => throw new ArgumentNullException($"{list}", "A collection that the query uses is null."),
        IQueryable { Provider: QueryProvider } =>
            throw Refusal.Of(
                list,
                "it is a query, and would run as a statement of its own",
                "Keep it in a variable of type IQueryable, or read it into a list first."),
        var items => (IEnumerable)items,
    };

    public override object Get(CapturedValues values)
    {
        var items = Items(list, values);
        var stored = new List<object?>((items as ICollection)?.Count ?? 0);
        foreach (var item in items)
        {
            if (keepNulls || item is not null) stored.Add(element.ToStored(item));
        }

        return stored.ToArray();
    }
}
