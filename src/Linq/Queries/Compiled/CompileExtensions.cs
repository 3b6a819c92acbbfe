using System.Linq.Expressions;
using Rowan.Linq.Execution;

namespace Rowan;

/// <summary>Compiles queries once, so that a call builds no expression tree.</summary>
public static class CompileExtensions
{
    /// <summary>Compiles a query of no arguments. Variables that it captures are read on each call; captured queries and clauses only once.</summary>
    public static CompiledQuery<T> Compile<T>(this DataContext context, Expression<Func<DataContext, IQueryable<T>>> query) =>
        new(new CompiledShapes(context, query));

    /// <summary>Compiles a query of one argument. Variables that it captures are read on each call; captured queries and clauses only once.</summary>
    public static CompiledQuery<T1, T> Compile<T1, T>(this DataContext context, Expression<Func<DataContext, T1, IQueryable<T>>> query) =>
        new(new CompiledShapes(context, query));

    /// <summary>Compiles a query of two arguments. Variables that it captures are read on each call; captured queries and clauses only once.</summary>
    public static CompiledQuery<T1, T2, T> Compile<T1, T2, T>(this DataContext context, Expression<Func<DataContext, T1, T2, IQueryable<T>>> query) =>
        new(new CompiledShapes(context, query));

    /// <summary>Compiles a query of three arguments. Variables that it captures are read on each call; captured queries and clauses only once.</summary>
    public static CompiledQuery<T1, T2, T3, T> Compile<T1, T2, T3, T>(
        this DataContext context, Expression<Func<DataContext, T1, T2, T3, IQueryable<T>>> query) =>
        new(new CompiledShapes(context, query));

    /// <summary>Compiles a query of four arguments. Variables that it captures are read on each call; captured queries and clauses only once.</summary>
    public static CompiledQuery<T1, T2, T3, T4, T> Compile<T1, T2, T3, T4, T>(
        this DataContext context, Expression<Func<DataContext, T1, T2, T3, T4, IQueryable<T>>> query) =>
        new(new CompiledShapes(context, query));
}
