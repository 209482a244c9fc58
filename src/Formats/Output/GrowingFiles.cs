using System.Text;
using Plateau.Messages.Campaigns;
using Plateau.Messages.Journal;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;

namespace Plateau.Formats.Output;

/// <summary>The chain files and <c>failures.txt</c> of an output folder.</summary>
public sealed class GrowingFiles(string folder, Campaign campaign) : IGrowingFiles, IDisposable
{
    public const string FailuresName = "failures.txt";

    private readonly int _width = campaign.Problem.Space.RowWidth;
    private GrowingFile? _failures;
    private ChainFile[] _chains = [];

    private string FailuresPath => Path.Combine(folder, FailuresName);

    public static string ChainPath(string folder, int chain) => Path.Combine(folder, $"chain_{chain + 1}.txt");

    public void BeginCampaign()
    {
        _failures?.Dispose();
        _failures = new GrowingFile(FailuresPath);
    }

    public void BeginStage(Stage stage)
    {
        for (var chain = 0; chain < _chains.Length; chain++)
        {
            _chains[chain].Dispose();
            File.Delete(ChainPath(folder, chain));
        }
        _chains = [.. Enumerable.Range(0, KeptChains(stage)).Select(chain => new ChainFile(ChainPath(folder, chain), _width))];
    }

    public bool TryResume(Stage stage, ImmutableArray<FileMark> marks)
    {
        string[] paths = [FailuresPath, .. Enumerable.Range(0, KeptChains(stage)).Select(chain => ChainPath(folder, chain))];
        if (!paths.Zip(marks).AsParallel().All(file => GrowingFile.Matches(file.First, file.Second.Length, file.Second.Checksum)))
            return false;
        Dispose();
        _failures = new GrowingFile(paths[0], marks[0].Length, marks[0].Checksum);
        _chains = [.. paths.Zip(marks).Skip(1).Select(file => new ChainFile(file.First, _width, file.Second))];
        return true;
    }

    public void Add(int chain, ReadOnlySpan<double> row, long repeats)
    {
        if (_chains.Length > 0)
            _chains[chain].Add(row, repeats);
    }

    public void Add(Failure failure)
    {
        if (_failures!.IsEmpty)
            _failures.Append(Encoding.UTF8.GetBytes($"# {string.Join(' ', campaign.Likelihood.Sampled)} # cause\n"));
        _failures.Append(
            Encoding.UTF8.GetBytes($"{string.Join(' ', failure.Position)} # {failure.Cause.ReplaceLineEndings(" | ")}\n"));
    }

    public ImmutableArray<FileMark> Flush()
    {
        _failures!.Flush([]);
        return [new FileMark(_failures.Length, _failures.Checksum, [], 0), .. _chains.Select(chain => chain.Flush())];
    }

    public void Dispose()
    {
        _failures?.Dispose();
        foreach (var chain in _chains)
            chain.Dispose();
    }

    private static int KeptChains(Stage stage) => stage.Kind == StageKind.Sampling ? stage.Chains.Length : 0;
}
