using System.Reflection;
using Xunit.Sdk;
using Xunit.v3;

namespace Rowan.Testing;

public enum Engine
{
    Sqlite,
    PostgreSql,
}

/// <summary>Runs a theory once per engine. Any values given here follow the engine as further arguments.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class EnginesAttribute(params object?[]? values) : DataAttribute
{
    public object?[] Values { get; } = values ?? [null];

    public override ValueTask<IReadOnlyCollection<ITheoryDataRow>> GetData(MethodInfo testMethod, DisposalTracker disposalTracker) =>
        new([.. Enum.GetValues<Engine>().Select(engine => new TheoryDataRow([engine, .. Values]))]);

    public override bool SupportsDiscoveryEnumeration() => true;
}

public static class EngineExtensions
{
    public static T Pick<T>(this Engine engine, T sqlite, T postgreSql) => engine == Engine.Sqlite ? sqlite : postgreSql;
}
