using System.Linq.Expressions;
using Rowan.Core.Mapping;
using Rowan.Core.Sql;
using Rowan.Linq.Binding.Logic;
using Rowan.Linq.Binding.Operators;
using Rowan.Linq.Binding.Selects;
using Rowan.Linq.Binding.Shapes;
using Rowan.Linq.Caching;
using Rowan.Linq.Parsing;

namespace Rowan.Linq.Binding.Objects;

/// <summary>Follows foreign keys: a reference becomes a left join, and a collection a nested sequence.</summary>
internal static class Relations
{
    /// <summary>What the navigation leads to. If it was included, what was included from there goes with it.</summary>
    public static Expression Follow(Scope scope, EntityShape source, NavigationMap navigation)
    {
        var further = source.Includes.FirstOrDefault(include => include.Navigation == navigation)?.Then ?? [];
        return navigation.IsCollection ? Collection(source, navigation, further) : Including.With(Reference(scope, source, navigation), further);
    }

    /// <summary>The entity inside a bound <see cref="Ref{T}"/>.</summary>
    public static Expression? Unwrap(Expression bound) => bound switch
    {
        UnaryExpression { NodeType: ExpressionType.Convert, Type.IsGenericType: true } cast when cast.Type.GetGenericTypeDefinition() == typeof(Ref<>) =>
            cast.Operand,
        OptionalShape optional => Unwrap(optional.Value),
        _ => null,
    };

    /// <summary>The condition that two entities are joined by the one foreign key between their classes.</summary>
    public static SqlExpr ByForeignKey(Scope scope, Expression left, Expression right)
    {
        if (left.Required() is not EntityShape a || right.Required() is not EntityShape b)
        {
            throw Refusal.Of(
                left.Required() is EntityShape ? right : left,
                "only mapped classes have foreign keys to join by",
                "Join before the Select, or give the condition.");
        }

        static IEnumerable<(EntityShape From, ForeignKey Key, EntityShape To)> Keys(EntityShape from, EntityShape to) =>
            from.Entity.ForeignKeys.Where(key => key.Principal == to.Entity).Select(key => (from, key, to));

        var keys = Keys(a, b).Concat(Keys(b, a)).ToList();
        if (keys is [var (dependent, key, principal)]) return Matching(scope, dependent, key.Columns, principal, key.PrincipalColumns);

        static string Describe(EntityShape from, ForeignKey key) =>
            $"{from.Type.Name}.{string.Join(", ", key.Columns.Select(column => column.Member?.Name ?? column.Name))}";
        var found = keys.Count switch
        {
            0 => "no foreign key joins them",
            _ when a.Entity == b.Entity => "a class is joined to itself, which could go either way",
            _ => $"{keys.Count} foreign keys join them ({string.Join("; ", keys.Select(k => Describe(k.From, k.Key)))})",
        };
        var wayRound = $"Give the condition, as in (x, y) => x.OtherId == y.Id{(keys.Count == 0 ? ", or declare the key with HasOne" : "")}.";
        throw new MappingException($"Cannot join {a.Type.Name} and {b.Type.Name} by foreign key: {found}. {wayRound}");
    }

    private static SequenceShape Collection(EntityShape source, NavigationMap navigation, Nodes<Inclusion> includes)
    {
        var holder = navigation.MatchingColumns[0].Entity.ClrType;
        Expression rows = Calls.Where(new TableRoot(holder), row => On(row, navigation.MatchingColumns, source, navigation.SourceColumns));
        if (navigation.LinkToTarget is { } link)
        {
            var (linkRow, target) = (Expression.Parameter(holder, "link"), Expression.Parameter(navigation.Target.ClrType, "target"));
            rows = Calls.SelectMany(
                rows,
                from => Calls.Where(new TableRoot(target.Type), to => On(to, link.PrincipalColumns, from, link.Columns)),
                Expression.Lambda(target, linkRow, target));
        }

        if (includes.Count > 0) rows = Calls.Select(rows, row => new IncludingRow(row, includes));
        return new(rows, navigation.Member.ValueType()) { Navigation = navigation };
    }

    private static Match On(Expression left, IReadOnlyList<ColumnMap> leftColumns, Expression right, IReadOnlyList<ColumnMap> rightColumns) =>
        new(left, right, (scope, l, r) => Matching(scope, (EntityShape)l.Required(), leftColumns, (EntityShape)r.Required(), rightColumns));

    private static SqlExpr Matching(
        Scope scope, EntityShape left, IReadOnlyList<ColumnMap> leftColumns, EntityShape right, IReadOnlyList<ColumnMap> rightColumns) =>
        scope.Predicates.And(
            leftColumns.Zip(rightColumns, (l, r) => scope.Predicates.Compare(Comparison.Equal, left.Columns[l.Index], right.Columns[r.Index])));

    /// <summary>Always a left join, even for a required key: a row whose parent is missing must not vanish because a query looked.</summary>
    private static OptionalShape Reference(Scope scope, EntityShape source, NavigationMap navigation)
    {
        Nodes<SqlExpr> start = [.. navigation.SourceColumns.Select(column => source.Columns[column.Index])];
        var select = Owner(scope.Select, start);
        if (!select.Navigations.TryGetValue((navigation, start), out var joined))
        {
            var (table, alias) = (scope.Translation.Table(navigation.Target.ClrType), new TableAlias(navigation.Target.Table));
            var target = EntityShape.Of(table, alias);
            var on = Matching(scope, target, navigation.MatchingColumns, source, navigation.SourceColumns);
            select.Joins.Add(new(JoinKind.Left, table.Source(alias), on) { OnlyAddsColumns = true });
            target = new(table, target.Columns.Map(column => column with { IsNullable = true }));
            select.Navigations[(navigation, start)] = joined = new(target.Columns[navigation.MatchingColumns[0].Index], target);
        }

        // The parent of a group's key is the same for the whole group, but SQL must be told.
        if (select is { GroupBy: { } keys, InAggregate: false }) keys.AddRange([.. ((EntityShape)joined.Value).Columns.Except(keys)]);
        return joined;
    }

    /// <summary>The innermost select that has the row which the navigation starts from.</summary>
    private static SelectBuilder Owner(SelectBuilder current, Nodes<SqlExpr> start)
    {
        for (var select = current; select is not null; select = select.Parent)
        {
            if (start.Any(select.Uses)) return select;
        }

        return current;
    }
}
