using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Priors;

namespace Plateau.Formats.Tests.Campaigns;

public sealed class ParamsTests : CampaignTest
{
    // Each density is what Cobaya 3.6's get_scipy_1d_pdf gives for the same text.
    [Theory]
    [InlineData("[1, 3]", -0.6931471805599453)]
    [InlineData("{loc: 1, scale: 3}", -1.0986122886681098)]
    [InlineData("{dist: norm, loc: 1, scale: 2}", -1.643335713764618)]
    [InlineData("{dist: truncnorm, loc: 1, scale: 2, min: 0, max: 4}", -1.1727803483487185)]
    [InlineData("{dist: truncnorm, loc: 1, scale: 2, a: 0, b: .inf}", -0.9501885332046727)]
    [InlineData("{dist: halfnorm, loc: 1, scale: 2}", -0.9501885332046727)]
    [InlineData("{dist: lognorm, s: 0.5, scale: 2}", -0.7967784103731952)]
    [InlineData("{dist: loguniform, a: 0.1, b: 10}", -1.9326447339160653)]
    [InlineData("{dist: expon, scale: 2}", -1.4431471805599454)]
    [InlineData("{dist: beta, a: 2, b: 3, min: 1, max: 3}", -0.1698990367953973)]
    [InlineData("{dist: gamma, a: 3, scale: 2}", -2.7116585060234524)]
    [InlineData("{dist: cauchy, loc: 1, scale: 2}", -1.8985016882257804)]
    public void A_prior_has_the_density_that_Cobaya_gives_it(string prior, double logDensityAtOneAndAHalf) =>
        Assert.Equal(logDensityAtOneAndAHalf, ReadParameter($"{{prior: {prior}}}").Prior.LogDensity(1.5), 1e-9);

    [Fact]
    public void The_short_forms_mean_what_they_do_in_Cobaya()
    {
        var range = Distribution.Uniform(0, 2);
        Assert.Equal(new Parameter("x", range), ReadParameter("[0, 2]"));
        Assert.Equal(new Parameter("x", range, Distribution.Normal(1, 0.1), 0.2), ReadParameter("[0, 2, 1, 0.1, 0.2]"));
        Assert.Equal(new Parameter("x", range, Distribution.Normal(1, 2)), ReadParameter("{prior: [0, 2], ref: [1, 2]}"));
        Assert.Equal(new Parameter("x", range, Distribution.Point(1), Periodic: true),
            ReadParameter("{prior: [0, 2], ref: 1, periodic: True}"));
    }

    [Fact]
    public void Fixed_and_derived_parameters_take_all_of_Cobayas_forms()
    {
        var campaign = Read(Gaussian + """
            params:
              x: [0, 1]
              100*theta_s: 1.04
              b: {value: 2, latex: b}
              hidden: {value: 3, drop: true}
              c:
              d: {latex: '$\sigma_8$'}
              e: {derived: yes, min: 0, max: .inf}
              f: {derived: false}
            """).Campaign;

        Assert.Equal([new FixedValue("100*theta_s", 1.04), new FixedValue("b", 2)], campaign.Likelihood.Fixed.ToArray());
        Assert.Equal(["c", "d", "e"], campaign.Likelihood.Derived.ToArray());
        Assert.Equal(@"\sigma_8", campaign.Labels["d"]);
    }

    [Fact]
    public void Anchors_and_merge_keys_share_settings()
    {
        var parameters = Read(Gaussian + """
            x-nuisance: &nuisance {prior: [0, 2], proposal: 0.1}
            params:
              a: *nuisance
              b: {proposal: 0.3, <<: *nuisance}
            """).Campaign.Problem.Space.Parameters;

        Assert.Equal([new("a", Distribution.Uniform(0, 2), null, 0.1), new("b", Distribution.Uniform(0, 2), null, 0.3)],
            parameters.ToArray());
    }

    [Theory]
    [InlineData("{prior: {max: 3}}", "the range is 0 to 3")]
    [InlineData("{prior: {dist: norm}, min: 0}", "do not bound x")]
    [InlineData("{min: 0, max: 1}", "so it is derived")]
    public void What_Cobaya_reads_in_a_surprising_way_is_noted(string yaml, string words) =>
        Assert.Contains(words, Assert.Single(Read($"{Gaussian}params:\n  y: [0, 1]\n  x: {yaml}").Notes));

    [Theory]
    [InlineData("x: {prior: {min: 2, max: 1}}", "min (2) is above max (1)")]
    [InlineData("x: {prior: [1, 1]}", "min equals max")]
    [InlineData("x: {prior: {min: 0, max: .inf}}", "finite bounds")]
    [InlineData("x: {prior: {min: 0,1, max: 0,9}}", "decimal point")]
    [InlineData("x: {prior: {min:0, max:1}}", "space after the colon")]
    [InlineData("x: {prior: {min: , max: 1}}", "empty")]
    [InlineData("x: {prior: [0, 1, 2]}", "a list of 3")]
    [InlineData("x: {prior: {dist: normal}}", "Did you mean 'norm'?")]
    [InlineData("x: {prior: {dist: norm, scale: -1}}", "above zero")]
    [InlineData("x: {prior: {dist: norm, loc: 1, min: 0}}", "truncnorm")]
    [InlineData("x: {prior: {dist: beta, a: 1}}", "needs 'b'")]
    [InlineData("x: {prior: {dist: truncnorm, a: 50, b: 60}}", "too far in a tail")]
    [InlineData("x: {prior: [0, 1], ref: 2}", "outside its prior")]
    [InlineData("x: {prior: [0, 1], ref: [2, 0.1]}", "outside its prior")]
    [InlineData("x: {prior: [0, 1], proposal: 0}", "above zero")]
    [InlineData("x: {prior: [0, 1], proposl: 1}", "Did you mean 'proposal'?")]
    [InlineData("x: {prior: {dist: norm}, periodic: true}", "both bounds")]
    [InlineData("x: {prior: [0, 1], value: 1}", "both a value and a prior")]
    [InlineData("x: {prior: [0, 1], drop: true}", "cobaya:")]
    [InlineData("x: {prior: [0, 1], latex: \"\\tau\"}", "single quotes")]
    [InlineData("x: {ref: 1}", "no prior")]
    [InlineData("x: 'lambda y: 2 * y'", "cobaya:")]
    [InlineData("x: {derived: 'lambda y: 2 * y'}", "cobaya:")]
    [InlineData("x: halofit", "args")]
    [InlineData("omega m: [0, 1]", "break the chain files")]
    [InlineData("100*theta: [0, 1]", "break the chain files")]
    [InlineData("y: [0, 1]", "duplicate key 'y'")]
    public void A_mistake_is_named_with_its_line_and_fix(string yaml, string words) =>
        AssertRefused($"{Gaussian}params:\n  y: [0, 1]\n  {yaml}", "campaign.yaml:4", words);
}
