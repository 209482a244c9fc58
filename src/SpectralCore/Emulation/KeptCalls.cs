using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Learning;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Emulation;

/// <summary>What a campaign whose kept chains had a learnt proposal knows of its posterior.</summary>
internal sealed class KeptCalls
{
    private KeptCalls(StageRecord record, KeptRound judge)
    {
        Proposal = IndependenceProposal.Of(record.Stage);
        var trials = record.Chains.SelectMany(chain => chain.Trials).OrderBy(trial => trial.Step)
            .ToLookup(trial => trial.Move == 0, Evaluation.Of);
        Drawn = [.. trials[true].Select(call => call with { LogWeight = Proposal.LogWeight(call) })];
        Others =
        [
            .. judge.State.Evaluations.Skip(judge.State.Borrowed).Concat(trials[false])
                .Concat(record.Stage.Findings.Probes?.Calls ?? [])
                .Where(call => double.IsFinite(Proposal.Space.WrappedLogPrior(call.Position.AsSpan()))),
        ];
        HadEnsembles = record.Stage.Chains[0].Proposal.Ensemble is not null;
    }

    public IndependenceProposal Proposal { get; }

    /// <summary>The kept stage's draws from it, refused ones too, with their weights. No fit has seen them.</summary>
    public Evaluation[] Drawn { get; }

    /// <summary>The calls of learning, of the random walk and of probes.</summary>
    public Evaluation[] Others { get; }

    /// <summary>Whether each of <see cref="Drawn"/> was chosen among a step's fast calls, and so is seldom forbidden.</summary>
    public bool HadEnsembles { get; }

    /// <summary>Null for the chains of a random walk.</summary>
    public static KeptCalls? Of(StageRecord record) =>
        record.Stage.Judge is KeptRound judge ? new KeptCalls(record, judge) : null;
}
