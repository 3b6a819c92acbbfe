using Rowan.Core.Execution;

namespace Rowan.Tests.Core.Execution;

public class LogPositionTests
{
    [Fact]
    public void A_token_is_url_safe_and_comes_back_whole()
    {
        var position = new LogPosition(uint.MaxValue, ulong.MaxValue - 7);
        Assert.Matches("^[A-Za-z0-9_-]+$", position.ToToken());
        Assert.Equal(position, LogPosition.FromToken(position.ToToken()));
    }

    // Users keep tokens. Never change this one: add another for a new version.
    [Fact]
    public void A_token_of_version_1_is_still_read() => Assert.Equal(new LogPosition(2, 0x3000148), LogPosition.FromToken("AQAAAAIAAAAAAwABSLY5"));

    [Fact]
    public void A_damaged_token_is_refused()
    {
        using var db = RowanDatabase.Create(o => o.UseSqlite(":memory:"));
        var token = new LogPosition(1, 0x3000148).ToToken();
        var changed = Enumerable.Range(0, token.Length).Select(i => token.Remove(i, 1).Insert(i, token[i] == 'x' ? "y" : "x"));
        Assert.All([.. changed, token[1..], token + "A", "0/3000148", " "], damaged => Assert.Throws<FormatException>(() => db.BeginWork(new WorkOptions { ReadAfter = damaged })));
    }

    [Fact]
    public void A_replica_that_ran_ahead_on_an_old_timeline_has_not_reached_a_new_one()
    {
        Assert.False(new LogPosition(1, 900).HasReached(new(2, 500)));
        Assert.False(new LogPosition(2, 400).HasReached(new(2, 500)));
        Assert.True(new LogPosition(2, 500).HasReached(new(1, 500)));
    }
}
