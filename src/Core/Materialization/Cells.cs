using System.Linq.Expressions;
using System.Text.Json;
using Rowan.Core.Execution;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;

namespace Rowan.Core.Materialization;

/// <summary>Builds the expressions that read the values of one row, be it the driver's or one packed into a JSON array.</summary>
internal abstract class Cells
{
    private ReadGuard? _guard;

    /// <param name="row">A <see cref="Row"/>.</param>
    public static Cells OfRow(Expression row) => new RowCells(row);

    /// <param name="array">A <see cref="JsonElement"/>.</param>
    public static Cells OfPacked(Expression array) => new PackedCells(array);

    public abstract Expression IsNull(int ordinal);

    /// <summary>
    /// A value through its converter. NULL is null if it may be and the target can hold it.
    /// Otherwise it raises <see cref="ValueConversionException"/>, as any value that does not fit does.
    /// </summary>
    public Expression Read(int ordinal, SqlType type, Type target, bool mayBeNull) => Guarded(() =>
    {
        var value = _guard!.Step(Stored(ordinal, type.Store), new(type, target, IsConverter: false));
        if (type.Converter is { } converter)
        {
            value = converter.IsEnumNumber
                ? Expression.Convert(value, converter.ModelType)
                : _guard.Step(value, stored => Call(converter.From, stored), new(type, target, IsConverter: true));
        }

        if (value.Type != target)
        {
            value = target.IsAssignableFrom(value.Type)
                ? Expression.Convert(value, target)
                : _guard.Step(value, read => Expression.ConvertChecked(read, target), new(type, target, IsConverter: false));
        }

        return mayBeNull && target.CanBeNull() ? Expression.Condition(IsNull(ordinal), Expression.Default(target), value) : value;
    });

    /// <summary>Makes all the reads that are built inside share one exception handler, instead of having one each.</summary>
    public Expression Guarded(Func<Expression> build)
    {
        if (_guard is not null) return build();
        _guard = new();
        try
        {
            return _guard.Around(build());
        }
        finally
        {
            _guard = null;
        }
    }

    protected abstract Expression Stored(int ordinal, StoreType store);

    // The constant has the store's own class, so that the JIT can call it directly and inline it.
    protected static Expression CallStore(StoreType store, string method, params Expression[] arguments) =>
        Expression.Call(Expression.Constant(store), typeof(StoreType<>).MakeGenericType(store.ClrType).GetMethod(method)!, arguments);

    private static InvocationExpression Call(Delegate from, Expression stored) =>
        Expression.Invoke(Expression.Constant(from), Expression.Convert(stored, from.GetType().GenericTypeArguments[0]));

    private sealed class RowCells(Expression row) : Cells
    {
        public override Expression IsNull(int ordinal) => Expression.Call(row, typeof(Row).GetMethod(nameof(Row.IsNull))!, Expression.Constant(ordinal));

        protected override Expression Stored(int ordinal, StoreType store) => CallStore(store, nameof(StoreType<>.Read), row, Expression.Constant(ordinal));
    }

    private sealed class PackedCells(Expression array) : Cells
    {
        public override Expression IsNull(int ordinal) => Expression.Call(((Func<JsonElement, int, bool>)IsNullAt).Method, array, Expression.Constant(ordinal));

        protected override Expression Stored(int ordinal, StoreType store) =>
            CallStore(store, nameof(StoreType<>.ReadPacked), Expression.Call(((Func<JsonElement, int, JsonElement>)ValueAt).Method, array, Expression.Constant(ordinal)));

        private static bool IsNullAt(JsonElement array, int ordinal) => array[ordinal].ValueKind == JsonValueKind.Null;

        private static JsonElement ValueAt(JsonElement array, int ordinal) =>
            array[ordinal] is { ValueKind: not JsonValueKind.Null } value ? value : throw new InvalidCastException("The value is NULL.");
    }
}
