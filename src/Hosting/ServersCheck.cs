using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Rowan.Hosting;

/// <summary>Asks every server of a database. A lost replica only degrades it, since reads fall back to the primary.</summary>
internal sealed class ServersCheck(RowanDatabase database) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        var servers = await database.Backend.Probe(cancellationToken).ConfigureAwait(false);
        var answers = servers.DistinctBy(s => s.Server).ToDictionary(s => s.Server, object (s) => s.Error is null ? s.Elapsed : s.Error.Message);
        var silent = servers.Where(s => s.Error is not null).ToList();
        return silent.Count == 0
            ? HealthCheckResult.Healthy(data: answers)
            : new(
                silent.Exists(s => s.IsPrimary) ? context.Registration.FailureStatus : HealthStatus.Degraded,
                $"No answer from {string.Join(", ", silent.Select(s => $"the {(s.IsPrimary ? "primary" : "replica")} {s.Server}"))}.",
                silent[0].Error,
                answers);
    }
}
