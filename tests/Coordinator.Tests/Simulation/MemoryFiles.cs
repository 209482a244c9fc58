using Plateau.Messages.Journal;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;

namespace Plateau.Coordinator.Tests.Simulation;

/// <summary>Output files as lists of numbers: the failed points first, then each chain with a row for every step.</summary>
internal sealed class MemoryFiles : IGrowingFiles
{
    public List<List<double>> Files { get; } = [[]];

    /// <summary>The chains that were set aside, by stage.</summary>
    public Dictionary<int, List<double>[]> Aside { get; } = [];

    /// <summary>The files of the campaign run on one thread, with no actors, messages or journal.</summary>
    public static (MemoryFiles Files, SamplerRun Run) Expected(
        Problem problem, SpectralCore.ILikelihood likelihood, Stage? first = null)
    {
        var files = new MemoryFiles();
        var run = Sampler.Run(problem, likelihood, first ?? Opening.Begin(problem));
        var record = new StageRecord(run.Record.Stage);
        files.BeginStage(record.Stage);
        foreach (var segment in run.Segments)
            record.Add(segment, files);
        return (files, run);
    }

    public void BeginCampaign()
    {
        Files.Clear();
        Files.Add([]);
    }

    public void BeginStage(Stage stage)
    {
        Files.RemoveRange(1, Files.Count - 1);
        Files.AddRange(stage.Chains.Where(_ => stage.Kind == StageKind.Sampling).Select(_ => new List<double>()));
    }

    public void SetAside(int stage) => Aside[stage] = [.. Files.Skip(1)];

    public bool TryResume(Stage stage, ImmutableArray<FileMark> marks)
    {
        if (marks.Length != Files.Count
            || Files.Zip(marks).Any(file => Checksum(file.First.Take((int)file.Second.Length)) != file.Second.Checksum))
            return false;
        foreach (var (file, mark) in Files.Zip(marks))
            file.RemoveRange((int)mark.Length, file.Count - (int)mark.Length);
        return true;
    }

    public void Add(int chain, ReadOnlySpan<double> row, long repeats)
    {
        for (; repeats > 0 && Files.Count > 1; repeats--)
            Files[1 + chain].AddRange(row);
    }

    public void Add(Failure failure) => Files[0].AddRange(failure.Position);

    public ImmutableArray<FileMark> Flush() => [.. Files.Select(file => new FileMark(file.Count, Checksum(file), [], 0))];

    public bool HasChainsOf(MemoryFiles other) =>
        Files.Count == other.Files.Count && Files.Zip(other.Files).Skip(1).All(pair => pair.First.SequenceEqual(pair.Second));

    private static uint Checksum(IEnumerable<double> values) =>
        values.Aggregate(1u, (sum, value) => System.Numerics.BitOperations.Crc32C(sum, BitConverter.DoubleToUInt64Bits(value)));
}
