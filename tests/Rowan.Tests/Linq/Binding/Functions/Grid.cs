using System.Data.Common;
using System.Globalization;
using System.Linq.Expressions;
using Rowan.Linq.Parsing;
using Rowan.PostgreSql;
using Rowan.Sqlite;

namespace Rowan.Tests.Linq.Binding.Functions;

public sealed class Cell<TA, TB>
{
    public int Id { get; set; }
    public TA A { get; set; } = default!;
    public TB B { get; set; } = default!;
}

/// <summary>A table of every pair of some awkward values, over which formulas are worked out by the database and by C#.</summary>
internal sealed class Grid<TA, TB>(TA[] firsts, TB[] seconds)
{
    private readonly List<Cell<TA, TB>> _cells = [.. firsts.SelectMany(_ => seconds, (a, b) => (a, b)).Select((pair, i) => new Cell<TA, TB> { Id = i + 1, A = pair.a, B = pair.b })];
    private readonly List<string> _failures = [];

    /// <summary>The type of the first column, where it is not the default one.</summary>
    public string? Column { get; init; }

    /// <summary>The relative error that a float may have, for functions that each C library rounds in its own way.</summary>
    public double Tolerance { get; init; }

    public async Task Check(Engine engine, params Expression<Func<TA, TB, object?>>[] formulas)
    {
        var dialect = engine.Pick<Rowan.Core.Sql.Dialect>(SqliteDialect.Instance, PostgresDialect.Instance);
        string TypeOf(Type type) => dialect.FindStoreType(type.IsEnum ? Enum.GetUnderlyingType(type) : type)!.Name;
        await using var store = await TestDatabase.Create(
            engine,
            $"create table cell (id integer primary key, a {Column ?? TypeOf(typeof(TA))} not null, b {TypeOf(typeof(TB))} not null)",
            options => options.UseModel(model => model.Entity<Cell<TA, TB>>().ToTable("cell")));
        await store.Db.InsertManyAsync(_cells);

        var row = Expression.Parameter(typeof(Cell<TA, TB>), "c");
        foreach (var formula in formulas)
        {
            var body = formula.Body is UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked } box && box.Type == typeof(object) ? box.Operand : formula.Body;
            Task Run(Expression second, IEnumerable<Cell<TA, TB>> cells) =>
                Compare(store, (dynamic)Expression.Lambda(Expression.Lambda(body, formula.Parameters).Apply(Expression.Property(row, "A"), second), row), cells);

            // The second operand is tried as a column, as a constant and as a variable, since each may have its own SQL.
            await Run(Expression.Property(row, "B"), _cells);
            if (!body.Mentions(node => node == formula.Parameters[1]) || !body.Mentions(node => node == formula.Parameters[0])) continue;
            foreach (var group in _cells.Chunk(seconds.Length).SelectMany(chunk => chunk.Index()).GroupBy(c => c.Index, c => c.Item))
            {
                var b = group.First().B;
                await Run(group.Key % 3 == 2 ? ((Expression<Func<TB>>)(() => b)).Body : Expression.Constant(b, typeof(TB)), group);
            }
        }

        Assert.True(_failures.Count == 0, string.Join('\n', _failures.DistinctBy(failure => failure[..Math.Min(failure.Length, 40)]).Take(30)));
    }

    private static string Show(object? value) => value is IFormattable text and not (DateTime or DateTimeOffset or TimeOnly) ? text.ToString(null, CultureInfo.InvariantCulture) : Snapshot.Of(value);

    private static bool IsArithmeticFailure(Exception error) => error is ArithmeticException or ValueConversionException or DbException { SqlState: ['2', '2', ..] };

    private async Task Compare<T>(TestDatabase store, Expression<Func<Cell<TA, TB>, T>> formula, IEnumerable<Cell<TA, TB>> cells)
    {
        var (inMemory, answers, failing) = (formula.Compile(), new Dictionary<int, T>(), new List<int>());
        foreach (var cell in cells)
        {
            try
            {
                // NaN and infinity may be errors in SQL, and half of a surrogate pair cannot be stored.
                var answer = inMemory(cell);
                if (answer is not (double or float or string or char) || IsStorable(answer)) answers[cell.Id] = answer;
            }
            catch (Exception error) when (error is ArithmeticException or ArgumentException or IndexOutOfRangeException or FormatException or InvalidOperationException)
            {
                if (error is OverflowException or DivideByZeroException) failing.Add(cell.Id);
            }
        }

        // Distinct refuses client code, so the formula is surely worked out in SQL.
        var pair = Expression.Lambda<Func<Cell<TA, TB>, Tuple<int, T>>>(
            Expression.New(typeof(Tuple<int, T>).GetConstructors()[0], Expression.Property(formula.Parameters[0], "Id"), formula.Body), formula.Parameters);
        Task<List<Tuple<int, T>>> Read(int[] ids) => store.Db.Set<Cell<TA, TB>>().Where(c => ids.Contains(c.Id)).Select(pair).Distinct().ToListAsync();
        void Fail(string what) => _failures.Add($"{formula.Body}: {what}\n    {store.Statements[^1]}");
        string For(int id) => $"for {Show(_cells[id - 1].A)}, {Show(_cells[id - 1].B)}";

        try
        {
            var rows = await Read([.. answers.Keys]);
            if (rows.Count != answers.Count) Fail($"{rows.Count} rows, not {answers.Count}");
            if (rows.Find(r => !Agree(answers[r.Item1], r.Item2)) is var (id, actual)) Fail($"{Show(actual)} {For(id)}, not {Show(answers[id])}");
        }
        catch (Exception error)
        {
            Fail($"{error.GetType().Name}: {error.Message}");
        }

        foreach (var id in failing.Take(2).Concat(failing.TakeLast(1)))
        {
            if (await Record.ExceptionAsync(() => Read([id])) is var error && (error is null || !IsArithmeticFailure(error))) Fail($"{error?.Message ?? "no error"} {For(id)}");
        }
    }

    private static bool IsStorable(object value) => value switch
    {
        double number => double.IsFinite(number),
        float number => float.IsFinite(number),
        _ => !value.ToString()!.EnumerateRunes().Contains(System.Text.Rune.ReplacementChar),
    };

    private bool Agree(object? expected, object? actual) => expected is double or float && Tolerance > 0
        ? Math.Abs(Convert.ToDouble(expected) - Convert.ToDouble(actual)) <= Tolerance * Math.Abs(Convert.ToDouble(expected))
        : Equals(expected, actual);
}

internal static class Grid
{
    public static Grid<TA, TB> Of<TA, TB>(TA[] firsts, TB[] seconds) => new(firsts, seconds);
}
