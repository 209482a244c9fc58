using Plateau.Messages.Campaigns;

namespace Plateau.Walker.Tests.Likelihoods;

public sealed class BuiltinTests : HostTest
{
    [Theory]
    [InlineData("gaussian", "{}", -2.5)]
    [InlineData("gaussian", """{"mean": [1, 0], "widths": 4}""", -0.125)]
    [InlineData("gaussian", """{"correlation": 0.5}""", -2)]
    [InlineData("gaussian", """{"correlation": [[1, -0.5], [-0.5, 1]], "widths": [1, 2]}""", -2)]
    [InlineData("ring", """{"sigma_r": 0.5}""", -8)]
    [InlineData("crescent", """{"eta": 5, "sigma_theta": 1}""", -52)]
    public void Values_follow_their_formulas(string name, string args, double expected) =>
        Assert.Equal(expected, CallOnce(Builtin(name, args), 1, 2), 1e-12);

    [Fact]
    public void The_mixtures_weigh_their_parts_evenly()
    {
        Assert.Equal(
            Math.Log(Math.Exp(-2.5) + Math.Exp(-2.5 / 16) / 16),
            CallOnce(Builtin("two-widths", """{"width": 4}"""), 1, 2), 1e-12);
        Assert.Equal(Math.Log(Math.Exp(-2) + Math.Exp(-8)) - 2, CallOnce(Builtin("bimodal", """{"a": 3}"""), 1, 2), 1e-12);
    }

    [Fact]
    public void Bao_integrates_to_the_published_constraints()
    {
        using var host = Start(Builtin("bao") with { Sampled = ["h_rd", "omega_m"] });
        var grid = Enumerable.Range(-40, 81)
            .SelectMany(i => Enumerable.Range(-40, 81).Select(j => new[] { 101.5 + 0.1 * i, 0.3 + 0.00125 * j }))
            .Select(point => (Point: point, Weight: Math.Exp(host.LogLikelihood(point, [])))).ToList();
        double Mean(Func<double[], double> of) => grid.Sum(cell => cell.Weight * of(cell.Point)) / grid.Sum(cell => cell.Weight);
        foreach (var (index, mean, sd) in new[] { (0, 101.54, 0.73), (1, 0.2975, 0.0086) })
        {
            // The table is rounded to three decimals, which is worth a few hundredths of a standard deviation.
            Assert.Equal(mean, Mean(point => point[index]), 0.05 * sd);
            Assert.Equal(sd, Math.Sqrt(Mean(point => Math.Pow(point[index] - mean, 2))), 0.02 * sd);
        }
    }

    [SkippableFact]
    public void Bao_equals_its_Python_twin_also_with_a_fixed_parameter()
    {
        var source = File.ReadAllText(Path.Combine(Outside.Repository, "examples/desi-bao/bao.py"));
        var twin = Python($"{source}f = loglike") with { Sampled = ["omega_m", "h_rd"], Fixed = [new("r_d", 147)] };
        var bao = Builtin("bao") with { Sampled = ["h_rd"], Fixed = [new("omega_m", 0.31)] };
        Assert.Equal(CallOnce(twin, 0.31, 100), CallOnce(bao, 100), 1e-4);
    }

    [Theory]
    [InlineData("gausian", "{}", "builtin", "Choose one of: gaussian")]
    [InlineData("bao", "{}", "builtin", "omega_m and h_rd")]
    [InlineData("gaussian", """{"sd": 1}""", "args", "It takes: mean, widths, correlation")]
    [InlineData("gaussian", """{"mean": [1]}""", "args", "needs 2 entries")]
    [InlineData("gaussian", """{"mean": NaN}""", "args", "finite")]
    [InlineData("gaussian", """{"widths": 0}""", "args", "positive")]
    [InlineData("gaussian", """{"correlation": 1.5}""", "args", "positive definite")]
    [InlineData("gaussian", """{"correlation": [[1, 0.1], [0, 1]]}""", "args", "symmetric")]
    public void Mistakes_are_refused(string name, string args, string key, string words) =>
        AssertRefused(Builtin(name, args), $"likelihood.{key}", words);

    private LikelihoodSpec Builtin(string name, string args = "{}") =>
        Spec(LikelihoodKind.Builtin, name) with { ArgsJson = args };
}
