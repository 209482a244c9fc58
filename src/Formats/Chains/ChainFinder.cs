using System.Text.RegularExpressions;
using Plateau.Formats.Output;
using Plateau.Formats.Text;
using Plateau.Messages;

namespace Plateau.Formats.Chains;

/// <summary>Turns the files, roots and folders that a user names into chain files.</summary>
internal static partial class ChainFinder
{
    /// <summary>The files, each once, in the order of their numbers.</summary>
    public static List<string> Find(IReadOnlyList<string> targets)
    {
        // A shell's "root*" brings the side files along, and any one of them alone stands for its root.
        var chains = targets.Where(target => !IsSideFile(target) && !(targets.Count > 1 && IsEmulated(target))).ToList();
        var named = chains.Count > 0 ? chains : targets.Take(1).Select(RootOfSideFile);
        return [.. named.SelectMany(Expand).DistinctBy(Path.GetFullPath)];
    }

    /// <summary>The path without its chain number and extension: where the side files' names start.</summary>
    public static IEnumerable<string> Roots(string path) =>
        new[] { Parts().Match(path).Groups["root"].Value, Extension().Replace(path, "") }.Where(root => root != "").Distinct();

    public static bool IsMontePython(string path) => MontePython().IsMatch(Path.GetFileName(path));

    /// <summary>The chain files of a root; none if there are none.</summary>
    public static List<string> OfRoot(string root)
    {
        var (folder, stem) = (Path.GetDirectoryName(root) ?? "", Path.GetFileName(root));
        var files = Candidates(folder);
        // MontePython's root ends in an underscore that people leave off, and Cobaya's may be typed with its dot.
        string[] stems = [stem, stem + "_", stem.TrimEnd('.', '_', '-')];
        var numbered =
            files.Where(file => stems.Contains(Path.GetFileName(Parts().Match(file).Groups["root"].Value)) && IsNumbered(file));
        return OneRun(root, [.. numbered]) is { Count: > 0 } run
            ? run
            : OneRun(root, [.. files.Where(file => Extension().Replace(Path.GetFileName(file), "") == stem)]);
    }

    private static bool IsSideFile(string path) =>
        File.Exists(path) && ((SideSuffix().IsMatch(path) && !IsTraceLog(path))
            || Path.GetFileName(path) is "failures.txt" or "log.param"
            || (Path.GetFileName(path) == CallsFile.FileName && IsInCampaign(path)));

    // A log without chains beside it was meant as a chain itself, and reading it says what is wrong with it.
    private static string RootOfSideFile(string path) =>
        SideSuffix().Replace(path, "") is var root
            && (!path.EndsWith(".log", StringComparison.Ordinal) || Path.Exists(root) || OfRoot(root).Count > 0) ? root : path;

    // BEAST and RevBayes keep their chains in a .log, and other samplers their messages.
    private static bool IsTraceLog(string path)
    {
        if (!path.EndsWith(".log", StringComparison.Ordinal))
            return false;
        try
        {
            using var table = new TableReader(path, mayBeCut: true);
            return table.Width > 1 && table.Preamble.Lines is [.., var last]
                && table.Preamble.Headers(table.Width).Any(header => header.Line == last.Number) && table.Read() && table.Read();
        }
        catch (BadInputException)
        {
            return false;
        }
    }

    // A campaign's smooth sample is no chain of its, and is read only when it alone is named.
    private static bool IsEmulated(string path) => Path.GetFileName(path) == SmoothFiles.SampleName && IsInCampaign(path);

    private static bool IsInCampaign(string path) => File.Exists(GrowingFiles.ChainPath(Path.GetDirectoryName(path) ?? "", 0));

    private static bool IsNumbered(string path) => Parts().IsMatch(path);

    private static List<string> Expand(string target)
    {
        var files = File.Exists(target) ? (CodaReader.ChainsOf(target) is [_, ..] coda ? coda : [target])
            : Directory.Exists(target) ? OfFolder(target) : [];
        files = files.Count > 0 ? files : OfRoot(target);
        return files.Count > 0 ? files : throw BadInputException.At(target, null, Directory.Exists(target)
            ? "there are no chain files in this folder yet. They end in .txt, .csv, .tsv, "
                + ".dat, .log, .npy, .h5 or .nc; name any others one by one."
            : "there is no such file or folder, and no chain file (ROOT_1.txt, ROOT.1.txt) has this root. Check the path.");
    }

    private static List<string> OfFolder(string folder)
    {
        var files = Candidates(folder).FindAll(file => !IsEmulated(file));
        // A sampler's backend or its log may lie beside the tables that were made from it.
        if (files.FindAll(file => Path.GetExtension(file) is not (".log" or ".h5" or ".hdf5" or ".nc")) is [_, ..] tables)
            files = tables;
        if (files.Any(IsMontePython))
            return [.. files.Where(IsMontePython)];
        return OneRun(folder, files.Any(IsNumbered) ? [.. files.Where(IsNumbered)] : files);
    }

    // Chains of different runs must not be pooled unasked.
    private static List<string> OneRun(string target, List<string> files)
    {
        var runs = files.Select(file => Parts().Replace(Path.GetFileName(file), "${root}${mark}*${extension}")).Distinct()
            .ToList();
        return runs.Count <= 1
            ? files
            : throw BadInputException.At(
                target, null, $"there are several runs here: {Wording.List(runs)}. Name the files of one.");
    }

    private static List<string> Candidates(string folder)
    {
        try
        {
            var names = Directory.EnumerateFiles(folder == "" ? "." : folder).Select(file => Path.GetFileName(file));
            return
            [
                .. names.Where(name => name[0] != '.' && Extension().IsMatch(name))
                    .OrderBy(name => name.Length).ThenBy(name => name, StringComparer.Ordinal)
                    .Select(name => Path.Combine(folder, name)).Where(file => !IsSideFile(file)),
            ];
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw BadInputException.At(folder, null, $"the folder cannot be read: {error.Message}");
        }
    }

    [GeneratedRegex(
        @"^(?<root>.*?)(?<mark>[._-]?)[0-9]+(?<extension>\.(txt|csv|tsv|dat|log|npy|h5|hdf5|nc)(\.gz)?)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Parts();

    [GeneratedRegex(@"\.(txt|csv|tsv|dat|log|npy|h5|hdf5|nc)(\.gz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Extension();

    [GeneratedRegex(@"^[0-9]{4}-[0-9]{2}-[0-9]{2}_[0-9]+__[0-9]+\.txt")]
    private static partial Regex MontePython();

    [GeneratedRegex(
        @"(\.(paramnames|ranges|properties\.ini|covmat|checkpoint|progress|inputparams|likelihoods|bestfit|minimum(\.txt)?"
        + @"|chk|log|locked|dill_pickle|(input|updated)\.yaml|converge_stat|sampler_status)"
        + @"|(summary|minimum|profile_[^/]+)\.json|report\.html|journal\.sqlite(-\w+)?|join\.ticket)$")]
    private static partial Regex SideSuffix();
}
