using System.Linq.Expressions;
using System.Reflection;

namespace Rowan.Testing;

/// <summary>One read-only set of tables, held in a database per engine and in memory, and the checks that both answer alike.</summary>
internal sealed class Twins<TTables>
{
    private readonly AsyncLocal<List<string>?> _sent = new();
    private readonly Dictionary<Engine, Lazy<Task<(TestDatabase Store, TTables Memory)>>> _stores;
    private readonly Func<DataContext, TTables> _inDatabase;

    public Twins(Func<Engine, Action<RowanOptions>, Task<TestDatabase>> create, Func<DataContext, TTables> inDatabase, Func<TestDatabase, Task<TTables>> inMemory)
    {
        _inDatabase = inDatabase;
        _stores = Enum.GetValues<Engine>().ToDictionary(engine => engine, engine => new Lazy<Task<(TestDatabase, TTables)>>(async () =>
        {
            var store = TestRun.Own(await create(engine, options => options.OnStatement(statement => _sent.Value?.Add(statement.Sql))));
            return (store, await inMemory(store));
        }));
    }

    public async Task<RowanDatabase> Open(Engine engine) => (await _stores[engine].Value).Store.Db;

    public Task CheckRows<T>(Engine engine, Func<TTables, IQueryable<T>> query, bool ordered) =>
        Check(engine, ordered, tables => query(tables).ToList(), tables => query(tables).ToListAsync());

    public Task CheckValue<T>(Engine engine, Expression<Func<TTables, T>> query)
    {
        var sync = query.Compile();
        return Check(engine, ordered: true, sync, query.Body is MethodCallExpression call && call.Method.DeclaringType == typeof(Queryable)
            ? Expression.Lambda<Func<TTables, Task<T>>>(AsyncTwin(call), query.Parameters).Compile()
            : null);
    }

    private async Task Check<T>(Engine engine, bool ordered, Func<TTables, T> sync, Func<TTables, Task<T>>? async)
    {
        var (store, memory) = await _stores[engine].Value;
        var expected = await Outcome.Of(() => Task.FromResult(sync(memory)), ordered);
        await Compare("sync", () => Task.FromResult(sync(_inDatabase(store.Db))));
        if (async is not null)
        {
            await Compare("async", () => async(_inDatabase(store.Db)));
        }

        async Task Compare(string form, Func<Task<T>> run)
        {
            var statements = _sent.Value = [];
            var actual = await Outcome.Of(run, ordered);

            // Without an async twin the lambda is more than one terminal, and may send more than one statement.
            if (!expected.Admits(actual) || (async is not null && statements.Count > 1))
            {
                Assert.Fail($"{engine} ({form}) differs from LINQ to Objects.\nExpected: {expected}\nActual:   {actual}\n"
                    + $"{statements.Count} statement(s):\n{string.Join(";\n", statements)}");
            }
        }
    }

    private static MethodCallExpression AsyncTwin(MethodCallExpression terminal)
    {
        var (name, typeArguments, arguments) = (terminal.Method.Name, terminal.Method.GetGenericArguments(), terminal.Arguments);
        Expression[] all = [.. arguments, Expression.Constant(CancellationToken.None)];
        var twin = typeof(RowanDatabase).Assembly.GetExportedTypes()
            .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
            .Where(method => method.Name == name + "Async" && method.GetGenericArguments().Length == typeArguments.Length && method.GetParameters().Length == all.Length)
            .Select(method => method.IsGenericMethod ? method.MakeGenericMethod(typeArguments) : method)
            .FirstOrDefault(method => method.GetParameters().Zip(all).All(pair => pair.First.ParameterType.IsAssignableFrom(pair.Second.Type)));
        return Expression.Call(twin ?? throw new MissingMethodException($"{name}({string.Join(", ", arguments.Select(a => a.Type.Name))}) has no async twin."), all);
    }
}
