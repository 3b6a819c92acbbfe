using System.Linq.Expressions;
using System.Reflection;
using Rowan.Core.Lazy;
using Rowan.Core.Mapping;
using Rowan.Core.Schema;

namespace Rowan.Core.Materialization;

/// <summary>Builds the expression that makes an entity out of a row.</summary>
internal static class EntityReader
{
    /// <summary>Constructs the entity, passes it through the tracker and joins its lazy members to the batch.</summary>
    /// <param name="table">The entity's class and columns.</param>
    /// <param name="cells">The row.</param>
    /// <param name="ordinals">Where each of the table's columns is in the row.</param>
    /// <param name="context">A <see cref="ReadContext"/>.</param>
    public static Expression Build(StoredTable table, Cells cells, IReadOnlyList<int> ordinals, Expression context)
    {
        var map = table.Entity;
        var entity = Expression.Variable(map.ClrType, "entity");
        var steps = new List<Expression> { cells.Guarded(() => Expression.Block(typeof(void), Fill(map, entity, Read))) };

        if (map.Key.Count > 0)
        {
            var tracker = Expression.Property(context, nameof(ReadContext.Tracker));
            var tracked = Expression.Call(((Func<IEntityTracker, StoredTable, object, object>)Track).Method, tracker, Expression.Constant(table), entity);
            steps.Add(Expression.IfThen(Expression.ReferenceNotEqual(tracker, Expression.Constant(null)), Expression.Assign(entity, Expression.Convert(tracked, map.ClrType))));
        }

        steps.AddRange(map.Navigations.Where(n => n.IsLazy).Select(n =>
            Expression.Call(((Action<ReadContext, NavigationMap, LazyMember?>)Enlist).Method, context, Expression.Constant(n), Expression.MakeMemberAccess(entity, n.Member))));
        return Expression.Block([entity], [.. steps, entity]);

        Expression Read(ColumnMap column) => cells.Read(ordinals[column.Index], table.Columns[column.Index].Type, column.ClrType, column.IsNullable);
    }

    private static IEnumerable<Expression> Fill(EntityMap map, ParameterExpression entity, Func<ColumnMap, Expression> read)
    {
        var (constructor, arguments) = map.Construction;
        yield return Expression.Assign(entity, Expression.New(constructor, constructor.GetParameters().Select(p => Argument(map, p, arguments[p.Position], read))));

        foreach (var column in map.Columns)
        {
            if (column.Member is { } member && !arguments.Contains(member)) yield return Members.Assign(entity, member, read(column));
        }

        foreach (var navigation in map.Navigations)
        {
            Expression key = navigation.HoldsKey
                ? Expression.NewArrayInit(typeof(object), navigation.ForeignKey.Columns.Select(c => Expression.Convert(read(c), typeof(object))))
                : Expression.Constant(null, typeof(object[]));
            if (navigation.IsLazy)
            {
                var unloaded = navigation.Member.ValueType().GetConstructor(BindingFlags.Instance | BindingFlags.NonPublic, [typeof(object), typeof(object[])])!;
                yield return Members.Assign(entity, navigation.Member, Expression.New(unloaded, entity, key));
            }
            else if (navigation.HoldsKey)
            {
                yield return Expression.Call(Expression.Constant(navigation.Access, typeof(NavigationAccess)), nameof(NavigationAccess.Unload), null, entity, key);
            }
        }
    }

    private static Expression Argument(EntityMap map, ParameterInfo parameter, MemberInfo? member, Func<ColumnMap, Expression> read)
    {
        var type = parameter.ParameterType;
        if (member is not null && map.FindColumn(member) is { } column) return Expression.Convert(read(column), type);
        if (member is not null && map.FindNavigation(member) is { IsCollection: true, IsLazy: false, Target.ClrType: var element } && Collections.CanCreate(type, element))
        {
            var empty = Expression.Call(typeof(Collections), nameof(Collections.Create), [element], Expression.Constant(type, typeof(Type)), Expression.New(typeof(List<>).MakeGenericType(element)));
            return Expression.Convert(empty, type);
        }

        return parameter is { HasDefaultValue: true, DefaultValue: { } value } ? Expression.Convert(Expression.Constant(value), type) : Expression.Default(type);
    }

    private static object Track(IEntityTracker tracker, StoredTable table, object entity)
    {
        // A placeholder from the class's initialiser would look like a new row that the user has attached.
        var navigations = table.Entity.Navigations;
        for (var i = 0; i < navigations.Count; i++)
        {
            if (navigations[i] is { IsCollection: false, IsLazy: false } reference) reference.Access.Unload(entity);
        }

        return tracker.Track(table, entity);
    }

    private static void Enlist(ReadContext context, NavigationMap navigation, LazyMember? member)
    {
        if (member is { IsLoaded: false }) context.Batch?.GroupOf(navigation).Add(member);
    }
}
