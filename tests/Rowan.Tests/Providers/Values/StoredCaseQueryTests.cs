namespace Rowan.Tests.Providers.Values;

/// <summary>Every store type through the public ways in, and in every kind of query if it has an order.</summary>
public sealed class StoredCaseQueryTests
{
    public static TheoryData<string> Ordered => [.. StoredCases.Names.Select(row => row.Data).Where(name => HasOrder(StoredCases.Named(name).Type))];

    [Theory, MemberData(nameof(Ordered))]
    public async Task Queries_answer_as_over_the_values_in_memory(string name) => await Check(StoredCases.Named(name), (dynamic)StoredCases.Named(name).Values);

    [Theory, MemberData(nameof(StoredCases.Names), MemberType = typeof(StoredCases))]
    public async Task A_bulk_load_stores_the_same_values_and_a_nested_list_reads_them(string name) => await Load(StoredCases.Named(name), (dynamic)StoredCases.Named(name).Values);

    private static async Task Load<T>(StoredCase stored, T[] values)
    {
        await using var store = await stored.Create(options => options.UseModel(model => Boxes.Map<T>(model)));

        await store.Db.BulkInsertAsync(values.Select((value, id) => new Box<T> { Id = id + 1, Value = value }));

        Assert.Equal(values, store.Of<T>().Values());
        var boxes = store.Db.Set<Box<T>>();
        var nested = boxes.Where(first => first.Id == 1).Select(_ => boxes.ToList()).Single();
        Assert.Equal(values, nested.OrderBy(box => box.Id).Select(box => box.Value));
    }

    private static bool HasOrder(Type type) => type.IsAssignableTo(typeof(IComparable));

    private static async Task Check<T>(StoredCase stored, T[] values)
    {
        await using var store = await stored.Create(options => options.UseModel(model => Boxes.Map<T>(model)));
        await store.Db.InsertManyAsync(values.Append(values[0]).Select((value, id) => new Box<T> { Id = id + 1, Value = value }).ToList());

        Assert.Equal([.. values, values[0]], store.Of<T>().Values());
        store.AnswerAsInMemory<T>();
    }
}
