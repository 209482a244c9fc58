using Plateau.Messages.Campaigns;
using Plateau.SpectralCore;
using Plateau.Walker.Likelihoods;

namespace Plateau.Walker.Tests.Likelihoods;

public sealed class CommandTests : HostTest
{
    [Fact]
    public void Values_cross_without_rounding_and_other_lines_go_to_the_log()
    {
        var spec = Shell("echo hello; while read a b; do echo 'logl is coming up'; echo warning >&2; echo \"logl $a $b\"; done");
        using (var host = Start(spec with { Derived = ["d"] }))
        {
            var derived = new double[1];
            foreach (var value in Awkward)
                Assert.Equal((value, -value), (host.LogLikelihood([value, -value], derived), derived[0]));
        }
        Assert.Equal(["hello", "logl is coming up", "warning"], Log.Distinct().Order());
    }

    [Theory]
    [InlineData("logl -inf", double.NegativeInfinity)]
    [InlineData("logl -Inf", double.NegativeInfinity)]
    [InlineData(" logl   -Infinity", double.NegativeInfinity)]
    [InlineData("logl inf", double.PositiveInfinity)]
    [InlineData("logl -nan", double.NaN)]
    [InlineData("logl\t-1.5D-03\r", -1.5e-3)]
    [InlineData("logl 0.15-299", 0.15e-299)]
    public void Numbers_are_read_as_C_Fortran_and_R_print_them(string answer, double expected) =>
        Assert.Equal(expected, CallOnce(Shell($"while read x; do echo '{answer}'; done"), 0, 0));

    [Theory]
    [InlineData("logl *****")]
    [InlineData("logl 1")]
    [InlineData("logl 1 2 3")]
    [InlineData("logl 1,5 2")]
    public void A_malformed_answer_ends_the_campaign(string answer)
    {
        var spec = Shell($"while read x; do echo '{answer}'; done") with { Derived = ["d"] };
        Assert.Contains(answer, Assert.Throws<LikelihoodBrokenException>(() => CallOnce(spec, 0, 0)).Message);
    }

    [Fact]
    public void A_second_answer_is_never_taken_for_the_next_points()
    {
        using var host = Start(Shell(@"while read a b; do printf 'logl %s\nlogl %s\n' $a $a; done"));
        host.LogLikelihood([1, 0], []);
        Assert.Throws<LikelihoodBrokenException>(() => host.LogLikelihood([2, 0], []));
    }

    [Fact]
    public void Arguments_reach_the_program_as_typed()
    {
        const string script = "read x; echo \"$0 $PLATEAU_ARGS\"; echo logl 0";
        CallOnce(Spec(LikelihoodKind.Command, "sh", "-c", script, "$(exit) * 'q'"), 0, 0);
        Assert.Equal(["$(exit) * 'q' {}"], Log);
    }

    [Fact]
    public void A_program_that_always_dies_shows_its_last_words()
    {
        var error = Assert.Throws<PointFailedException>(() => CallOnce(Shell("echo no licence >&2; exit 7"), 0, 0));
        Assert.True(error.Crashed);
        Assert.EndsWith("exited with code 7: no licence", error.Message);
    }

    [Fact]
    public void A_program_that_only_prints_times_out()
    {
        var spec = Shell("while :; do echo busy; done") with { Timeout = TimeSpan.FromMilliseconds(30) };
        Assert.Contains("no answer within 0.03 s", Assert.Throws<PointFailedException>(() => CallOnce(spec, 0, 0)).Message);
    }

    [Fact]
    public void A_program_that_cannot_run_is_refused()
    {
        AssertRefused(Spec(LikelihoodKind.Command, "./absent"), "likelihood.command", "no program");
        Scratch.Write("plain.sh", "echo");
        AssertRefused(Spec(LikelihoodKind.Command, "./plain.sh"), "likelihood.command", "chmod +x");
    }
}
