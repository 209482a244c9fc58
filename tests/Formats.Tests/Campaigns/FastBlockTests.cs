namespace Plateau.Formats.Tests.Campaigns;

public sealed class FastBlockTests : CampaignTest
{
    private const string Params = "params: {h: [0, 1], bias: [0, 1], noise: [0, 1], z: 2, s8: {derived: true}}\n";

    [Theory]
    [InlineData("fast: [noise, bias]\n  fast_cost: 3e-3", new[] { 0 }, 0.003)]
    [InlineData("fast: bias", new[] { 0, 2 }, 0.01)]
    public void Fast_parameters_and_their_cost_are_read(string keys, int[] slow, double cost)
    {
        var fast = Read(Campaign(keys)).Campaign.Problem.Fast!;

        Assert.Equal(slow, fast.Slow);
        Assert.Equal(cost, fast.Cost);
    }

    [Fact]
    public void An_empty_list_declares_none() => Assert.Null(Read(Campaign("fast: []")).Campaign.Problem.Fast);

    [Theory]
    [InlineData("fast: [bais]", "Did you mean 'bias'?")]
    [InlineData("fast: [h, bias, noise]", "Leave out those that make the model start again")]
    [InlineData("fast: [z]", "'z' is not sampled")]
    [InlineData("fast: [s8]", "'s8' is not sampled")]
    [InlineData("fast: {bias: 1}", "a list of names")]
    [InlineData("fast_cost: 0.1", "Add 'fast: [NAME, ...]'")]
    [InlineData("fast_cost: 30\n  fast: [bias]", "above 0 and at most 1")]
    public void A_mistake_is_refused_with_its_fix(string keys, string words) =>
        AssertRefused(Campaign(keys), "campaign.yaml:3", words);

    private static string Campaign(string keys) => $"likelihood:\n  builtin: gaussian\n  {keys}\n{Params}";
}
