using System.Collections;
using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Caching;
using Rowan.Linq.Execution;

namespace Rowan.Linq.Binding.Collections;

/// <summary>A local list of scalars as one parameter, so that one plan serves every length.</summary>
internal sealed class LocalList(CapturedValue list, SqlType element, bool keepNulls) : ComputedArgument
{
    public static SqlParameter Parameter(Scope scope, Expression list, SqlType element, bool keepNulls) =>
        new(new LocalList(SqlValues.Compute(list), element, keepNulls), new(scope.Dialect.ListOf(element.Store)), IsNullable: false);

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
