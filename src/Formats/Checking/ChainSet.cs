using Plateau.Formats.Chains;
using Plateau.Formats.Text;
using Plateau.Messages;

namespace Plateau.Formats.Checking;

/// <summary>The files of one check, which hold the same parameters. It reads them twice: to plan, and then to digest.</summary>
internal sealed class ChainSet
{
    public const int MaxParameters = 1024;

    /// <summary>The limit on chains × walkers × columns, which keeps the digests under a gigabyte.</summary>
    public const int MaxSeries = 1 << 16;

    private const int Passes = 2;
    private const int StepsPerReport = 1024;

    private readonly Action<double> _progress;
    private readonly double _bytes;
    private long _bytesDone;

    public ChainSet(IReadOnlyList<string> targets, CheckOptions options, Remarks remarks, Action<double> progress)
    {
        var found = ChainFinder.Find(targets)
            .Select(path => (Path: path, Layout: Layouts.Detect(path, options.Ensemble, options.Wants))).ToList();
        Files = [.. found.Where(file => file.Layout is not null).Select(file => (file.Path, file.Layout!))];
        if (Files.Count == 0)
            throw BadInputException.At(found[0].Path, null, "there is no row of numbers here yet. Is this a chain?");
        if (found.Where(file => file.Layout is null).Select(file => Path.GetFileName(file.Path)).ToList() is [_, ..] empty)
            remarks.Warnings.Add($"Left out, with no rows yet: {Wording.List(empty)}.");
        Files.ForEach(CheckAlike);
        Select(options);
        (_progress, _bytes) = (progress, Files.Sum(file => new FileInfo(file.Path).Length));
    }

    public List<(string Path, ChainLayout Layout)> Files { get; private set; }

    /// <summary>The first file's layout, whose parameters and walkers all share.</summary>
    public ChainLayout Layout => Files[0].Layout;

    public void Keep(Func<Column, bool> wanted)
    {
        var names = Layout.Parameters.Where(wanted).Select(column => column.Name).ToList();
        Files = Files.ConvertAll(file => (file.Path, file.Layout with
        {
            Parameters = [.. names.Select(name => file.Layout.Parameters.First(column => column.Name == name))],
        }));
    }

    /// <summary>From now on, periodic parameters are read unwrapped about these centres.</summary>
    public void Unwrap(Func<string, double?> centreOf) =>
        Files = Files.ConvertAll(file => (file.Path, file.Layout.Centred(centreOf)));

    public void CheckSize(int chains)
    {
        if ((long)chains * Layout.Walkers * (1 + Layout.Parameters.Length) > MaxSeries)
            throw Error($"chains x walkers x columns is past the limit of {MaxSeries:N0}. Test fewer at once, with --params.");
    }

    /// <summary>Shows each step of a file to <paramref name="take"/>, until that returns false.</summary>
    /// <returns>The reader, closed, for what it saw on the way.</returns>
    public StepReader Read(int file, Func<StepReader, bool> take)
    {
        using var reader = new StepReader(Files[file].Path, Files[file].Layout);
        for (long count = 0; reader.Read() && take(reader); count++)
        {
            if (count % StepsPerReport == 0)
                _progress(Math.Min((_bytesDone + reader.BytesRead) / (Passes * _bytes), 1));
        }
        _bytesDone += reader.BytesRead;
        return reader;
    }

    public BadInputException Error(string message) => BadInputException.At(Files[0].Path, null, message);

    private void CheckAlike((string Path, ChainLayout Layout) file)
    {
        var names = file.Layout.Parameters.Select(column => column.Name).ToHashSet();
        names.SymmetricExceptWith(Layout.Parameters.Select(column => column.Name));
        var difference = names.Count > 0 ? $"only one of them has {Wording.List(names)}"
            : file.Layout.Walkers != Layout.Walkers ? $"it has {file.Layout.Walkers} walkers, not {Layout.Walkers}"
            : null;
        if (difference is not null)
        {
            throw BadInputException.At(
                file.Path, null, $"this does not go with {Files[0].Path}: {difference}. Check them apart.");
        }
    }

    private void Select(CheckOptions options)
    {
        var names = Layout.Parameters.Select(column => column.Name).ToList();
        if (options.Params.Concat(options.Ignore)
            .FirstOrDefault(p => !names.Any(name => CheckOptions.Matches(p, name))) is { } unknown)
            throw Error($"no parameter is named {Wording.Quote(unknown)}. There are: {Wording.List(names, most: 40)}.");
        var count = names.Count(options.Wants);
        if (count == 0)
            throw Error("no column is left to test: all are weights, bookkeeping or ignored. Is this a chain?");
        if (count > MaxParameters)
        {
            throw Error(
                $"{count} parameters are past the limit of {MaxParameters}. Choose some with --params or --ignore 'log_lik*'.");
        }
        Keep(column => options.Wants(column.Name));
    }
}
