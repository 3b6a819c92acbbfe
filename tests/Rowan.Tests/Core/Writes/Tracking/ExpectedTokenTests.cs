using static Rowan.Tests.Core.Writes.Press;

namespace Rowan.Tests.Core.Writes;

public sealed class ExpectedTokenTests
{
    [Theory, Engines]
    public async Task A_stale_token_that_is_set_on_a_tracked_entity_is_a_conflict(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await store.Execute("update account set version = 5");
        await using var work = store.Db.BeginWork();
        var account = work.Find<Account>(1)!;

        (account.Balance, account.Version) = (7, 4);

        Assert.Throws<ConcurrencyException>(() => work.SaveChanges());
        Assert.Throws<ConcurrencyException>(() => work.Update(account));
        Assert.Throws<ConcurrencyException>(() => work.Save(account));
        Assert.Throws<ConcurrencyException>(() => work.Upsert(account));
        Assert.Throws<ConcurrencyException>(() => work.Delete(account));
        Assert.Equal("100,5", await store.Rows("select balance, version from account"));
    }

    [Theory, Engines]
    public async Task A_current_token_that_is_set_on_a_tracked_entity_finds_the_row_and_advances(Engine engine)
    {
        await using var store = await OpenFilled(engine);
        await using var work = store.Db.BeginWork();
        var account = work.Find<Account>(1)!;
        await store.Execute("update account set version = 5");

        (account.Balance, account.Version) = (7, 5);

        Assert.Equal(1, work.SaveChanges());
        Assert.Equal("7,6", await store.Rows("select balance, version from account"));
        Assert.False(work.IsDirty(account));
    }
}
