using System.Globalization;
using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Schema;
using Rowan.Core.Sql;
using Rowan.Core.Writes;
using Rowan.Linq.Binding;
using Rowan.Linq.Binding.Collections;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Caching;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Writes;

/// <summary>Binds the SET list of an <c>ExecuteUpdate</c>, against the row that is being updated.</summary>
internal sealed class Assignments(Scope root, WritableTable table, EntityShape row)
{
    private readonly OrderedDictionary<StoredColumn, SqlExpr> _values = [];

    public List<SqlAssignment> Bind(IEnumerable<MethodCallExpression> sets)
    {
        foreach (var set in sets) Add(set.Arguments[1].AsLambda()!, set.Arguments[2].AsLambda()!.Apply(row));
        foreach (var token in table[table.Counters]) _values.TryAdd(token, RowStatements.Raised((SqlColumn)row.Columns[token.Map.Index]));
        foreach (var token in table[table.GuidTokens]) _values.TryAdd(token, Given(token, Expression.Constant(null), _ => Guid.CreateVersion7()));
        return [.. _values.Select(pair => new SqlAssignment(pair.Key.Map.Name, pair.Value))];
    }

    private void Add(LambdaExpression selector, Expression value)
    {
        var body = selector.Body;
        while (body is UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked } cast) body = cast.Operand;
        var member = body is MemberExpression { Expression: { } owner } access && owner.WithoutCasts() == selector.Parameters[0] ? access.Member : null;
        if (member is not null && table.Entity.FindColumn(member) is { } map)
        {
            Add(selector, map, (scope, column) => Value(scope, column, value));
        }
        else if (member is not null && table.Entity.FindNavigation(member) is { IsOnDependent: true, ForeignKey: var key })
        {
            foreach (var (own, referred) in key.Columns.Zip(key.PrincipalColumns))
            {
                Add(selector, own, (scope, column) => KeyOf(scope, column, referred, value));
            }
        }
        else
        {
            throw Refusal.Of(selector, $"only a mapped member or a reference of {table.Entity} itself can be set", "Name one, as in x => x.Member.");
        }
    }

    /// <summary>A value that follows a navigation needs a join, which an UPDATE cannot have, and so becomes a subquery.</summary>
    private void Add(LambdaExpression selector, ColumnMap map, Func<Scope, StoredColumn, SqlExpr> bind)
    {
        var column = table.Columns[map.Index];
        if (!table.Insertable.Has(map.Index))
        {
            throw Refusal.Of(selector, $"only the database writes {map.Describe()}", "Leave it out, or take IgnoreWrite off the member.");
        }

        var scope = root.In(SequenceBinder.OneRow(root, row));
        var value = bind(scope, column);
        _values[column] = scope.Select.Joins.Count == 0 ? value : scope.Select.Subquery(value);
    }

    private static SqlExpr Value(Scope scope, StoredColumn column, Expression value)
    {
        // Each branch is stored as the column stores it, which two constants could not know by themselves.
        if (value is ConditionalExpression choice)
        {
            var test = scope.Condition(scope.Bind(choice.Test));
            return test is SqlLiteral settled
                ? Value(scope, column, settled.Value is true ? choice.IfTrue : choice.IfFalse)
                : new SqlCase([new(test, Value(scope, column, choice.IfTrue))], Value(scope, column, choice.IfFalse));
        }

        var (bound, type) = (scope.Bind(value), column.Type.ClrType);
        if (SqlValues.IsLocal(bound)) return Given(column, bound, given => Fit(column, given));
        if (bound.Type.NonNullable() != type)
        {
            bound = type.IsWholeNumber() && bound.Type.NonNullable().IsWholeNumber()
                ? scope.Bind(Expression.ConvertChecked(bound, bound.Type.CanBeNull() ? ClrTypes.OrNull(type) : type))
                : throw Refusal.Of(value, $"a {bound.Type.NonNullable().Name} may not fit {column.Map}", $"Cast or round it to {type.Name}.");
        }

        var sql = scope.Sql(bound, column.Type);
        if (!StoreAlike(sql.Type, column.Type))
        {
            sql = (column.Type.Converter?.IsEnumNumber == true ? scope.Values.Number(bound) : null)
                ?? throw Refusal.Of(
                    value, $"it is not stored through the same converter as {column.Map}", "Set a value that is known in C#, or one of two with ?:.");
        }

        return column.Type.Store.Assigned(sql with { Type = sql.Type with { Column = column.Map } });
    }

    private static bool StoreAlike(SqlType left, SqlType right) => left.Converter == right.Converter || (left.Converter, right.Converter) switch
    {
        ({ IsEnumNumber: true }, { IsEnumNumber: true }) => true,
        ({ IsList: true, Element: null }, { IsList: true, Element: null }) => true,
        _ => left.Column?.Converter == right.Column?.Converter && left.Store == right.Store && left.Converter?.StoredType == right.Converter?.StoredType,
    };

    private static SqlExpr KeyOf(Scope scope, StoredColumn column, ColumnMap referred, Expression value)
    {
        var bound = scope.Bind(value);
        if (SqlValues.IsLocal(bound))
        {
            return Given(column, bound, given => Principal(given) is { } principal ? column.Map.Access.Fit(referred.Access.Get(principal)) : null);
        }

        return (Binding.Objects.Relations.Unwrap(bound) ?? bound).Required() is EntityShape entity
            ? entity.Columns[referred.Index]
            : throw Refusal.OfClientCode(bound);

        static object? Principal(object? given) => given is not LazyMember member ? given
            : member.IsLoaded ? member.Content
            : throw new InvalidOperationException("ExecuteUpdate was given a Ref that is not loaded. Pass its Value, or set the foreign key.");
    }

    /// <summary>The compiler widens the member to the type of a value such as <c>5</c>, so the value may have to come back.</summary>
    private static object? Fit(StoredColumn column, object? given)
    {
        var fitted = column.Map.Access.Fit(given);
        var isWhole = given is null || fitted == given || given.Equals(Convert.ChangeType(fitted, given.GetType(), CultureInfo.InvariantCulture));
        return isWhole ? fitted : throw column.Misfit($"a {column.Type.ClrType.Name} would round it");
    }

    private static SqlParameter Given(StoredColumn column, Expression local, Func<object?, object?> toMember) =>
        new(new Written(column, local, toMember), column.Type, IsNullable: true);

    /// <summary>A value from C#, which is converted and checked on each call as an entity's would be.</summary>
    private sealed class Written(StoredColumn column, Expression local, Func<object?, object?> toMember) : ComputedArgument
    {
        public override object? Get(CapturedValues values) =>
            column.ToWrite(toMember(local is CapturedValue captured ? values.Get(captured) : ((ConstantExpression)local).Value));
    }
}
