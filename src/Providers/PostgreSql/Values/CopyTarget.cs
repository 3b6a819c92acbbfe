using Npgsql;

namespace Rowan.PostgreSql.Values;

/// <summary>The row of a binary COPY that values are written into. Without <paramref name="Async"/>, each task has ended when it is returned.</summary>
internal readonly record struct CopyTarget(NpgsqlBinaryImporter Importer, bool Async, CancellationToken CancellationToken)
{
    public Task Write<T>(T value, Wire wire)
    {
        if (Async) return Importer.WriteAsync(value, wire.DbType, CancellationToken);
        Importer.Write(value, wire.DbType);
        return Task.CompletedTask;
    }

    public Task WriteNull()
    {
        if (Async) return Importer.WriteNullAsync(CancellationToken);
        Importer.WriteNull();
        return Task.CompletedTask;
    }
}
