using Rowan.Core.Execution;
using Rowan.Core.Schema;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Caching;

namespace Rowan.Linq.Binding;

/// <summary>What the whole of one translation shares, and what it learns about the statement on the way.</summary>
internal sealed class Translation(SqlValues values, ICatalog catalog, bool engineNullOrder)
{
    private int _steps, _names;

    public SqlValues Values => values;

    public ICatalog Catalog => catalog;

    public bool EngineNullOrder => engineNullOrder;

    public CommandTraits Traits { get; set; }

    public bool NoTracking { get; set; }

    public bool ReadsLazyMembers { get; set; }

    /// <summary>The scope of the statement itself, which has no rows of its own.</summary>
    public Scope Root => new(this, new SelectBuilder(null));

    public Model Model => values.Storage.Model(catalog, async: false, default).Now();

    public StoredTable Table(Type entity) => values.Storage.Table(entity, catalog, async: false, default).Now();

    /// <summary>A name for a common table that no other in the statement has.</summary>
    public string NewName(string stem) => $"rowan_{stem}{++_names}";

    /// <summary>Counts work, since a small query can stand for a huge one by using a value twice at each level.</summary>
    public void Step()
    {
        QueryLimits.CheckDepth(0);
        QueryLimits.CheckSize(++_steps, 4 * QueryLimits.MaxNodes);
    }
}
