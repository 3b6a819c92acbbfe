using Microsoft.Data.Sqlite;

namespace Rowan.Tests.Providers.Values;

/// <summary>A SQLite file is shared with programs that use Microsoft.Data.Sqlite.</summary>
public sealed class SharedFileTests
{
    public static TheoryData<string> Scalars => [.. StoredCases.Names.Select(row => row.Data).Where(name => StoredCases.Named(name) is { Engine: Engine.Sqlite } stored && IsUsual(stored))];

    [Theory, MemberData(nameof(Scalars))]
    public async Task Rowan_writes_what_the_driver_writes(string name) => await Check(StoredCases.Named(name), (dynamic)StoredCases.Named(name).Values);

    private static bool IsUsual(StoredCase stored) => stored.Type == typeof(byte[]) || (!stored.Type.IsArray && stored.Column == (Type.GetTypeCode(stored.Type) switch
    {
        TypeCode.Boolean or (>= TypeCode.SByte and <= TypeCode.UInt64) => "integer",
        TypeCode.Single or TypeCode.Double => "real",
        _ => stored.Type == typeof(DateOnly) ? "date" : stored.Type == typeof(TimeOnly) ? "time" : "text",
    }));

    private static async Task Check<T>(StoredCase stored, T[] values)
    {
        await using var store = await stored.Create(options => options.UseModel(model => Boxes.Map<T>(model)));
        await store.Db.InsertManyAsync(values.Select((value, i) => new Box<T> { Id = i + 1, Value = value }).ToList());
        await using var connection = (SqliteConnection)await store.Connect();
        await using var command = new SqliteCommand("select quote(value), quote(@value) from box where id = @id", connection);
        for (var i = 0; i < values.Length; i++)
        {
            command.Parameters.Clear();
            command.Parameters.AddWithValue("@value", values[i]);
            command.Parameters.AddWithValue("@id", i + 1);
            await using var reader = await command.ExecuteReaderAsync();

            Assert.True(await reader.ReadAsync());
            Assert.Equal(reader.GetString(1), reader.GetString(0));
        }
    }
}
