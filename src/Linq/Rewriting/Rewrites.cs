using Rowan.Core.Sql;

namespace Rowan.Linq.Rewriting;

/// <summary>The passes between binding and writing, in their order.</summary>
internal static class Rewrites
{
    public static SqlQuery Apply(SqlQuery query, Dialect dialect)
    {
        query = new UnusedPartPruner().Visit(query);
        query = new TrivialSelectRemover().Visit(query);
        query = RawConditionInliner.Apply(query);
        if (!dialect.HasLateralJoins) query = new LateralJoinEmulator(dialect).Visit(query);
        if (!dialect.IndexesNullSafeEquality) query = new NullSafeEqualityExpander().Visit(query);
        return new StoredFormComparer().Visit(dialect.Tune(query));
    }
}
