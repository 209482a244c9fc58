using Plateau.Walker.Likelihoods;

namespace Plateau.Walker.Tests;

public class LikelihoodSupplyTests
{
    private int _started;

    [Fact]
    public async Task Walkers_get_the_likelihoods_that_were_started_ahead_and_no_more_are_started()
    {
        using var supply = Supply(_ => { });
        var first = supply.StartFirst();

        await supply.StartAheadAsync(3, CancellationToken.None);

        Assert.Equal(3, _started);
        Assert.Same(first, supply.Take());
        Assert.NotSame(supply.Take(), supply.Take());
        Assert.Equal(3, _started);
    }

    [Fact]
    public async Task Starting_ahead_ends_when_it_is_told_to()
    {
        using var enough = new CancellationTokenSource();
        using var supply = Supply(_ => enough.Cancel());

        await supply.StartAheadAsync(100, enough.Token);

        Assert.Equal(1, _started);
    }

    [Fact]
    public async Task A_start_ahead_that_fails_is_not_hidden_from_its_walker()
    {
        using var supply = Supply(number => _ = number == 2 ? throw new LikelihoodBrokenException("no data") : 0);

        await Assert.ThrowsAsync<LikelihoodBrokenException>(() => supply.StartAheadAsync(3, CancellationToken.None));

        supply.Take();
        Assert.Equal("no data", Assert.Throws<LikelihoodBrokenException>(supply.Take).Message);
    }

    private LikelihoodSupply Supply(Action<int> starting) => new(_ =>
    {
        starting(++_started);
        return new Formula(x => x[0]);
    });
}
