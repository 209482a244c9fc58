// The speed-up from 1 to 1,024 walkers in simulated time: the real state machine, scheduler and judges, on a five-dimensional
// Gaussian whose calls take one second. Start-up and the coordinator's own processor time are not simulated; the latter is shown.
using Plateau.Coordinator.Tests.Simulation;
using Plateau.SpectralCore;
using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

int[] counts = args.Length > 0 ? [1, .. args.Select(int.Parse)] : [1, 4, 8, 32, 128, 256, 1024];
var space = new ParameterSpace(
    Enumerable.Range(1, 5).Select(i => new Parameter($"x{i}", Distribution.Uniform(-20, 20), Distribution.Normal(1, 1))));
Console.WriteLine("method  walkers  speed-up  calls used  calls unused  real ms a call");
foreach (var (method, r) in new[] { (Method.Auto, 0.0005), (Method.Recipe, 0.01) })
{
    TimeSpan? alone = null;
    foreach (var walkers in counts)
    {
        var (world, began) = (new World(1, Faults.None), Environment.CpuUsage.TotalTime);
        var problem = new Problem(space, Seed: 1) { Method = method, Stop = new StopRule(r) };
        NodeKind[] nodes =
            [.. Enumerable.Range(0, walkers).Chunk(32).Select(node => new NodeKind(node.Length, 1, new Gaussian()))];
        var state = new SimulatedCampaign(world, Campaigns.Of(problem), nodes).Run().State;
        var (used, made) = (state.Tally.Calls, state.Work.Values.Sum());
        var cost = (Environment.CpuUsage.TotalTime - began).TotalMilliseconds / made;
        Console.WriteLine(
            $"{method,-6}  {walkers,7}  {(alone ??= world.Now) / world.Now,8:F1}  {used,10}  {made - used,12}  {cost,14:F2}");
    }
}

internal sealed class Gaussian : ILikelihood
{
    public double LogLikelihood(ReadOnlySpan<double> position, Span<double> derived) => -position.ToArray().Sum(x => x * x) / 2;
}
