using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Learning;
using Plateau.SpectralCore.Methods;

namespace Plateau.SpectralCore.Tests.Learning;

public class ManyArmsTests
{
    [Fact]
    public void After_walks_have_found_many_arms_the_same_chains_run_long_enough_to_enter_another()
    {
        var (few, many) = (Kept(finds: 2), Kept(finds: 3));

        Assert.InRange(few.Sum(chain => chain.Length), 100, 500);
        Assert.InRange(many.Sum(chain => chain.Length), 3000, 3300);
        Assert.Equal(few[0], many[0].Take(few[0].Length));
    }

    private static double[][] Kept(int finds)
    {
        var problem = Learnt.Auto(Targets.Box(2)) with { Stop = new(0.01) };
        var top = new ChainPoint([problem.Space.LogPrior([0, 0]), 0, 0], 2);
        var first = LearningStart.Begin(problem, new Handover(1, [top], problem.Covariance, Findings.None, []));
        var judge = new LearningRound(((LearningRound)first.Judge).State with { Finds = finds });

        var run = Sampler.Run(problem, new Formula(x => Targets.Gaussian(x)), first with { Judge = judge }, 100_000);

        Assert.True(run.Converged, run.Verdict?.Message);
        return [.. run.Chains(0).Select(chain => chain.ToArray())];
    }
}
