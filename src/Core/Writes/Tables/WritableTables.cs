using System.Collections;
using System.Collections.Concurrent;
using Rowan.Core.Mapping;
using Rowan.Core.Schema;

namespace Rowan.Core.Writes;

/// <summary>Finds the table that an object is written to. One for each database, and thread-safe.</summary>
internal sealed class WritableTables(Storage storage)
{
    private readonly ConcurrentDictionary<Type, WritableTable> _tables = new();

    public WritableTable Of(StoredTable stored) =>
        _tables.GetOrAdd(stored.Entity.ClrType, static (_, from) => new(from.stored, from.storage), (stored, storage));

    /// <summary>The table of a class, if any of its entities has been tracked or written.</summary>
    public WritableTable? Known(EntityMap entity) => _tables.GetValueOrDefault(entity.ClrType);

    /// <summary>The table of an object's own class; or of the class that it is declared as, if only that one is in the model.</summary>
    public ValueTask<WritableTable> Of(Type actual, Type declared, ICatalog catalog, bool async, CancellationToken cancellationToken) =>
        _tables.TryGetValue(actual, out var table) ? new(table) : Find(actual, declared, catalog, async, cancellationToken);

    private async ValueTask<WritableTable> Find(Type actual, Type declared, ICatalog catalog, bool async, CancellationToken cancellationToken)
    {
        if (actual.IsAssignableTo(typeof(IQueryable)))
        {
            throw new ArgumentException("This call writes one entity, and was given a query. Use ExecuteUpdate or ExecuteDelete on the query.");
        }

        if (actual.IsAssignableTo(typeof(Task))) throw new ArgumentException("This call writes one entity, and was given a Task. Await it first.");

        if (actual.IsArray || (actual.IsAssignableTo(typeof(IEnumerable)) && actual.Namespace?.StartsWith("System.", StringComparison.Ordinal) == true))
        {
            throw new ArgumentException($"This call writes one entity, and was given a {Names.Show(actual)}. "
                + "Use InsertMany, AddRange or RemoveRange, or call it for each element.");
        }

        var model = await storage.Model(catalog, async, cancellationToken).ConfigureAwait(false);
        var type = !Has(actual) && !declared.IsAbstract && Has(declared) ? declared : actual;
        return Of(await storage.Table(type, catalog, async, cancellationToken).ConfigureAwait(false));

        bool Has(Type candidate) => model.Entities.Any(entity => entity.ClrType == candidate);
    }
}
