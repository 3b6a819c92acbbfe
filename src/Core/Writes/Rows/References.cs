using Rowan.Core.Execution;
using Rowan.Core.Mapping;

namespace Rowan.Core.Writes;

/// <summary>Sets the foreign keys of a row from the navigations that the user has set.</summary>
/// <param name="call">For the look-ups that doubtful cases need.</param>
/// <param name="insertOf">The insert of a principal, if it is new and is written in the same call.</param>
internal sealed class References(WriteCall call, Func<NavigationMap, object, ValueTask<RowChange?>>? insertOf = null)
{
    private HashSet<object>? _seenStored;

    /// <param name="change">An insert or update.</param>
    /// <param name="entry">What is known of the entity as it was read, if anything.</param>
    public async ValueTask Follow(RowChange change, Entry? entry)
    {
        var (row, entity) = (change.Row, change.Row.Entity!);
        var snapshot = entry?.State.Snapshot;
        foreach (var navigation in change.Table.References)
        {
            var key = navigation.ForeignKey;
            if (snapshot is not null && !entry!.HasChanged(navigation)) continue;
            if (BorrowedKey(navigation, entity) is { } borrowed)
            {
                row.Fill(key, borrowed);
            }
            else if (navigation.Access.Reference(entity) is not { } principal)
            {
                var isCleared = snapshot is not null && row.Differences(snapshot, ColumnSet.Of(key.Columns)).IsEmpty;
                if (isCleared && !row.Clear(key)) throw WriteErrors.RequiredPrincipal(navigation);
            }
            else if (IsPlaceholder(navigation, principal, row))
            {
                continue;
            }
            else if (insertOf is not null && await insertOf(navigation, principal).ConfigureAwait(false) is { } insert)
            {
                change.ReferTo(key, insert);
            }
            else if (snapshot is not null || !await IsLeftOver(navigation, principal, change).ConfigureAwait(false))
            {
                var values = Keys.Values(key.PrincipalColumns, principal);
                if (Array.Exists(values, StoredValues.IsUnset) || !values[0]!.GetType().IsPrimitive)
                {
                    await RequireStored(navigation, principal).ConfigureAwait(false);
                }

                row.Fill(key, values);
            }
        }
    }

    /// <summary>The key behind a <c>Ref</c> that was taken from another member before it was loaded.</summary>
    public static object?[]? BorrowedKey(NavigationMap navigation, object entity)
    {
        if (!navigation.IsLazy || navigation.Access.Raw(entity) is not LazyMember { IsLoaded: false, Group.Navigation: var source } member) return null;
        var isBorrowed = source.IsOnDependent && (member.Owner != entity || source != navigation);
        return isBorrowed ? member.HeldKey ?? Keys.Values(source.SourceColumns, member.Owner!) : null;
    }

    /// <summary>Whether the principal is only the empty object of a member's initialiser, beside a foreign key that has a value.</summary>
    public static bool IsPlaceholder(NavigationMap navigation, object principal, RowValues row) =>
        !row.Names(navigation.ForeignKey, principal) && IsBlank(navigation.Target, principal)
            && !Array.Exists(row.Of(navigation.ForeignKey.Columns), StoredValues.IsUnset);

    public static bool IsBlank(EntityMap map, object entity) => map.Columns.All(column => IsBlank(column.Access.Get(entity)));

    private static bool IsBlank(object? value) => value is null or "" || (value is ValueType && value.Equals(Activator.CreateInstance(value.GetType())));

    /// <summary>
    /// Where a navigation and its foreign key disagree, and nothing remembers which of them was changed, the row knows.
    /// If it still names the principal, the navigation is left over from loading and the key is the change.
    /// </summary>
    private async ValueTask<bool> IsLeftOver(NavigationMap navigation, object principal, RowChange change)
    {
        var (key, table) = (navigation.ForeignKey, change.Table);
        if (change.Action != RowAction.Update || key.Joins(change.Row.Entity!, principal) || Recording.Current is not null) return false;
        var stored = new RowValues(table, change.Row.Entity);
        return await call.Try(RowChange.Read(stored, table.Key, ColumnSet.Of(key.Columns))).ConfigureAwait(false) && stored.Names(key, principal);
    }

    // A key of 0 mostly means that the principal is new, but a row may really have it.
    private async ValueTask RequireStored(NavigationMap navigation, object principal)
    {
        if (_seenStored?.Contains(principal) == true) return;
        var row = new RowValues(await call.Table(navigation.Target.ClrType).ConfigureAwait(false), principal);
        if (row.LacksKey && !await call.Try(RowChange.Read(row, row.Table.Key)).ConfigureAwait(false)) throw WriteErrors.UnsavedPrincipal(navigation);
        if (row.LacksKey) (_seenStored ??= new(ReferenceEqualityComparer.Instance)).Add(principal);
    }
}
