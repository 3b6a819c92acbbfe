using System.Text.Json;
using CsCheck;
using Rowan.Tests.Providers.Values;

namespace Rowan.Tests.Core.Writes;

/// <summary>Whatever goes in by any way of writing comes back the same.</summary>
public sealed class RoundTripTests
{
    private const string Seed = "0000000000a1";

    private enum Mood { Sad, Fine, Glad }

    [Theory, MemberData(nameof(StoredCases.Names), MemberType = typeof(StoredCases))]
    public async Task The_extremes_of_every_type_survive_every_way_of_writing(string name)
    {
        var stored = StoredCases.Named(name);
        await using var store = await stored.Create();
        Extremes(store, (dynamic)stored.Values);
    }

    [Theory, Engines]
    public async Task Seeded_random_values_survive_every_way_of_writing(Engine engine)
    {
        await using var store = await TestDatabase.Create(engine);
        var text = Gen.Int[1, 0x10FFFF].Where(System.Text.Rune.IsValid).Select(char.ConvertFromUtf32).Array[0, 8].Select(string.Concat);
        var ticks = Gen.Long[0, DateTime.MaxValue.Ticks / 10 - 1].Select(microseconds => microseconds * 10);

        Random("integer", "boolean", Gen.Bool);
        Random("integer", "smallint", Gen.Byte);
        Random("integer", "smallint", Gen.Short);
        Random("integer", "integer", Gen.Int.Nullable());
        Random("integer", "bigint", Gen.Long);
        Random("real", "real", Gen.Float.Where(value => !float.IsNaN(value)));
        Random("real", "float8", Gen.Double.Where(value => !double.IsNaN(value)));
        Random("text", "numeric", Gen.Select(Gen.Int, Gen.Int, Gen.Int, Gen.Bool, Gen.Byte[0, 28], (low, middle, high, sign, scale) => new decimal(low, middle, high, sign, scale)));
        Random("text", "text", text.Null());
        Random("blob", "bytea", Gen.Byte.Array[0, 40]);
        Random("text", "uuid", Gen.Guid);
        Random("text", "timestamp", ticks.Select(t => new DateTime(t)));
        Random("text", "timestamptz", ticks.Select(t => new DateTimeOffset(t, TimeSpan.Zero)));
        Random("date", "date", Gen.DateOnly);
        Random("time", "time", ticks.Select(t => new TimeOnly(t % TimeSpan.TicksPerDay)));
        Random("text", "interval", ticks.Select(t => new TimeSpan(t - (DateTime.MaxValue.Ticks / 20 * 10))));
        Random("integer", "integer", Gen.Enum<Mood>());
        Random("text", "text", Gen.Enum<Mood>().Nullable());
        Random("text", "bigint[]", Gen.Long.List[0, 5]);
        Random("text", "text[]", text.Array[0, 3]);
        Random("text", "text", text.Select(value => new Wrapped(value)), model => model.Coerce<Wrapped, string>(from: value => new(value), to: wrapped => wrapped.Text));
        Random("text", "jsonb", Gen.Select(text, Gen.Int.List[0, 3], (theme, sizes) => new Prefs { Theme = theme, Sizes = sizes }), model => model.Entity<Cell<Prefs>>().Property(c => c.Value).AsJson());

        void Random<T>(string sqlite, string postgreSql, Gen<T> values, Action<ModelBuilder>? map = null)
        {
            using var db = Open<T>(store, map);
            db.ExecuteScript($"drop table if exists box; create table box (id integer primary key, value {engine.Pick(sqlite, postgreSql)})");

            // CsCheck seeds only its first case, so that one case holds all the values.
            values.Array[25].Sample(sample => Check(db, sample), seed: Seed, iter: 1, threads: 1, print: sample => JsonSerializer.Serialize(sample));
        }
    }

    private static void Extremes<T>(TestDatabase store, T[] values) => Check(Open<T>(store), values);

    private static RowanDatabase Open<T>(TestDatabase store, Action<ModelBuilder>? map = null) => store.Open(options => options.UseModel(model =>
    {
        model.Entity<Cell<T>>().ToTable("box").Property(c => c.Id).ValueGeneratedNever();
        map?.Invoke(model);
    }));

    private static void Check<T>(RowanDatabase db, T[] values)
    {
        Action<UnitOfWork, List<Cell<T>>>[] inserts =
        [
            (work, cells) => cells.ForEach(cell => work.Insert(cell)), (work, cells) => work.InsertMany(cells), (work, cells) => work.BulkInsert(cells),
            (work, cells) => work.BulkInsertAsync(cells.ToAsyncEnumerable()).GetAwaiter().GetResult(),
            (work, cells) => cells.ForEach(cell => work.Save(cell)), (work, cells) => cells.ForEach(cell => work.Upsert(cell)), (work, cells) => cells.ForEach(cell => work.Copy(cell)),
            (work, cells) => cells.ForEach(cell => work.GetOrCreate(c => c.Id == cell.Id, () => cell)), (work, cells) => work.AddRange(cells),
        ];
        Action<UnitOfWork, Cell<T>>[] updates =
        [
            (work, cell) => work.Update(cell), (work, cell) => work.Save(cell), (work, cell) => work.Upsert(cell), (work, cell) => work.Find<Cell<T>>(cell.Id)!.Value = cell.Value,
            (work, cell) => work.Set<Cell<T>>().Where(c => c.Id == cell.Id).ExecuteUpdate(u => u.Set(c => c.Value, cell.Value)),
        ];

        foreach (var insert in inserts) Writes(insert);
        foreach (var update in updates)
        {
            Writes((work, cells) =>
            {
                work.BulkInsert(cells.Select((cell, i) => new Cell<T> { Id = cell.Id, Value = values[(i + 1) % values.Length] }));
                cells.ForEach(cell => update(work, cell));
            });
        }

        void Writes(Action<UnitOfWork, List<Cell<T>>> write)
        {
            using var work = db.BeginWork();
            using var undone = work.BeginTransaction();
            var cells = values.Select((value, i) => new Cell<T> { Id = i + 1, Value = value }).ToList();
            write(work, cells);
            work.SaveChanges();

            AssertSame(values, [.. work.Set<Cell<T>>().AsNoTracking().OrderBy(c => c.Id).AsEnumerable().Select(c => c.Value)]);
            Assert.Equal(0, work.SaveChanges());
            AssertSame([values[0]], [work.Reload(new Cell<T> { Id = 1 }).Value]);
        }
    }

    private static void AssertSame<T>(T[] written, T[] read)
    {
        if (typeof(T) == typeof(Prefs)) Assert.Equal(JsonSerializer.Serialize(written), JsonSerializer.Serialize(read));
        else Assert.Equal(written, read);
    }

    private sealed record Wrapped(string Text);

    private sealed class Cell<T>
    {
        public int Id { get; set; }

        public T Value { get; set; } = default!;
    }
}
