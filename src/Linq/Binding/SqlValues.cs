using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Schema;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Caching;

namespace Rowan.Linq.Binding;

/// <summary>Turns bound expressions into SQL values, and records what the plan assumes about captured ones.</summary>
internal sealed class SqlValues(Storage storage, CapturedValues captured)
{
    private readonly List<Assumption> _assumptions = [];
    private readonly HashSet<CapturedValue> _nullTested = [];

    public Storage Storage => storage;

    public Dialect Dialect => storage.Dialect;

    public Predicates Predicates => storage.Predicates;

    /// <summary>In the order made, which is an order in which they are safe to check.</summary>
    public IReadOnlyList<Assumption> Assumptions => _assumptions;

    /// <summary>Whether the value is known without a row: a constant or a captured value.</summary>
    public static bool IsLocal(Expression bound) => bound is ConstantExpression or CapturedValue;

    /// <summary>A value worked out on the client, on each call, from an expression over local values only.</summary>
    public static CapturedValue Compute(Expression overLocalValues) => new(overLocalValues);

    /// <summary>A value that a function makes from a local one, on each call.</summary>
    public static CapturedValue Compute(Expression local, Type type, Func<object?, object?> function) =>
        new(Expression.Convert(Expression.Invoke(Expression.Constant(function), Expression.Convert(local, typeof(object))), type));

    /// <summary>
    /// The SQL value, or null if only the client can work it out. A local value takes the type of <paramref name="like"/> when that
    /// holds the same C# type, and so its converter. A captured null becomes a NULL literal, in a plan of its own.
    /// </summary>
    public SqlExpr? ToSql(Expression bound, SqlType? like = null)
    {
        if (bound is ScalarShape scalar)
        {
            return scalar.Type == typeof(bool) && scalar.Sql.Type.Converter is null ? Predicates.AsValue(scalar.Sql) : scalar.Sql;
        }

        if (bound is ElementShape element) return ToSql(element.Value, like);
        if (bound is UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.TypeAs, Method: null } box
            && box.Type.IsAssignableFrom(box.Operand.Type))
        {
            return ToSql(box.Operand, like);
        }

        if (!IsLocal(bound)) return null;
        if (bound.Type == typeof(object)) bound = Unboxed(bound, like);

        var clrType = Nullable.GetUnderlyingType(bound.Type) ?? bound.Type;
        var type = like is not null && (like.ClrType == clrType || bound is ConstantExpression { Value: null }) ? like : storage.TypeOf(clrType);
        if (type is null) return null;
        if (bound is ConstantExpression constant) return new SqlLiteral(type.ToStored(constant.Value), type);
        return IsNull(bound) ? new SqlLiteral(null, type) : new SqlParameter(bound, type, IsNullable: false);
    }

    /// <summary>The underlying number of an enum, whether it is stored as that or as a label.</summary>
    public SqlExpr? Number(Expression bound)
    {
        var enumType = Nullable.GetUnderlyingType(bound.Type) ?? bound.Type;
        var underlying = Enum.GetUnderlyingType(enumType);
        var number = storage.TypeOf(underlying)!;
        if (IsLocal(bound)) return ToSql(Compute(Expression.Convert(bound, typeof(Nullable<>).MakeGenericType(underlying))));
        if (ToSql(bound) is not { Type.Converter: { To: not null } converter } stored) return null;

        var members = Enum.GetValues(enumType).Cast<object>().Distinct()
            .Select(m => (Stored: StoredOrNull(converter, m), Number: Convert.ChangeType(m, underlying, null)))
            .Where(m => m.Stored is not null)
            .ToList();
        if (converter.StoredType == underlying && members.All(m => m.Number.Equals(m.Stored))) return stored with { Type = new(stored.Type.Store) };
        if (members.Count == 0 || enumType.IsDefined(typeof(FlagsAttribute), false)) return null;
        SqlExpr Is(object? label) => Predicates.Compare(Comparison.Equal, stored, new SqlLiteral(label, stored.Type));
        return new SqlCase([.. members.Select(m => new SqlWhen(Is(m.Stored), new SqlLiteral(m.Number, number)))], null);
    }

    /// <summary>Whether a local value is null in this call. The plan then serves only calls where that is the same.</summary>
    public bool IsNull(Expression local)
    {
        if (local is not CapturedValue value) return local is ConstantExpression { Value: null };
        if (value.Type.IsValueType && Nullable.GetUnderlyingType(value.Type) is null) return false;
        var isNull = captured.Get(value) is null;
        if (_nullTested.Add(value)) _assumptions.Add(new(value, isNull ? null : Assumption.NotNull));
        return isNull;
    }

    /// <summary>
    /// The value of a constant or captured argument that decides the form of the SQL, such as a <see cref="StringComparison"/>.
    /// Each value gets a plan of its own, so use it only where there are few.
    /// </summary>
    public bool TryFix(Expression bound, out object? value)
    {
        value = bound is CapturedValue variable ? captured.Get(variable) : (bound as ConstantExpression)?.Value;
        if (bound is CapturedValue fixedValue) _assumptions.Add(new(fixedValue, value));
        return IsLocal(bound);
    }

    /// <summary>A boxed value under the type that it has in this call.</summary>
    private Expression Unboxed(Expression local, SqlType? like)
    {
        if (IsNull(local)) return Expression.Constant(null, like is null ? typeof(string) : typeof(object));
        if (local is ConstantExpression constant) return Expression.Constant(constant.Value);
        TryFix(Compute(local, typeof(Type), value => value!.GetType()), out var type);
        return Compute(local, (Type)type!, value => value);
    }

    /// <summary>Null for a member that the database's own enum has no label for, and that is therefore in no row.</summary>
    private static object? StoredOrNull(Converter converter, object member)
    {
        try
        {
            return converter.ToStored(member);
        }
        catch (FormatException)
        {
            return null;
        }
    }
}
