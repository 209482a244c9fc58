using Plateau.Formats.Campaigns;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore;
using Plateau.SpectralCore.Chains;
using Plateau.Walker;
using Plateau.Walker.Likelihoods;

namespace Plateau.Cli.Running;

/// <summary>A campaign file, the job that it is for, and this node's likelihoods, the first of which has been started.</summary>
internal sealed class LoadedModel(CampaignFile file, IJob job, LikelihoodSupply supply, CancellationToken interrupted)
    : IDisposable
{
    // Null where this node only coordinates.
    private ILikelihood? _first;

    public CampaignFile File => file;

    public IJob Job => job;

    public LikelihoodSupply Supply => supply;

    public static async Task<LoadedModel> StartAsync(
        CampaignFile file, RunOptions options, Action<string> prints, CancellationToken interrupted)
    {
        var request = options.Optimum ?? (file.Goal is { } goal ? new OptimumRequest(goal.IgnoresPrior) : null);
        IJob job = request is null ? new SamplingJob(file, options) : new OptimumJob(file, request, options.Out);
        var supply = LikelihoodSupply.Of(
            file.Campaign.Likelihood, Math.Max(options.Walkers, 1), inCluster: options.Listen is not null, prints);
        var model = new LoadedModel(file, job, supply, interrupted);
        try
        {
            model._first = options.Walkers == 0 ? null : await Task.Run(supply.StartFirst).WaitAsync(interrupted);
            // The earlier campaign is only a guide, so neither a solver's noise nor a derived value is a reason to refuse it.
            var spec = file.Campaign.Likelihood;
            await model.CheckAsync(
                job.KnownPoint, spec with { Tolerance = Math.Max(spec.Tolerance, 1), Derived = [], Scores = 0 },
                "the campaign in --out is of another model");
            return model;
        }
        catch (Exception error)
        {
            model.Dispose();
            if (error is LikelihoodStartException start)
                throw file.ErrorAt(start.Key, start.Message);
            throw;
        }
    }

    /// <exception cref="Messages.BadInputException">The likelihood no longer gives what it gave at this point.</exception>
    public async Task CheckAsync(ChainPoint? known, LikelihoodSpec spec, string refusal)
    {
        if (_first is null || known is null)
            return;
        var space = file.Campaign.Problem.Space;
        if (await Task.Run(() => LikelihoodCheck.Mismatch(_first, spec, space, known)).WaitAsync(interrupted) is { } why)
            throw file.ErrorAt("likelihood", $"{refusal}: {why} If it is meant to be another campaign, give another --out.");
    }

    public void Dispose() => supply.Dispose();
}
