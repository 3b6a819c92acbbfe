using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;
using Rowan.Hosting;

namespace Rowan;

/// <summary>Registers Rowan with dependency injection.</summary>
public static class ServiceExtensions
{
    /// <summary>
    /// Registers a <see cref="RowanDatabase"/> as a singleton, and a <see cref="UnitOfWork"/> per scope, which is also the scope's
    /// <see cref="DataContext"/> and takes its <see cref="WorkOptions"/> from the scope if there are any. Logs, traces and metrics are named "Rowan".
    /// </summary>
    public static IServiceCollection AddRowan(this IServiceCollection services, Action<RowanOptions> configure) => services.AddRowan(null, configure);

    /// <inheritdoc cref="AddRowan(IServiceCollection, Action{RowanOptions})"/>
    public static IServiceCollection AddRowan(this IServiceCollection services, Action<IServiceProvider, RowanOptions> configure) =>
        services.AddRowan(null, configure);

    /// <summary>Registers one of several databases as keyed services, for <c>[FromKeyedServices(key)]</c>.</summary>
    public static IServiceCollection AddRowan(this IServiceCollection services, object? serviceKey, Action<RowanOptions> configure)
    {
        ArgumentNullException.ThrowIfNull(configure);
        return services.AddRowan(serviceKey, (_, options) => configure(options));
    }

    /// <inheritdoc cref="AddRowan(IServiceCollection, object, Action{RowanOptions})"/>
    public static IServiceCollection AddRowan(this IServiceCollection services, object? serviceKey, Action<IServiceProvider, RowanOptions> configure)
    {
        ArgumentNullException.ThrowIfNull(configure);

        // A null key registers and finds a plain service.
        return services
            .AddKeyedSingleton(serviceKey, (provider, _) => Create(provider, configure))
            .AddKeyedScoped(
                serviceKey, (scope, key) => scope.GetRequiredKeyedService<RowanDatabase>(key).BeginWork(scope.GetKeyedService<WorkOptions>(key)))
            .AddKeyedScoped<DataContext>(serviceKey, (scope, key) => scope.GetRequiredKeyedService<UnitOfWork>(key));
    }

    /// <summary>Adds a check that asks each server of a database: unhealthy if the primary does not answer, degraded if a replica does not.</summary>
    /// <param name="builder">The result of <c>AddHealthChecks()</c>.</param>
    /// <param name="serviceKey">The key that was given to <c>AddRowan</c>, if any.</param>
    /// <param name="name">The check's name: "rowan" or "rowan:key" by default.</param>
    /// <param name="tags">Tags by which an endpoint chooses its checks.</param>
    public static IHealthChecksBuilder AddRowan(
        this IHealthChecksBuilder builder, object? serviceKey = null, string? name = null, IEnumerable<string>? tags = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        return builder.Add(new HealthCheckRegistration(
            name ?? (serviceKey is null ? "rowan" : $"rowan:{serviceKey}"),
            provider => new ServersCheck(provider.GetRequiredKeyedService<RowanDatabase>(serviceKey)),
            failureStatus: null,
            tags));
    }

    private static RowanDatabase Create(IServiceProvider provider, Action<IServiceProvider, RowanOptions> configure)
    {
        Telemetry? telemetry = null;
        var database = RowanDatabase.Create(options =>
        {
            var log = StatementLog.Of(options);
            log.Use(provider.GetService<ILoggerFactory>());
            options.Observers.Add(telemetry = new(provider.GetService<IMeterFactory>(), log.Disclosure));
            configure(provider, options);
        });
        telemetry!.Describe(database.Backend.Driver.Dialect);
        return database;
    }
}
