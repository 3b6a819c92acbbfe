using System.Collections;
using System.Linq.Expressions;
using Rowan.Core.Sql;
using Rowan.Linq.Caching;

namespace Rowan.Linq.Binding;

/// <summary>A local list of scalars as one parameter, so that one plan serves every length.</summary>
internal sealed class LocalList(CapturedValue list, SqlType element, bool keepNulls) : ComputedArgument
{
    public static SqlParameter Parameter(Scope scope, Expression list, SqlType element, bool keepNulls) =>
        new(new LocalList(SqlValues.Compute(list), element, keepNulls), new(scope.Dialect.ListOf(element.Store)), IsNullable: false);

    public static IEnumerable Items(CapturedValue list, CapturedValues values) =>
        (IEnumerable?)values.Get(list) ?? throw new ArgumentNullException($"{list}", "A collection that the query uses is null.");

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
