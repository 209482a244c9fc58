using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Learning;

/// <summary>The calls of a stage of this method that has ended, sorted by what they are good for.</summary>
internal sealed class StageCalls
{
    /// <param name="walkedRatio">The p/q above which an umbrella walk is out of reach.</param>
    public StageCalls(StageRecord record, double walkedRatio)
    {
        (Source, WereKept) = (IndependenceProposal.Of(record.Stage), record.Stage.Kind == StageKind.Sampling);
        var chains = record.Stage.Chains.Zip(record.Chains, (plan, calls) => (plan.Proposal.Moves[0].Move, Calls: calls))
            .ToArray();
        var drawing = chains.Where(chain => chain.Move is IndependenceProposal).Select(chain => chain.Calls).ToArray();
        var trials = drawing.SelectMany(chain => chain.Trials).OrderBy(trial => trial.Step).ToArray();
        Heads = Array.ConvertAll(drawing, chain => chain.Head);
        // A kept chain may have stuck at a point that came too late to be a trial.
        Drawn =
        [
            .. trials.Where(trial => trial.Move == 0).Select(Evaluation.Of).Concat(WereKept ? Heads.Select(Evaluation.Of) : [])
                .Select(call => call with { LogWeight = Source.LogWeight(call) }),
        ];
        LogMass = Weights.LogMean([.. Drawn.Select(call => call.LogWeight)]);

        var (walks, reach) = (chains.Where(chain => chain.Move is UmbrellaWalk), new ProposalReach(Source, LogMass, walkedRatio));
        Found = [.. walks.Select(walk => LocalCover.Of((UmbrellaWalk)walk.Move, walk.Calls, reach)).OfType<Ellipsoid>()];
        Walked = [.. walks.SelectMany(walk => walk.Calls.Trials).Select(Evaluation.Of)];
        var probed = (record.Stage.Findings.Probes?.Calls ?? [])
            .Where(call => double.IsFinite(Source.Space.WrappedLogPrior(call.Position.AsSpan())));
        All = [.. Drawn, .. trials.Select(Evaluation.Of), .. Heads.Select(Evaluation.Of), .. Walked, .. probed];
    }

    /// <summary>The stage's proposal.</summary>
    public IndependenceProposal Source { get; }

    public bool WereKept { get; }

    /// <summary>Of the chains that drew from it.</summary>
    public ChainPoint[] Heads { get; }

    /// <summary>Its draws, with their weights.</summary>
    public Evaluation[] Drawn { get; }

    /// <summary>ln of the posterior's integral, by those draws.</summary>
    public double LogMass { get; }

    /// <summary>The calls of umbrella walks.</summary>
    public Evaluation[] Walked { get; }

    /// <summary>Where those stayed out of the proposal's reach.</summary>
    public Ellipsoid[] Found { get; }

    /// <summary>Everything to learn from, probes included.</summary>
    public Evaluation[] All { get; }
}
