using System.Globalization;
using System.Linq.Expressions;

namespace Rowan.Core.Mapping;

/// <summary>Gets and sets one column's value on an entity, as C# has it: no converter is applied.</summary>
internal abstract class ColumnAccess(ColumnMap column)
{
    private readonly Type _type = column.ClrType.NonNullable();

    protected ColumnMap Column => column;

    public static ColumnAccess For(ColumnMap column) => column.Member is null ? new Held(column) : new OfMember(column);

    public abstract object? Get(object entity);

    /// <summary>Sets it in place, also where the member is init-only or has only a getter.</summary>
    public abstract void Set(object entity, object? value);

    /// <summary><see cref="Get"/> as an expression of the column's C# type, for compiled code that must not box.</summary>
    public abstract Expression Read(Expression entity);

    /// <summary>A value from the other end of a foreign key, which may be a whole number of another size, in this column's type.</summary>
    public object? Fit(object? value)
    {
        if (value is null || _type.IsInstanceOfType(value)) return value;
        try
        {
            return Convert.ChangeType(value, _type, CultureInfo.InvariantCulture);
        }
        catch (Exception error) when (error is OverflowException or InvalidCastException or FormatException)
        {
            throw new ValueConversionException(
                $"A key of type {value.GetType().Name} does not fit {column.Describe()}. Give both ends of the foreign key the same type.", error);
        }
    }

    private sealed class OfMember(ColumnMap column) : ColumnAccess(column)
    {
        private Func<object, object?>? _get;
        private Action<object, object?>? _set;

        public override object? Get(object entity) => (_get ??= Members.Getter(Column.Member!))(entity);

        public override void Set(object entity, object? value)
        {
            if (value is null && !Column.ClrType.CanBeNull())
            {
                throw new ValueConversionException($"{Column.Describe()} cannot hold null. Make the member nullable.");
            }

            (_set ??= Members.Setter(Column.Member!))(entity, Fit(value));
        }

        public override Expression Read(Expression entity) => Expression.MakeMemberAccess(entity, Column.Member!);
    }

    /// <summary>A foreign key with no member: it is the key of what the navigation holds, or else the key that was read.</summary>
    private sealed class Held : ColumnAccess
    {
        private readonly NavigationMap _holder;
        private readonly int _position;

        public Held(ColumnMap column) : base(column)
        {
            _holder = column.Entity.Navigations.First(n => n.Member.Name == column.HeldBy);
            _position = _holder.ForeignKey.Columns.ToList().IndexOf(column);
        }

        public override object? Get(object entity) => _holder.Access.Reference(entity) is { } principal
            ? _holder.ForeignKey.PrincipalColumns[_position].Access.Get(principal)
            : _holder.Access.HeldKey(entity)?[_position];

        public override void Set(object entity, object? value)
        {
            var key = Keys.Values(_holder.ForeignKey.Columns, entity);
            value = Fit(value);
            if (Keys.Comparer.Equals(key[_position], value)) return;
            key[_position] = value;
            _holder.Access.Unload(entity, key);
        }

        public override Expression Read(Expression entity) =>
            Expression.Convert(Expression.Call(Expression.Constant(this, typeof(ColumnAccess)), nameof(Get), null, entity), Column.ClrType);
    }
}
