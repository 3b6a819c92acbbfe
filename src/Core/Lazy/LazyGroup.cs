using Rowan.Core.Mapping;
using Rowan.Core.Materialization;

namespace Rowan.Core.Lazy;

/// <summary>The members of a batch that wait for the same navigation.</summary>
internal sealed class LazyGroup(LazyBatch batch, NavigationMap navigation)
{
    private readonly List<LazyMember> _waiting = [];

    public NavigationMap Navigation => navigation;

    public void Add(LazyMember member)
    {
        if (member.Group == this) return;
        member.Group = this;
        lock (_waiting) _waiting.Add(member);
    }

    /// <summary>Loads every waiting member, unless another caller has loaded the touched one meanwhile. After a failure they all still wait.</summary>
    public async ValueTask Load(LazyMember touched, bool async, CancellationToken cancellationToken)
    {
        if (async) await batch.Gate.WaitAsync(cancellationToken).ConfigureAwait(false);
        else batch.Gate.Wait(cancellationToken);
        try
        {
            if (touched.IsLoaded) return;
            List<LazyMember> members;
            lock (_waiting) members = _waiting.FindAll(member => !member.IsLoaded);

            var keys = members.ConvertAll(member => member.HeldKey ?? Keys.Values(navigation.SourceColumns, member.Owner!));
            var related = await batch.Fetch(navigation, keys, async, cancellationToken).ConfigureAwait(false);
            for (var i = 0; i < members.Count; i++) Fill(members[i], related[i]);

            // Loaded members are let go, so that one entity does not keep its whole list alive.
            lock (_waiting) _waiting.RemoveAll(member => member.IsLoaded);
        }
        finally
        {
            batch.Gate.Release();
        }
    }

    private void Fill(LazyMember member, object? related)
    {
        if (member.IsLoaded) return;
        if (navigation.Access.Raw(member.Owner!) == member) Navigations.Fill(navigation, member.Owner!, related, batch.Tracker);

        // Its entity may have been given another member since, while the user still holds this one.
        if (!member.IsLoaded) member.Fill(related);
    }
}
