using Plateau.Messages.Journal;
using Plateau.Messages.Wire;
using Plateau.SpectralCore.Learning;
using Plateau.SpectralCore.Learning.Mixtures;
using Plateau.SpectralCore.Learning.Surrogates;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Proposals;

namespace Plateau.Coordinator.Tests;

public class FrozenProposalTests
{
    [Fact]
    public void A_stored_proposal_keeps_its_density_though_this_release_fits_with_other_constants()
    {
        var problem = new Problem(new ParameterSpace(Targets.Box(2)), Seed: 1);
        var stage = problem.Run(x => x[0] > 0.5 ? double.NegativeInfinity : Targets.Gaussian(x)).Record.Stage;
        var usual = IndependenceProposal.Of(stage).Components.OfType<SurrogateComponent>().First();
        var surrogate = usual.Surrogate with { Tolerance = 0 };
        usual = usual with { Surrogate = surrogate, Floor = -1e9 };
        SurrogateComponent[] others =
        [
            usual with { Surrogate = surrogate with { Caution = 7 } },
            usual with { Surrogate = surrogate with { FeasibilityPower = 0.9 } },
            usual with { Surrogate = surrogate with { Feasibility = surrogate.Feasibility! with { Fits = 3 } } },
            usual with { Inflation = usual.Inflation with { Most = 0.01 } },
            usual with { Envelope = new Mixture(usual.Envelope.Components, freedom: 3), Ceiling = -20 },
        ];
        double[] point = [0.49, 3.5];

        Assert.All(others, other =>
        {
            var plan = stage.Chains[0] with { Proposal = new Proposal(new IndependenceProposal(problem.Space, [other])) };
            var began = new StageBegan(stage with { Chains = [plan] }, new StageReport(StageKind.Tuning, 0, 0, 0, 0, ""));
            var stored = IndependenceProposal.Of(((StageBegan)Codec.Decode("stage", Codec.Encode(began))).Stage);

            Assert.Equal(other.LogDensity(problem.Space, point), stored.LogDensity(point));
            Assert.NotEqual(usual.LogDensity(problem.Space, point), stored.LogDensity(point));
        });
    }
}
