using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using Akka.Actor;
using Plateau.Cli.Hosting;
using Plateau.Cli.Network;
using Plateau.Cli.Storage;
using Plateau.Cli.Terminal;
using Plateau.Coordinator;
using Plateau.Coordinator.Actors;
using Plateau.Formats.Campaigns;
using Plateau.Formats.Output;
using Plateau.Formats.Summaries;
using Plateau.Messages;
using Plateau.Messages.Cluster;
using Plateau.Report;
using Plateau.SpectralCore;
using Plateau.SpectralCore.Chains;
using Plateau.Walker;
using Plateau.Walker.Actors;
using Plateau.Walker.Likelihoods;

namespace Plateau.Cli.Running;

/// <summary>Wires one run together. All that can be refused is refused before any output changes.</summary>
internal sealed class CampaignRun(RunOptions options, Log log, CancellationToken interrupted)
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();

    public async Task<Summary> RunAsync()
    {
        using var prints = new ModelLog(log);
        var file =
            await Task.Run(() => CampaignInput.Read(options.Campaign, options.Overrides, prints.Write)).WaitAsync(interrupted);
        var request = options.Optimum ?? (file.Goal is { } goal ? new OptimumRequest(goal.IgnoresPrior) : null);
        IJob job = request is null ? new SamplingJob(file, options) : new OptimumJob(file, request, options.Out);
        using var supply = LikelihoodSupply.Of(file.Campaign.Likelihood, Math.Max(options.Walkers, 1), prints.Write);
        var likelihood = options.Walkers == 0 ? null : await Task.Run(() => Start(file, supply)).WaitAsync(interrupted);

        // The earlier campaign is only a guide, so a solver's noise is no reason to refuse it.
        if (likelihood is not null && job.KnownPoint is { } known)
        {
            await Task.Run(() => Check(file, known, likelihood, "the campaign in --out is of another model", leastTolerance: 1))
                .WaitAsync(interrupted);
        }
        using var folder = OutputFolder.Claim(job.Folder);
        // Workers look for the ticket in the output folder, whatever the job, so only one job at a time may listen.
        using var ticketFolder = options.Listen is not null && job.Folder != options.Out ? OutputFolder.Claim(options.Out) : null;
        using var store = Store.Open(folder, options.Store);
        using var files = new GrowingFiles(folder.Path, file.Campaign);
        var listener = options.Listen is var (host, port)
            ? new Listener(host, port, (ticketFolder ?? folder).PathOf(Ticket.FileName), store.Settings)
            : null;
        var system =
            listener?.System ?? ActorSystem.Create(Hello.SystemName, AkkaSettings.Stack(store.Settings, AkkaSettings.Base));
        var coordinator = await LoadAsync(system, file, job, store, files, folder).WaitAsync(interrupted);
        var campaign = coordinator.Loaded.Campaign;
        if (likelihood is not null && coordinator.Loaded.State?.KnownPoint is { } stored)
            await Task.Run(() => Check(file, stored, likelihood, "this campaign cannot resume")).WaitAsync(interrupted);

        var reporter = new Reporter(
            folder, Path.GetFileName(options.Campaign), campaign, coordinator.Actor, coordinator.Closed.Task);
        using var dashboard = options.Dashboard is { } page
            ? Dashboard.Start(page, () => reporter.Latest, reporter.ChainsAsync)
            : null;
        Announce(file, coordinator.Loaded, folder, dashboard);
        prints.KeepIn(folder.PathOf(ModelLog.FileName));
        SideFiles.WriteDescription(folder.Path, campaign);
        coordinator.Actor.Tell(new Go());
        if (options.Walkers > 0)
        {
            var pool =
                system.ActorOf(WalkerPool.Props(options.Walkers, campaign.Problem.Space, supply, coordinator.Actor), "pool");
            coordinator.Actor.Tell(new Join(Dns.GetHostName(), options.Walkers, pool));
        }
        listener?.Open(coordinator.Actor, campaign, options.Walkers, log.Write);

        var closed = await SeeThroughAsync(coordinator, reporter, store);
        supply.Dispose();
        var summary = reporter.Finish(closed, job);
        if (listener is not null)
            await listener.CloseAsync(closed.Ending.ReleasesWorkers);
        job.Print(summary);
        return summary;
    }

    private static ILikelihood Start(CampaignFile file, LikelihoodSupply supply)
    {
        try
        {
            return supply.StartFirst();
        }
        catch (LikelihoodStartException error)
        {
            throw file.ErrorAt(error.Key, error.Message);
        }
    }

    private static void Check(
        CampaignFile file, ChainPoint known, ILikelihood likelihood, string refusal, double leastTolerance = 0)
    {
        var tolerance = Math.Max(file.Campaign.Likelihood.Tolerance, leastTolerance);
        if (LikelihoodCheck.Mismatch(likelihood, file.Campaign.Problem.Space, known, tolerance) is { } why)
            throw file.ErrorAt("likelihood", $"{refusal}: {why}");
    }

    private static double? LastTargetR(OutputFolder folder)
    {
        try
        {
            return SummaryJson.Read(folder.Path).TargetR;
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    private async Task<CoordinatorHandle> LoadAsync(
        ActorSystem system, CampaignFile file, IJob job, Store store, GrowingFiles files, OutputFolder folder)
    {
        var seed = (ulong)RandomNumberGenerator.GetInt32(1, int.MaxValue);
        var drawn = job.Campaign with { Problem = job.Campaign.Problem with { Seed = seed } };
        var hasSeed = file.HasSeed || job is OptimumJob;
        try
        {
            var setup = new CoordinatorSetup(store.CampaignId, hasSeed ? job.Campaign : drawn, !hasSeed, files)
            {
                Log = log.Write,
                LastTargetR = LastTargetR(folder),
            };
            return await CoordinatorHandle.LoadAsync(system, setup);
        }
        catch (ChangedCampaignException change)
        {
            throw file.ErrorAt(change.Key, change.Message);
        }
        catch (StoreException error)
        {
            throw new StoreException(store.Redact(error.Message));
        }
    }

    private void Announce(CampaignFile file, Loaded loaded, OutputFolder folder, Dashboard? dashboard)
    {
        foreach (var note in file.Notes)
            log.Write(note);
        var problem = loaded.Campaign.Problem;
        var what = loaded.State is { } state
            ? $"Resuming the {CampaignSummary.Word(state.Stage.Kind)} stage after {state.Tally.Calls} calls"
            : "Starting";
        log.Write($"{what} in {folder.Path}: {problem.Space.Dimension} parameters, {problem.Chains} chains, seed {problem.Seed}");
        if (dashboard is not null)
            log.Write($"The live page is at {dashboard.Address}");
    }

    private async Task<Closed> SeeThroughAsync(CoordinatorHandle coordinator, Reporter reporter, Store store)
    {
        void Interrupt(Ending ending) => coordinator.Actor.Tell(new Interrupt(ending));

        using var signal = interrupted.Register(() => Interrupt(Ending.Interrupted));
        // A timer reaches 49 days at most, so the clock is polled.
        var limit = coordinator.Loaded.Campaign.Budget.MaxTime;
        await using var timer = limit is null ? null : new Timer(_ =>
        {
            if (_clock.Elapsed >= limit)
                Interrupt(Ending.OutOfTime);
        }, null, 0, 200);
        _ = store.Lost.ContinueWith(
            lost => coordinator.Closed.TrySetResult(new Closed(Ending.Failed(lost.Result), null)), TaskScheduler.Default);

        await new ProgressView(log).ShowAsync(reporter.WatchAsync);
        var closed = await coordinator.Closed.Task;
        return closed.View is null
            ? closed with { Ending = closed.Ending with { Message = store.Redact(closed.Ending.Message) } }
            : closed;
    }
}
