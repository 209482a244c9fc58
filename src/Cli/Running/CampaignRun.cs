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
using Plateau.Walker;
using Plateau.Walker.Actors;
using Plateau.Walker.Likelihoods;

namespace Plateau.Cli.Running;

/// <summary>
/// <c>plateau run</c>: wires one run of a campaign together. All that can be refused is refused before any output changes.
/// </summary>
internal sealed class CampaignRun(RunOptions options, Log log, CancellationToken interrupted)
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();

    public async Task<Summary> RunAsync()
    {
        using var prints = new ModelLog(log);
        var file =
            await Task.Run(() => CampaignInput.Read(options.Campaign, options.Overrides, prints.Write)).WaitAsync(interrupted);
        using var supply = LikelihoodSupply.Of(file.Campaign.Likelihood, Math.Max(options.Walkers, 1), prints.Write);
        var likelihood = options.Walkers == 0 ? null : await Task.Run(() => Start(file, supply)).WaitAsync(interrupted);

        using var folder = OutputFolder.Claim(options.Out);
        using var store = Store.Open(folder, options.Store);
        using var files = new GrowingFiles(folder.Path, file.Campaign);
        var listener = options.Listen is var (host, port)
            ? new Listener(host, port, folder.PathOf(Ticket.FileName), store.Settings)
            : null;
        var system =
            listener?.System ?? ActorSystem.Create(Hello.SystemName, AkkaSettings.Stack(store.Settings, AkkaSettings.Base));
        var coordinator = await LoadAsync(system, file, store, files, folder).WaitAsync(interrupted);
        var campaign = coordinator.Loaded.Campaign;
        if (likelihood is not null)
            await Task.Run(() => Check(file, coordinator.Loaded, likelihood)).WaitAsync(interrupted);

        var reporter = new Reporter(folder, campaign, coordinator.Actor, coordinator.Closed.Task);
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
        var summary = reporter.Finish(closed);
        if (listener is not null)
            await listener.CloseAsync(closed.Ending.ReleasesWorkers);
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

    private static void Check(CampaignFile file, Loaded loaded, ILikelihood likelihood)
    {
        var campaign = loaded.Campaign;
        if (loaded.State?.KnownPoint is { } known
            && LikelihoodCheck.Mismatch(likelihood, campaign.Problem.Space, known, campaign.Likelihood.Tolerance) is { } why)
        {
            throw file.ErrorAt("likelihood", $"this campaign cannot resume: {why}");
        }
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
        ActorSystem system, CampaignFile file, Store store, GrowingFiles files, OutputFolder folder)
    {
        var seed = (ulong)RandomNumberGenerator.GetInt32(1, int.MaxValue);
        var drawn = file.Campaign with { Problem = file.Campaign.Problem with { Seed = seed } };
        try
        {
            var setup = new CoordinatorSetup(store.CampaignId, file.HasSeed ? file.Campaign : drawn, !file.HasSeed, files)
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
