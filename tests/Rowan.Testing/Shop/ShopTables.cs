using System.Data.Common;
using System.Reflection;
using System.Text.Json;

namespace Rowan.Testing;

/// <summary>Creates and fills the shop's tables through the driver alone, so that no fault of Rowan's can hide another.</summary>
public static class ShopTables
{
    private static readonly (IReadOnlyList<object> Rows, string Constraints)[] Tables =
    [
        (ShopData.Authors, "primary key (id), foreign key (mentor_id) references author (id)"),
        (ShopData.Profiles, "primary key (id), unique (author_id), foreign key (author_id) references author (id)"),
        (ShopData.Books, "primary key (id), foreign key (author_id) references author (id)"),
        (ShopData.Reviews, "primary key (id), foreign key (book_id) references book (id)"),
        (ShopData.Tags, "primary key (id)"),
        (ShopData.BookTags, "primary key (book_id, tag_id), foreign key (book_id) references book (id), foreign key (tag_id) references tag (id)"),
        (ShopData.Editions, "primary key (book_id, number), foreign key (book_id) references book (id)"),
        (ShopData.Sales, "primary key (id), foreign key (book_id, edition_number) references edition (book_id, number)"),
        (ShopData.Samples, "primary key (id)"),
    ];

    private static readonly Dictionary<Type, (string Sqlite, string PostgreSql)> ColumnTypes = new()
    {
        [typeof(bool)] = ("integer", "boolean"),
        [typeof(byte)] = ("integer", "smallint"),
        [typeof(short)] = ("integer", "smallint"),
        [typeof(int)] = ("integer", "integer"),
        [typeof(long)] = ("integer", "bigint"),
        [typeof(float)] = ("real", "real"),
        [typeof(double)] = ("real", "double precision"),
        [typeof(decimal)] = ("text", "numeric"),
        [typeof(char)] = ("text", "text"),
        [typeof(string)] = ("text", "text"),
        [typeof(byte[])] = ("blob", "bytea"),
        [typeof(Guid)] = ("text", "uuid"),
        [typeof(Level)] = ("integer", "integer"),
        [typeof(Genre)] = ("text", "text"),
        [typeof(DateTime)] = ("text", "timestamp"),
        [typeof(DateTimeOffset)] = ("text", "timestamptz"),
        [typeof(DateOnly)] = ("text", "date"),
        [typeof(TimeOnly)] = ("text", "time"),
        [typeof(TimeSpan)] = ("text", "interval"),
    };

    public static void Map(ModelBuilder model)
    {
        model.Entity<Author>().HasOne(a => a.Mentor).WithMany(a => a.Pupils).HasForeignKey(a => a.MentorId);
        model.Entity<Profile>().HasOne(p => p.Author).WithOne(a => a.Profile);
        model.Entity<Book>().Property(b => b.Genre).Coerce<string>(from: Enum.Parse<Genre>, to: genre => genre.ToString());
        model.Entity<Book>().HasMany(b => b.Tags).WithMany(t => t.Books).Through<BookTag>();
        model.Entity<BookTag>().HasKey(link => new { link.BookId, link.TagId });
        model.Entity<Edition>().HasKey(e => new { e.BookId, e.Number });
        model.Entity<Sale>().HasOne(s => s.Edition).WithMany(e => e.Sales).HasForeignKey(s => new { s.BookId, s.EditionNumber });
    }

    /// <summary>A copy of the shop for one test alone, which may write to it. Its keys are not generated on PostgreSQL.</summary>
    public static async Task<TestDatabase> Create(Engine engine, Action<RowanOptions>? configure = null)
    {
        var store = await TestDatabase.Create(engine, configure: options =>
        {
            options.UseModel(Map);
            configure?.Invoke(options);
        });
        await using var connection = await store.Connect();
        await using var transaction = await connection.BeginTransactionAsync();
        foreach (var (rows, constraints) in Tables)
        {
            var table = Snake(rows[0].GetType().Name);
            var columns = Columns(rows[0].GetType()).ToList();
            await Execute(transaction, $"create table {table} ({string.Join(", ", columns.Select(c => Declare(c, engine)))}, {constraints})", []);
            foreach (var row in rows)
            {
                await Execute(transaction, $"insert into {table} values ({string.Join(", ", columns.Select((_, i) => $"@p{i}"))})", columns.Select(c => c.GetValue(row)));
            }
        }

        await transaction.CommitAsync();
        return store;
    }

    private static IEnumerable<PropertyInfo> Columns(Type entity) => entity.GetProperties().Where(p => ColumnTypes.ContainsKey(Plain(p.PropertyType)));

    private static string Declare(PropertyInfo column, Engine engine)
    {
        var (sqlite, postgreSql) = ColumnTypes[Plain(column.PropertyType)];
        var required = new NullabilityInfoContext().Create(column).ReadState == NullabilityState.NotNull;
        return $"\"{Snake(column.Name)}\" {engine.Pick(sqlite, postgreSql)}{(required ? " not null" : "")}";
    }

    private static async Task Execute(DbTransaction transaction, string sql, IEnumerable<object?> values)
    {
        await using var command = transaction.Connection!.CreateCommand();
        (command.Transaction, command.CommandText) = (transaction, sql);
        foreach (var value in values)
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = $"p{command.Parameters.Count}";
            parameter.Value = value switch
            {
                null => DBNull.Value,
                Level level => (int)level,
                Genre or char => value.ToString(),
                _ => value,
            };
            command.Parameters.Add(parameter);
        }

        await command.ExecuteNonQueryAsync();
    }

    private static Type Plain(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    private static string Snake(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);
}
