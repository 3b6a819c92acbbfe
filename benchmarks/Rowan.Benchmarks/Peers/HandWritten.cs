using System.Collections.Concurrent;
using System.Data.Common;
using Npgsql;
using NpgsqlTypes;

namespace Rowan.Benchmarks.Peers;

/// <summary>ADO.NET alone, with a pool of its own whose connections keep their prepared commands.</summary>
internal class HandWritten(Target target) : Peer, IDisposable
{
    private readonly ConcurrentBag<Lease> _idle = [];

    public override Item? ByKey(int id)
    {
        using var lease = Take();
        using var reader = lease.Command(Statements.ByKey, id).ExecuteReader();
        return reader.Read() ? ReadItem(reader) : null;
    }

    public override async Task<Item?> ByKeyAsync(int id)
    {
        using var lease = Take();
        await using var reader = await lease.Command(Statements.ByKey, id).ExecuteReaderAsync();
        return await reader.ReadAsync() ? ReadItem(reader) : null;
    }

    public override List<Item> Page(int owner) => [.. Items(Statements.Page, owner)];

    public override IEnumerable<Item> Stream() => Items(Statements.All);

    public IEnumerable<Item> Items(string sql, params object[] values) => Read(sql, reader => ReadItem(reader), values);

    public override List<OwnedItem> Join(int first, int last) =>
        [.. Read(Statements.Join, r => new OwnedItem { Id = r.GetInt32(0), Name = r.GetString(1), OwnerName = r.GetString(2) }, first, last)];

    public override List<Owner> OwnersWithItems(int first, int last)
    {
        using var lease = Take();
        using var reader = lease.Command(Statements.OwnersWithItems, first, last).ExecuteReader();
        List<Owner> owners = [];
        while (reader.Read())
        {
            var id = reader.GetInt32(0);
            if (owners is not [.., var owner] || owner.Id != id)
            {
                owners.Add(owner = new Owner { Id = id, Name = reader.GetString(1) });
            }

            if (!reader.IsDBNull(2))
            {
                owner.Items.Add(ReadItem(reader, 2));
            }
        }

        return owners;
    }

    public override void Insert(List<Arrival> rows)
    {
        using var lease = Take();
        if (target.Engine == Engine.PostgreSql)
        {
            Copy(lease.Connection, rows);
            return;
        }

        lease.Command("begin immediate").ExecuteNonQuery();
        foreach (var r in rows)
        {
            lease.Command(Statements.Insert, r.Id, r.OwnerId, r.Name, (object?)r.Note ?? DBNull.Value, r.Quantity, r.Price, r.Active, r.Created).ExecuteNonQuery();
        }

        lease.Command("commit").ExecuteNonQuery();
    }

    public override void Restock(int first, int last, int quantity)
    {
        var items = Items(Statements.Range, first, last).ToList();
        items.ForEach(item => item.Quantity = quantity);
        using var lease = Take();
        if (target.Engine == Engine.PostgreSql)
        {
            UpdateInOneBatch(lease.Connection, items);
            return;
        }

        lease.Command("begin immediate").ExecuteNonQuery();
        items.ForEach(item => lease.Command(Statements.Restock, item.Quantity, item.Id).ExecuteNonQuery());
        lease.Command("commit").ExecuteNonQuery();
    }

    public void Execute(string script)
    {
        using var lease = Take();
        using var command = lease.Connection.CreateCommand();
        command.CommandText = script;
        command.ExecuteNonQuery();
    }

    public void Dispose()
    {
        while (_idle.TryTake(out var lease))
        {
            lease.Connection.Dispose();
        }
    }

    private static void Copy(DbConnection connection, List<Arrival> rows)
    {
        using var copy = ((NpgsqlConnection)connection).BeginBinaryImport($"copy arrival ({Statements.Columns}) from stdin (format binary)");
        foreach (var row in rows)
        {
            copy.StartRow();
            copy.Write(row.Id, NpgsqlDbType.Integer);
            copy.Write(row.OwnerId, NpgsqlDbType.Integer);
            copy.Write(row.Name, NpgsqlDbType.Text);
            copy.Write(row.Note, NpgsqlDbType.Text);
            copy.Write(row.Quantity, NpgsqlDbType.Integer);
            copy.Write(row.Price, NpgsqlDbType.Numeric);
            copy.Write(row.Active, NpgsqlDbType.Boolean);
            copy.Write(row.Created, NpgsqlDbType.Timestamp);
        }

        copy.Complete();
    }

    private static void UpdateInOneBatch(DbConnection connection, List<Item> items)
    {
        using var batch = new NpgsqlBatch((NpgsqlConnection)connection);
        foreach (var item in items)
        {
            batch.BatchCommands.Add(new("update item set quantity = $1 where id = $2")
            {
                Parameters = { new NpgsqlParameter<int> { TypedValue = item.Quantity }, new NpgsqlParameter<int> { TypedValue = item.Id } },
            });
        }

        batch.ExecuteNonQuery();
    }

    private static Item ReadItem(DbDataReader reader, int at = 0) => new()
    {
        Id = reader.GetInt32(at),
        OwnerId = reader.GetInt32(at + 1),
        Name = reader.GetString(at + 2),
        Note = reader.IsDBNull(at + 3) ? null : reader.GetString(at + 3),
        Quantity = reader.GetInt32(at + 4),
        Price = reader.GetDecimal(at + 5),
        Active = reader.GetBoolean(at + 6),
        Created = reader.GetDateTime(at + 7),
    };

    private IEnumerable<T> Read<T>(string sql, Func<DbDataReader, T> read, params object[] values)
    {
        using var lease = Take();
        using var reader = lease.Command(sql, values).ExecuteReader();
        while (reader.Read())
        {
            yield return read(reader);
        }
    }

    private Lease Take() => _idle.TryTake(out var lease) ? lease : new Lease(target.Open(), _idle);

    private sealed class Lease(DbConnection connection, ConcurrentBag<Lease> pool) : IDisposable
    {
        private readonly Dictionary<string, DbCommand> _prepared = new(ReferenceEqualityComparer.Instance);

        public DbConnection Connection => connection;

        /// <summary>Takes the values in the order in which the text names them.</summary>
        public DbCommand Command(string sql, params ReadOnlySpan<object> values)
        {
            var isNew = !_prepared.TryGetValue(sql, out var command);
            command ??= _prepared[sql] = Create(sql);
            for (var i = 0; i < values.Length; i++)
            {
                command.Parameters[i].Value = values[i];
            }

            if (isNew)
            {
                command.Prepare();
            }

            return command;
        }

        public void Dispose() => pool.Add(this);

        private DbCommand Create(string sql)
        {
            var command = connection.CreateCommand();
            command.CommandText = sql;
            foreach (var rest in sql.Split('@')[1..])
            {
                var parameter = command.CreateParameter();
                parameter.ParameterName = "@" + rest.Split(' ', ',', ')')[0];
                command.Parameters.Add(parameter);
            }

            return command;
        }
    }
}
