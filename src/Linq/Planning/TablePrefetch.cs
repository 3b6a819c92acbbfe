using System.Linq.Expressions;
using Rowan.Linq.Caching;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Planning;

/// <summary>The binder is synchronous, so an async call first reads the catalog for the tables that its query names, and then does not block on it.</summary>
internal static class TablePrefetch
{
    public static async ValueTask Run(Expression query, DataContext context, CancellationToken cancellationToken)
    {
        var (pending, members) = (new Stack<Type>(), new HashSet<string>());
        query.Replace(node =>
        {
            if (node is TableRoot root) pending.Push(root.Entity);
            if (node is MemberExpression access) members.Add(access.Member.Name);
            return null;
        });

        var seen = new HashSet<Type>();
        while (pending.TryPop(out var type))
        {
            if (!seen.Add(type)) continue;
            try
            {
                var table = await context.Storage.Table(type, context.Session, async: true, cancellationToken).ConfigureAwait(false);
                foreach (var navigation in table.Entity.Navigations.Where(n => members.Contains(n.Member.Name)))
                {
                    pending.Push(navigation.Target.ClrType);
                    pending.Push(navigation.MatchingColumns[0].Entity.ClrType);
                }
            }
            catch (MappingException)
            {
                // A member's name is only a hint. If the query does need this table, the binder says what is wrong with it.
            }
        }
    }
}
