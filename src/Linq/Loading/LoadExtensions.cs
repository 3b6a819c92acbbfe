using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Rowan.Core.Execution;
using Rowan.Core.Mapping;
using Rowan.Core.Materialization;
using Rowan.Linq.Loading;

namespace Rowan;

/// <summary>Loads a navigation for entities that are already in memory.</summary>
public static class LoadExtensions
{
    /// <summary>
    /// Fills a navigation on every entity of a list, in one statement: <c>WHERE key IN (…)</c>.
    /// A path such as <c>b => b.Author.Books</c> takes one statement for each step.
    /// </summary>
    public static Task LoadAsync<T>(
        this DataContext context, IEnumerable<T> entities, Expression<Func<T, object?>> navigation, CancellationToken cancellationToken = default)
        where T : class => Load(context, entities, navigation, async: true, cancellationToken).AsTask();

    /// <inheritdoc cref="LoadAsync{T}(DataContext, IEnumerable{T}, Expression{Func{T, object}}, CancellationToken)"/>
    public static void Load<T>(this DataContext context, IEnumerable<T> entities, Expression<Func<T, object?>> navigation)
        where T : class => Load(context, entities, navigation, async: false, default).Now();

    /// <summary>Fills a navigation on one entity.</summary>
    [OverloadResolutionPriority(-1)]
    public static Task LoadAsync<T>(
        this DataContext context, T entity, Expression<Func<T, object?>> navigation, CancellationToken cancellationToken = default)
        where T : class => context.LoadAsync([entity ?? throw new ArgumentNullException(nameof(entity))], navigation, cancellationToken);

    /// <inheritdoc cref="LoadAsync{T}(DataContext, T, Expression{Func{T, object}}, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public static void Load<T>(this DataContext context, T entity, Expression<Func<T, object?>> navigation)
        where T : class => context.Load([entity ?? throw new ArgumentNullException(nameof(entity))], navigation);

    private static async ValueTask Load(
        DataContext context, IEnumerable<object?> entities, LambdaExpression path, bool async, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(context);
        ArgumentNullException.ThrowIfNull(entities);
        ArgumentNullException.ThrowIfNull(path);
        var steps = new List<NavigationMap>();
        var root = await context.Storage.Entity(path.Parameters[0].Type, context.Session, async, cancellationToken).ConfigureAwait(false);
        Follow(path.Body, path, root, steps);

        var batch = LazyBatches.Start(context, tracking: true);
        foreach (var navigation in steps)
        {
            var owners = entities.OfType<object>().Distinct<object>(ReferenceEqualityComparer.Instance).ToList();
            var keys = owners.ConvertAll(owner => Keys.Values(navigation.SourceColumns, owner));
            var related = await batch.Fetch(navigation, keys, async, cancellationToken).ConfigureAwait(false);
            for (var i = 0; i < owners.Count; i++) Navigations.Fill(navigation, owners[i], related[i], batch.Tracker);
            entities = owners.SelectMany(navigation.Access.Items);
        }
    }

    // Returns the class at the end of the path.
    private static EntityMap Follow(Expression node, LambdaExpression path, EntityMap root, List<NavigationMap> steps)
    {
        switch (node)
        {
            case ParameterExpression:
                return node != path.Body ? root : throw NoPath(path);
            case UnaryExpression { NodeType: ExpressionType.Convert } cast:
                return Follow(cast.Operand, path, root, steps);
            case MemberExpression { Member.Name: nameof(Ref<>.Value), Expression: { } reference } when reference.Type.IsMadeFrom(typeof(Ref<>)):
                return Follow(reference, path, root, steps);
            case MemberExpression { Expression: { } owner, Member: var member }:
                var source = Follow(owner, path, root, steps);
                steps.Add(source.FindNavigation(member) ?? throw new MappingException(
                    $"Load cannot follow {path}: {source}.{member.Name} is not a navigation."
                    + Names.Suggest(member.Name, source.Navigations.Select(n => n.Member.Name))));
                return steps[^1].Target;
            default:
                throw NoPath(path);
        }
    }

    private static MappingException NoPath(LambdaExpression path) =>
        new($"Load cannot follow {path}. Name a navigation, as in b => b.Author. To filter or order a collection, use Include.");
}
