namespace Rowan;

/// <summary>A query whose last <c>Include</c> can be continued with <c>ThenInclude</c>.</summary>
/// <typeparam name="T">The entities of the query.</typeparam>
/// <typeparam name="TMember">What was included last.</typeparam>
public interface IIncludableQueryable<out T, out TMember> : IQueryable<T>;
