using System.Linq.Expressions;
using BitFaster.Caching.Lru;
using Microsoft.Extensions.ObjectPool;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Caching;

/// <summary>The shapes of the queries that one database has seen, the least used dropped first.</summary>
internal sealed class QueryCache(RowanDatabase database)
{
    public const int Capacity = 2048;

    private static readonly ObjectPool<ShapeReader> Readers = new DefaultObjectPool<ShapeReader>(new DefaultPooledObjectPolicy<ShapeReader>());

    private readonly FastConcurrentLru<ShapeKey, QueryShape> _shapes = new(Capacity);

    public int Count => _shapes.Count;

    /// <summary>The query's shape, and the values that this call captured.</summary>
    public QueryShape Find(Expression query, out CapturedValues values)
    {
        var reader = Readers.Get();
        try
        {
            query = reader.Read(query, database);
            if (!_shapes.TryGet(reader.Key, out var shape))
            {
                shape = Analyse(reader.WithSlots(query), reader.Constants.Length);
                _shapes.AddOrUpdate(reader.Key.Copy(), shape);
            }

            values = shape.Capture(reader.Constants);
            return shape;
        }
        finally
        {
            Readers.Return(reader);
        }
    }

    /// <summary>The shape of a compiled query. Its arguments take the slots after the constants.</summary>
    public (QueryShape Shape, object?[] Constants) Compile(LambdaExpression query)
    {
        var reader = new ShapeReader();
        var lambda = (LambdaExpression)reader.WithSlots(reader.Read(query, database));
        var constants = reader.Constants.ToArray();
        var body = lambda.Apply([.. lambda.Parameters.Select((parameter, i) => new Slot(constants.Length + i, parameter.Type))]);
        return (Analyse(body, constants.Length + lambda.Parameters.Count), constants);
    }

    private QueryShape Analyse(Expression query, int slots)
    {
        var (captured, cells) = ValueCapturer.Capture(LookalikeCalls.Remove(query), slots, method => database.Storage.Function(method) is not null);
        return new(captured, cells);
    }
}
