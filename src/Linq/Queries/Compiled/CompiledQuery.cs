using Rowan.Core.Execution;
using Rowan.Linq.Execution;

namespace Rowan;

/// <summary>A compiled query of no arguments. It is safe to share between threads, and runs on any context.</summary>
public sealed class CompiledQuery<T>
{
    private readonly CompiledShapes _shapes;

    internal CompiledQuery(CompiledShapes shapes) => _shapes = shapes;

    /// <summary>All rows.</summary>
    public Task<List<T>> ToListAsync(DataContext context, CancellationToken cancellationToken = default) =>
        _shapes.All(context, []).List<T>(async: true, cancellationToken).AsTask();

    /// <summary>All rows.</summary>
    public List<T> ToList(DataContext context) => _shapes.All(context, []).List<T>(async: false, default).Now();

    /// <summary>The first row, or the default.</summary>
    public Task<T?> FirstOrDefaultAsync(DataContext context, CancellationToken cancellationToken = default) =>
        _shapes.First(context, []).Value<T?>(async: true, cancellationToken).AsTask();

    /// <summary>The first row, or the default.</summary>
    public T? FirstOrDefault(DataContext context) => _shapes.First(context, []).Value<T?>(async: false, default).Now();

    /// <summary>A stream of the rows.</summary>
    public IAsyncEnumerable<T> AsAsyncEnumerable(DataContext context) => new Streamed<T>(_shapes.All(context, []));

    /// <summary>A stream of the rows.</summary>
    public IEnumerable<T> AsEnumerable(DataContext context) => new Streamed<T>(_shapes.All(context, []));
}

/// <summary>A compiled query of one argument. It is safe to share between threads, and runs on any context.</summary>
public sealed class CompiledQuery<T1, T>
{
    private readonly CompiledShapes _shapes;

    internal CompiledQuery(CompiledShapes shapes) => _shapes = shapes;

    /// <summary>All rows.</summary>
    public Task<List<T>> ToListAsync(DataContext context, T1 arg1, CancellationToken cancellationToken = default) =>
        _shapes.All(context, [arg1]).List<T>(async: true, cancellationToken).AsTask();

    /// <summary>All rows.</summary>
    public List<T> ToList(DataContext context, T1 arg1) => _shapes.All(context, [arg1]).List<T>(async: false, default).Now();

    /// <summary>The first row, or the default.</summary>
    public Task<T?> FirstOrDefaultAsync(DataContext context, T1 arg1, CancellationToken cancellationToken = default) =>
        _shapes.First(context, [arg1]).Value<T?>(async: true, cancellationToken).AsTask();

    /// <summary>The first row, or the default.</summary>
    public T? FirstOrDefault(DataContext context, T1 arg1) => _shapes.First(context, [arg1]).Value<T?>(async: false, default).Now();

    /// <summary>A stream of the rows.</summary>
    public IAsyncEnumerable<T> AsAsyncEnumerable(DataContext context, T1 arg1) => new Streamed<T>(_shapes.All(context, [arg1]));

    /// <summary>A stream of the rows.</summary>
    public IEnumerable<T> AsEnumerable(DataContext context, T1 arg1) => new Streamed<T>(_shapes.All(context, [arg1]));
}

/// <summary>A compiled query of two arguments. It is safe to share between threads, and runs on any context.</summary>
public sealed class CompiledQuery<T1, T2, T>
{
    private readonly CompiledShapes _shapes;

    internal CompiledQuery(CompiledShapes shapes) => _shapes = shapes;

    /// <summary>All rows.</summary>
    public Task<List<T>> ToListAsync(DataContext context, T1 arg1, T2 arg2, CancellationToken cancellationToken = default) =>
        _shapes.All(context, [arg1, arg2]).List<T>(async: true, cancellationToken).AsTask();

    /// <summary>All rows.</summary>
    public List<T> ToList(DataContext context, T1 arg1, T2 arg2) => _shapes.All(context, [arg1, arg2]).List<T>(async: false, default).Now();

    /// <summary>The first row, or the default.</summary>
    public Task<T?> FirstOrDefaultAsync(DataContext context, T1 arg1, T2 arg2, CancellationToken cancellationToken = default) =>
        _shapes.First(context, [arg1, arg2]).Value<T?>(async: true, cancellationToken).AsTask();

    /// <summary>The first row, or the default.</summary>
    public T? FirstOrDefault(DataContext context, T1 arg1, T2 arg2) => _shapes.First(context, [arg1, arg2]).Value<T?>(async: false, default).Now();

    /// <summary>A stream of the rows.</summary>
    public IAsyncEnumerable<T> AsAsyncEnumerable(DataContext context, T1 arg1, T2 arg2) => new Streamed<T>(_shapes.All(context, [arg1, arg2]));

    /// <summary>A stream of the rows.</summary>
    public IEnumerable<T> AsEnumerable(DataContext context, T1 arg1, T2 arg2) => new Streamed<T>(_shapes.All(context, [arg1, arg2]));
}

/// <summary>A compiled query of three arguments. It is safe to share between threads, and runs on any context.</summary>
public sealed class CompiledQuery<T1, T2, T3, T>
{
    private readonly CompiledShapes _shapes;

    internal CompiledQuery(CompiledShapes shapes) => _shapes = shapes;

    /// <summary>All rows.</summary>
    public Task<List<T>> ToListAsync(DataContext context, T1 arg1, T2 arg2, T3 arg3, CancellationToken cancellationToken = default) =>
        _shapes.All(context, [arg1, arg2, arg3]).List<T>(async: true, cancellationToken).AsTask();

    /// <summary>All rows.</summary>
    public List<T> ToList(DataContext context, T1 arg1, T2 arg2, T3 arg3) =>
        _shapes.All(context, [arg1, arg2, arg3]).List<T>(async: false, default).Now();

    /// <summary>The first row, or the default.</summary>
    public Task<T?> FirstOrDefaultAsync(DataContext context, T1 arg1, T2 arg2, T3 arg3, CancellationToken cancellationToken = default) =>
        _shapes.First(context, [arg1, arg2, arg3]).Value<T?>(async: true, cancellationToken).AsTask();

    /// <summary>The first row, or the default.</summary>
    public T? FirstOrDefault(DataContext context, T1 arg1, T2 arg2, T3 arg3) =>
        _shapes.First(context, [arg1, arg2, arg3]).Value<T?>(async: false, default).Now();

    /// <summary>A stream of the rows.</summary>
    public IAsyncEnumerable<T> AsAsyncEnumerable(DataContext context, T1 arg1, T2 arg2, T3 arg3) =>
        new Streamed<T>(_shapes.All(context, [arg1, arg2, arg3]));

    /// <summary>A stream of the rows.</summary>
    public IEnumerable<T> AsEnumerable(DataContext context, T1 arg1, T2 arg2, T3 arg3) => new Streamed<T>(_shapes.All(context, [arg1, arg2, arg3]));
}

/// <summary>A compiled query of four arguments. It is safe to share between threads, and runs on any context.</summary>
public sealed class CompiledQuery<T1, T2, T3, T4, T>
{
    private readonly CompiledShapes _shapes;

    internal CompiledQuery(CompiledShapes shapes) => _shapes = shapes;

    /// <summary>All rows.</summary>
    public Task<List<T>> ToListAsync(DataContext context, T1 arg1, T2 arg2, T3 arg3, T4 arg4, CancellationToken cancellationToken = default) =>
        _shapes.All(context, [arg1, arg2, arg3, arg4]).List<T>(async: true, cancellationToken).AsTask();

    /// <summary>All rows.</summary>
    public List<T> ToList(DataContext context, T1 arg1, T2 arg2, T3 arg3, T4 arg4) =>
        _shapes.All(context, [arg1, arg2, arg3, arg4]).List<T>(async: false, default).Now();

    /// <summary>The first row, or the default.</summary>
    public Task<T?> FirstOrDefaultAsync(DataContext context, T1 arg1, T2 arg2, T3 arg3, T4 arg4, CancellationToken cancellationToken = default) =>
        _shapes.First(context, [arg1, arg2, arg3, arg4]).Value<T?>(async: true, cancellationToken).AsTask();

    /// <summary>The first row, or the default.</summary>
    public T? FirstOrDefault(DataContext context, T1 arg1, T2 arg2, T3 arg3, T4 arg4) =>
        _shapes.First(context, [arg1, arg2, arg3, arg4]).Value<T?>(async: false, default).Now();

    /// <summary>A stream of the rows.</summary>
    public IAsyncEnumerable<T> AsAsyncEnumerable(DataContext context, T1 arg1, T2 arg2, T3 arg3, T4 arg4) =>
        new Streamed<T>(_shapes.All(context, [arg1, arg2, arg3, arg4]));

    /// <summary>A stream of the rows.</summary>
    public IEnumerable<T> AsEnumerable(DataContext context, T1 arg1, T2 arg2, T3 arg3, T4 arg4) =>
        new Streamed<T>(_shapes.All(context, [arg1, arg2, arg3, arg4]));
}
