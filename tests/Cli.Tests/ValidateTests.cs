namespace Plateau.Cli.Tests;

public sealed class ValidateTests : LikelihoodTest
{
    [Fact]
    public void It_shows_the_campaign_as_read_with_some_calls_and_the_cost()
    {
        var output = Child.Run(Child.Plateau, "validate", Example("desi-bao/campaign.yaml")).Expect(0).Output;
        Assert.Matches(@"omega_m +uniform 0.01 to 0.99 +norm 0.3 \+- 0.02", output);
        Assert.Equal(3, output.Split('\n').Count(line => line.StartsWith("call: ln L = -", StringComparison.Ordinal)));
        Assert.Matches(@"cost: about \d+ to \d+ calls", output);
        Assert.DoesNotContain("warning", output);
    }

    [SkippableFact]
    public void It_warns_of_noise_and_of_a_mostly_forbidden_start()
    {
        var path = Python("import random\ndef f(a, b): return random.random() if a > 4 else float('-inf')");
        var output = Child.Run(Child.Plateau, "validate", path).Expect(0).Output;
        Assert.Contains("warning: The likelihood is not repeatable", output);
        Assert.Contains("warning: The likelihood is zero at", output);
    }

    [SkippableTheory]
    [InlineData("def f(a, b): raise ValueError('\\x1b[2J[red]no data')", "ValueError: ?[2J[red]no data at model.py:1")]
    [InlineData("import os\ndef f(a, b): os.abort()", "SIGABRT")]
    [InlineData("def f(a, b): return 0", "no value for the derived parameter c")]
    public void It_fails_with_the_likelihoods_own_error(string source, string words) =>
        Assert.Contains(words, Child.Run(Child.Plateau, "validate", Python(source, "  c: {derived: true}")).Expect(1).Error);

    [Fact]
    public void A_mistake_is_bad_input() => Assert.Contains(
        "campaign.yaml:2: There is no builtin", Child.Run(Child.Plateau, "validate", Campaign("builtin: gauss")).Expect(2).Error);
}
