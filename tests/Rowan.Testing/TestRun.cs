using System.Collections.Concurrent;

namespace Rowan.Testing;

/// <summary>Owns what the tests of one assembly share, and removes it after the last of them, newest first.</summary>
public sealed class TestRun : IAsyncDisposable
{
    private static readonly ConcurrentStack<IAsyncDisposable> Shared = new();

    public static T Own<T>(T resource) where T : IAsyncDisposable
    {
        Shared.Push(resource);
        return resource;
    }

    /// <summary>Skips the test for want of a program. Under .ci/run, which installs them all, it fails instead.</summary>
    public static Exception Missing(string howToGetIt) => Environment.GetEnvironmentVariable("ROWAN_TEST_REQUIRE_SERVERS") is null
        ? Xunit.Sdk.SkipException.ForSkip(howToGetIt)
        : Xunit.Sdk.FailException.ForFailure(howToGetIt);

    public async ValueTask DisposeAsync()
    {
        while (Shared.TryPop(out var resource))
        {
            await resource.DisposeAsync();
        }
    }
}
