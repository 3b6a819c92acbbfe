using System.Linq.Expressions;
using Rowan.Core.Execution;
using Rowan.Linq.Caching;
using Rowan.Linq.Planning;

namespace Rowan.Linq.Execution;

/// <summary>A query with the values of one call, ready to run on a context.</summary>
internal readonly record struct QueryCall(DataContext Context, QueryShape Shape, CapturedValues Values)
{
    public static QueryCall Of(DataContext context, Expression query) => new(context, context.Database.Queries.Find(query, out var values), values);

    public ValueTask<Plan> Plan(bool async, CancellationToken cancellationToken) => Shape.PlanFor(Values, Context, async, cancellationToken);

    public async ValueTask<List<T>> List<T>(bool async, CancellationToken cancellationToken)
    {
        var plan = await Plan(async, cancellationToken).ConfigureAwait(false);
        for (var tries = 1; ; tries++)
        {
            var rows = await Context.Session.Query(plan.Command(Values), async, cancellationToken).ConfigureAwait(false);
            try
            {
                var (list, run) = (new List<T>(), new QueryRun(plan, Values, Context));
                Func<Row, QueryRun, T>? read = null;
                while (await rows.Next(async).ConfigureAwait(false))
                {
                    var row = rows.Current;
                    list.Add((read ??= plan.Reader!.For<T>(row))(row, run));
                }

                return list;
            }
            catch when (rows.WasCutOff && tries <= Context.Database.Backend.Replicas.Length)
            {
                // The user has seen none of the list, so another server can give all of it.
            }
            finally
            {
                await rows.Close(async).ConfigureAwait(false);
            }
        }
    }

    public async ValueTask<T> Value<T>(bool async, CancellationToken cancellationToken)
    {
        var plan = await Plan(async, cancellationToken).ConfigureAwait(false);
        var rows = await Context.Session.Query(plan.Command(Values), async, cancellationToken).ConfigureAwait(false);
        try
        {
            if (!await rows.Next(async).ConfigureAwait(false)) return plan.Pick.None(plan.Fallback is { } fallback ? (T)Values.Get(fallback)! : default!);
            var row = rows.Current;
            var value = plan.Reader!.For<T>(row)(row, new(plan, Values, Context));
            return await rows.Next(async).ConfigureAwait(false) && plan.Pick.IsSingle ? throw Pick.TooMany() : value;
        }
        finally
        {
            await rows.Close(async).ConfigureAwait(false);
        }
    }
}
