using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Caching;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Execution;

/// <summary>The query for one entity by its key, built once for each class.</summary>
internal sealed class KeyLookup
{
    private readonly EntityMap _entity;
    private readonly Type[] _types;
    private readonly QueryShape _shape;

    private KeyLookup(EntityMap entity)
    {
        if (entity.Key.Count == 0) throw new MappingException($"{entity.ClrType.Name} has no key, so it cannot be found by one. Give it one with HasKey, or use Where.");
        (_entity, _types) = (entity, [.. entity.Key.Select(column => column.ClrType.NonNullable())]);
        var rows = entity.Key.Index().Aggregate((Expression)new TableRoot(entity.ClrType), (query, key) => Calls.Where(query, row =>
            new Match(row, new CapturedValue(new Slot(key.Index, _types[key.Index])), (scope, bound, value) => Equality.Same(scope, ((EntityShape)bound).Member(key.Item), value))));
        _shape = new(Calls.Call(nameof(Enumerable.FirstOrDefault), rows), _types.Length);
    }

    /// <summary>The key is one value, or an array of them.</summary>
    public static ValueTask<T?> Find<T>(DataContext context, object? key, bool async, CancellationToken cancellationToken) where T : class =>
        context.Database.KeyLookups.TryGetValue(typeof(T), out var lookup) ? lookup.Run<T>(context, key, async, cancellationToken) : FindFirstTime<T>(context, key, async, cancellationToken);

    private static async ValueTask<T?> FindFirstTime<T>(DataContext context, object? key, bool async, CancellationToken cancellationToken) where T : class
    {
        var table = await context.Storage.Table(typeof(T), context.Session, async, cancellationToken).ConfigureAwait(false);
        return await context.Database.KeyLookups.GetOrAdd(typeof(T), new KeyLookup(table.Entity)).Run<T>(context, key, async, cancellationToken).ConfigureAwait(false);
    }

    private static bool IsInteger(Type type) => !type.IsEnum && Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.UInt64;

    private ValueTask<T?> Run<T>(DataContext context, object? key, bool async, CancellationToken cancellationToken) where T : class
    {
        var parts = key is object?[] many ? many : new ReadOnlySpan<object?>(in key);
        if (parts.Length != _types.Length) throw new ArgumentException($"The key of {_entity.ClrType.Name} is {Describe()}, but {parts.Length} values were given.", nameof(key));

        var values = _shape.Capture(parts);
        for (var i = 0; i < parts.Length; i++)
        {
            if (parts[i] is not { } part) return default;
            if (part.GetType() == _types[i]) continue;
            if (!IsInteger(part.GetType()) || !(IsInteger(_types[i]) || _types[i] == typeof(decimal)))
            {
                throw new ArgumentException($"The key of {_entity.ClrType.Name} is {Describe()}, but value {i + 1} is a {part.GetType().Name}.", nameof(key));
            }

            try
            {
                values.SetConstant(i, Convert.ChangeType(part, _types[i], null));
            }
            catch (OverflowException)
            {
                // No row has a key that its member cannot hold.
                return default;
            }
        }

        return new QueryCall(context, _shape, values).Value<T?>(async, cancellationToken);
    }

    private string Describe() => $"({string.Join(", ", _entity.Key.Select(column => $"{column.ClrType.NonNullable().Name} {column.Member?.Name ?? column.Name}"))})";
}
