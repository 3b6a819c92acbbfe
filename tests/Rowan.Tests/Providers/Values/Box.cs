using System.Linq.Expressions;

namespace Rowan.Tests.Providers.Values;

/// <summary>A row with one value, for tests that run over many types.</summary>
public sealed class Box<T>
{
    public int Id { get; set; }

    public T Value { get; set; } = default!;
}

internal static class Boxes
{
    /// <summary>A table <c>box</c> with an index on its value, and rows numbered from 0 that hold the given SQL constants.</summary>
    public static Task<TestDatabase> Holding<T>(Engine engine, string column, string values, string? declared = null, string before = "") => TestDatabase.Create(
        engine,
        $"{before} create table box (id integer primary key, value {column}); create index box_value on box (value);"
            + string.Concat(values.Split(" | ", StringSplitOptions.RemoveEmptyEntries).Select((value, id) => $"insert into box values ({id}, {value});")),
        options => options.UseModel(model => Map<T>(model, declared)));

    public static void Map<T>(ModelBuilder model, string? declared = null)
    {
        var value = model.Entity<Box<T>>().ToTable("box").Property(b => b.Value);
        if (declared is not null) value.HasColumnType(declared);
    }

    public static IQueryable<Box<T>> Of<T>(this TestDatabase store) => store.Db.Set<Box<T>>();

    public static List<T> Values<T>(this IQueryable<Box<T>> boxes) => [.. boxes.OrderBy(b => b.Id).Select(b => b.Value)];

    public static List<int> Ids<T>(this IQueryable<Box<T>> boxes) => [.. boxes.OrderBy(b => b.Id).Select(b => b.Id)];

    /// <summary>Checks every way of comparing, ordering, grouping and nesting a column against the values that it was read as.</summary>
    public static void AnswerAsInMemory<T>(this TestDatabase store, params T[] others)
    {
        var table = store.Of<T>();
        var rows = table.OrderBy(b => b.Id).ToList();
        var (first, values) = (rows[0].Id, rows.ConvertAll(b => b.Value));

        foreach (var filter in values.Concat(others).Distinct().SelectMany(Filters).Concat(others.Prepend(values[0]).Select(EqualToConstant)))
        {
            Same(rows.Where(filter.Compile(preferInterpretation: true)).Select(b => b.Id), table.Where(filter).Ids());
        }

        foreach (var list in new[] { [], others, values.Skip(1).Take(2).Concat(others).ToArray(), [.. values] })
        {
            Same(rows.Where(b => list.Contains(b.Value)).Select(b => b.Id), table.Where(b => list.Contains(b.Value)).Ids());
            Same(rows.Where(b => !list.Contains(b.Value)).Select(b => b.Id), table.Where(b => !list.Contains(b.Value)).Ids());
        }

        var order = typeof(T) == typeof(string) ? (IComparer<T>)StringComparer.Ordinal : Comparer<T>.Default;
        Same(rows.OrderBy(b => b.Value, order).Select(b => b.Id), table.OrderBy(b => b.Value).ThenBy(b => b.Id).Select(b => b.Id));
        Same(values.Distinct().Order(order), table.Select(b => b.Value).Distinct().AsEnumerable().Order(order));
        Same(values.Distinct().Order(order), table.Select(b => b.Value).Union(table.Select(b => b.Value)).AsEnumerable().Order(order));
        Same(rows.GroupBy(b => b.Value).Select(g => g.Min(b => b.Id)).Order(), table.GroupBy(b => b.Value).Select(g => g.Min(b => b.Id)).AsEnumerable().Order());
        Same(values.Distinct().Order(order), table.GroupBy(b => b.Value).OrderBy(g => g.Key).Select(g => g.Key));
        Same([values[0]], table.GroupBy(b => b.Value).Where(g => g.Count() > 0 && values.Take(1).Contains(g.Key)).Select(g => g.Key));
        Same([values[0]], table.Select(b => b.Value).Distinct().Where(value => values.Take(1).Contains(value)));
        Same([values.Min(order), values.Max(order)], [table.Min(b => b.Value), table.Max(b => b.Value)]);
        Same(rows.Join(rows, a => a.Value, b => b.Value, (a, b) => a.Id * 100 + b.Id).Order(), table.Join(table, a => a.Value, b => b.Value, (a, b) => a.Id * 100 + b.Id).AsEnumerable().Order());
        Same(rows.Where(a => values.Take(1).Contains(a.Value)).Select(b => b.Id), table.Where(a => table.Where(b => b.Id == first).Select(b => b.Value).Contains(a.Value)).Ids());
        Same(values, table.Select(a => table.OrderBy(b => b.Id).Select(b => b.Value).ToList()).First());
        Same(values, table.SelectMany(a => table.Where(b => b.Id >= a.Id).OrderBy(b => b.Id).Take(1)).Values());

        foreach (var other in others)
        {
            Same(rows.Select(b => b.Id == first ? other : b.Value), table.OrderBy(b => b.Id).Select(b => b.Id == first ? other : b.Value));
            Same(rows.Select(b => b.Id == first ? other : b.Value).Distinct().Order(order), table.Select(b => b.Id == first ? other : b.Value).Distinct().AsEnumerable().Order(order));
            Same(values.Append(other).Order(order), table.Select(b => b.Value).Concat(table.Where(b => b.Id == first).Select(b => other)).AsEnumerable().Order(order));
        }

        void Same<TItem>(IEnumerable<TItem> expected, IEnumerable<TItem> actual)
        {
            var (wanted, found) = (expected.ToList(), actual.ToList());
            Assert.True(wanted.SequenceEqual(found), $"Expected [{string.Join(", ", wanted)}], found [{string.Join(", ", found)}] by\n{store.Statements[^1]}");
        }
    }

    /// <summary>Each comparison that the type has, with the value in a variable.</summary>
    private static IEnumerable<Expression<Func<Box<T>, bool>>> Filters<T>(T value)
    {
        Expression<Func<T>> variable = () => value;
        var type = Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T);
        ExpressionType[] operators = type == typeof(string) || type == typeof(bool)
            ? [ExpressionType.Equal, ExpressionType.NotEqual]
            : [ExpressionType.Equal, ExpressionType.NotEqual, ExpressionType.LessThan, ExpressionType.LessThanOrEqual, ExpressionType.GreaterThan, ExpressionType.GreaterThanOrEqual];
        return operators.Select(kind => Filter<T>(kind, variable.Body));
    }

    private static Expression<Func<Box<T>, bool>> EqualToConstant<T>(T value) => Filter<T>(ExpressionType.Equal, Expression.Constant(value, typeof(T)));

    private static Expression<Func<Box<T>, bool>> Filter<T>(ExpressionType kind, Expression other)
    {
        var box = Expression.Parameter(typeof(Box<T>), "b");
        return Expression.Lambda<Func<Box<T>, bool>>(Expression.MakeBinary(kind, Expression.Property(box, nameof(Box<>.Value)), other), box);
    }
}
