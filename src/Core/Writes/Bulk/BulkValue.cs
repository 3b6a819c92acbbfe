using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Schema;
using Rowan.Core.Sql;

namespace Rowan.Core.Writes;

/// <summary>Takes one column's value from an entity in its stored form, without boxing it.</summary>
internal abstract class BulkValue(StoredColumn column)
{
    public StoredColumn Column => column;

    public static BulkValue For(WritableTable table, StoredColumn column) =>
        (BulkValue)Activator.CreateInstance(typeof(BulkValue<>).MakeGenericType(column.Type.Store.ClrType), table, column)!;

    public abstract bool IsUnset(object entity);

    /// <summary>A driver's own generic class around this value, made for its stored type.</summary>
    public TWrapper Wrap<TWrapper>(Type definition) => (TWrapper)Activator.CreateInstance(definition.MakeGenericType(column.Type.Store.ClrType), this)!;

    /// <summary>The same as the member's value, but for a navigation that names another principal.</summary>
    protected static object? ForeignValue(NavigationMap navigation, int position, object entity)
    {
        var key = navigation.ForeignKey;
        var own = key.Columns[position].Access;
        if (References.BorrowedKey(navigation, entity) is { } borrowed) return own.Fit(borrowed[position]);
        if (navigation.Access.Reference(entity) is not { } principal) return own.Get(entity);

        var value = key.PrincipalColumns[position].Access.Get(principal);
        if (key.Columns.Count > 1 || !StoredValues.IsUnset(value)) return own.Fit(value);
        return References.IsBlank(navigation.Target, principal) && own.Get(entity) is var given && !StoredValues.IsUnset(given)
            ? given
            : throw WriteErrors.UnsavedPrincipal(navigation);
    }
}

internal sealed class BulkValue<T> : BulkValue
{
    private readonly Getter _get;
    private readonly StoreType<T> _store;

    public BulkValue(WritableTable table, StoredColumn column) : base(column)
    {
        _store = (StoreType<T>)column.Type.Store;
        _get = Compile(table, column);
    }

    private delegate bool Getter(object entity, out T stored);

    public override bool IsUnset(object entity) => !_get(entity, out var stored) || EqualityComparer<T>.Default.Equals(stored, default);

    /// <summary>False for a null. A value that the column would cut or round is refused.</summary>
    public bool TryGet(object entity, out T stored)
    {
        if (_get(entity, out stored)) return _store.MisfitOf(stored) is { } reason ? throw Column.Misfit(reason) : true;
        Column.AdmitNull();
        return false;
    }

    private static Getter Compile(WritableTable table, StoredColumn column)
    {
        var (entity, stored) = (Expression.Parameter(typeof(object)), Expression.Parameter(typeof(T).MakeByRefType()));
        var member = Expression.Variable(column.Map.ClrType);
        var body = Expression.Block(
            [member],
            Expression.Assign(member, Read(table, column, entity)),
            IfPresent(member, present => Converted(present, column, Take)));
        var get = Expression.Lambda<Getter>(body, entity, stored).Compile();
        return table.NewGuids.Has(column.Map.Index) ? MakingUpGuids(get) : get;

        Expression Take(Expression value) => Expression.Block(Expression.Assign(stored, value), Expression.Constant(true));
    }

    private static Expression Read(WritableTable table, StoredColumn column, ParameterExpression entity)
    {
        var own = column.Map.Access.Read(Expression.Convert(entity, table.Entity.ClrType));
        foreach (var navigation in table.References.Where(navigation => navigation.ForeignKey.Columns.Contains(column.Map)))
        {
            var (named, position) = (Expression.Constant(navigation), Expression.Constant(navigation.ForeignKey.Columns.ToList().IndexOf(column.Map)));
            var foreign = Expression.Call(((Func<NavigationMap, int, object, object?>)ForeignValue).Method, named, position, entity);
            var isSet = Expression.Call(((Func<NavigationMap, object, bool>)IsSet).Method, named, entity);
            own = Expression.Condition(isSet, Expression.Convert(foreign, own.Type), own);
        }

        return own;
    }

    private static bool IsSet(NavigationMap navigation, object entity) =>
        navigation.Access.Reference(entity) is not null || References.BorrowedKey(navigation, entity) is not null;

    private static Expression Converted(Expression value, StoredColumn column, Func<Expression, Expression> take)
    {
        if (column.Type.Converter is not { IsEnumNumber: false } converter) return take(Expression.Convert(value, typeof(T)));

        // The general way boxes, and words the error for a converter that throws or has no 'to'.
        Expression converted = Expression.Call(
            Expression.Constant(column.Type), nameof(SqlType.ToStored), null, Expression.Convert(value, typeof(object)));
        if (converter.To is { } to)
        {
            var direct = Expression.Invoke(Expression.Constant(to), Expression.Convert(value, to.GetType().GenericTypeArguments[0]));
            converted = Expression.TryCatch(direct, Expression.Catch(typeof(Exception), Expression.Convert(converted, direct.Type)));
        }

        var result = Expression.Variable(converted.Type);
        return Expression.Block(
            [result], Expression.Assign(result, converted), IfPresent(result, present => take(Expression.Convert(present, typeof(T)))));
    }

    private static Expression IfPresent(ParameterExpression value, Func<Expression, Expression> then)
    {
        if (!value.Type.CanBeNull()) return then(value);
        return value.Type.IsValueType
            ? Expression.AndAlso(Expression.Property(value, nameof(Nullable<>.HasValue)), then(Expression.Property(value, nameof(Nullable<>.Value))))
            : Expression.AndAlso(Expression.ReferenceNotEqual(value, Expression.Constant(null)), then(value));
    }

    private static Getter MakingUpGuids(Getter get) => (object entity, out T stored) =>
    {
        if (!get(entity, out stored) || EqualityComparer<T>.Default.Equals(stored, default)) stored = (T)(object)Guid.CreateVersion7();
        return true;
    };
}
