using Plateau.Messages.Campaigns;
using Plateau.SpectralCore;
using Plateau.Walker.Likelihoods;

namespace Plateau.Walker.Tests.Likelihoods;

public sealed class DotnetTests : HostTest
{
    private LikelihoodSpec Model =>
        Spec(LikelihoodKind.Dotnet, typeof(DotnetTests).Assembly.Location, nameof(Moody)) with { ArgsJson = """{"scale": 10}""" };

    [Fact]
    public void Each_walker_has_its_own_statics_and_gets_args_and_fixed_values()
    {
        var spec = Model with { Fixed = [new("offset", 0.5), new("unused", 1)] };
        Assert.Equal([10.5, 10.5], [CallOnce(spec, 0, 0), CallOnce(spec, 0, 0)]);
    }

    [Fact]
    public void An_exception_fails_one_point()
    {
        using var host = Start(Model);
        Assert.Matches(
            @"^InvalidOperationException: moody at DotnetTests\.cs:\d+$",
            Assert.Throws<PointFailedException>(() => host.LogLikelihood([1, 0], [])).Message);
        Assert.Equal(20, host.LogLikelihood([0, 0], []));
    }

    [Fact]
    public void A_hung_call_is_abandoned_and_tried_again()
    {
        using var host = Start(Model with { Timeout = TimeSpan.FromSeconds(1) });
        Assert.Equal(10, host.LogLikelihood([2, 0], []));
        Assert.True(host.Retries > 0);
    }

    [Fact]
    public async Task Dispose_aborts_a_call()
    {
        var host = Start(Model);
        var call = Task.Factory.StartNew(() => host.LogLikelihood([2, 0], []), TaskCreationOptions.LongRunning);
        Child.Until(() => File.Exists(Scratch.PathOf("hung")), "the call");
        host.Dispose();
        await Assert.ThrowsAsync<OperationCanceledException>(() => call);
    }

    [Fact]
    public void An_unset_derived_value_ends_the_campaign() =>
        Assert.Contains(
            "sigma8",
            Assert.Throws<LikelihoodBrokenException>(() => CallOnce(Model with { Derived = ["sigma8"] }, 0, 0)).Message);

    [Fact]
    public void Mistakes_are_refused()
    {
        AssertRefused(Model with { Target = [Model.Target[0], "System.String"] }, "likelihood.dotnet", "Those that do: Plateau.");
        AssertRefused(Model with { ArgsJson = """{"scael": 1}""" }, "likelihood.args", "(scale, campaignFolder, offset)");
        AssertRefused(Model with { ArgsJson = """{"scale": "ten"}""" }, "likelihood.args", "must be of type Double");
    }

    public sealed class Moody(double scale, string campaignFolder, double offset = 0) : ILikelihood
    {
        private static int _calls;

        public double LogLikelihood(ReadOnlySpan<double> position, Span<double> derived)
        {
            var (calls, mark) = (++_calls, Path.Combine(campaignFolder, "hung"));
            if (position[0] == 2 && !File.Exists(mark))
            {
                File.Create(mark).Dispose();
                Thread.Sleep(Timeout.Infinite);
            }
            return position[0] == 1 ? throw new InvalidOperationException("moody") : scale * calls + offset;
        }
    }
}
