using Rowan.Core.Execution;

namespace Rowan;

/// <summary>The settings of a <see cref="RowanDatabase"/>. A provider package adds the method that names the database.</summary>
public sealed class RowanOptions
{
    private Func<Driver>? _driver;

    internal RowanOptions() { }

    internal Action<ModelBuilder>? Map { get; private set; }

    internal bool InfersModel { get; private set; }

    internal bool IsReadOnly { get; private set; }

    internal bool EngineNullOrder { get; private set; }

    internal List<StatementObserver> Observers { get; } = [];

    /// <summary>Adds fluent mapping. Conventions cover the classes that it does not name. Several calls add up.</summary>
    public RowanOptions UseModel(Action<ModelBuilder> map)
    {
        ArgumentNullException.ThrowIfNull(map);
        Map += map;
        return this;
    }

    /// <summary>Takes tables, columns, keys and foreign keys from the live catalog. Fluent mapping wins where it is given.</summary>
    public RowanOptions InferModelFromSchema()
    {
        InfersModel = true;
        return this;
    }

    /// <summary>Makes every write throw <see cref="ReadOnlyException"/>, raw SQL included.</summary>
    public RowanOptions ReadOnly()
    {
        IsReadOnly = true;
        return this;
    }

    /// <summary>Sorts nulls where the engine puts them, not first as C# does, so that a plain index can serve the order.</summary>
    public RowanOptions UseEngineNullOrder()
    {
        EngineNullOrder = true;
        return this;
    }

    /// <summary>
    /// Calls back when each of your statements has ended, well or not, on the thread that ran it.
    /// Catalog reads, transaction control, connection set-up and probes are not reported.
    /// </summary>
    public RowanOptions OnStatement(Action<StatementEvent> callback)
    {
        ArgumentNullException.ThrowIfNull(callback);
        Observers.Add(new CallbackObserver(callback));
        return this;
    }

    /// <summary>The driver is made once all options are known. The last call wins.</summary>
    internal RowanOptions UseDriver(Func<Driver> driver)
    {
        _driver = driver;
        return this;
    }

    internal Backend CreateBackend() => new(
        _driver?.Invoke()
            ?? throw new InvalidOperationException("No database was named. Call a provider's Use… method on the options, with a connection string."),
        IsReadOnly,
        [.. Observers]);
}
