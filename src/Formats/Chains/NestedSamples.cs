using System.Text.RegularExpressions;
using Plateau.Messages;

namespace Plateau.Formats.Chains;

/// <summary>Recognises the files of nested samplers, whose rows look like a chain's and are none.</summary>
internal static partial class NestedSamples
{
    private static readonly string[] Siblings =
        ["stats.dat", "post_equal_weights.dat", "ev.dat", "_equal_weights.txt", "_dead-birth.txt"];

    /// <summary>By the names that MultiNest, PolyChord and UltraNest give their files, or those beside them.</summary>
    public static void RefuseByName(string path)
    {
        var root = Regex.Replace(path, @"\.txt$", "");
        if (OwnName().IsMatch(Path.GetFileName(path)) || (root != path && Siblings.Any(suffix => File.Exists(root + suffix))))
            throw BadInputException.At(path, null, NoChain.FromSampler("nested sampling"));
    }

    /// <summary>By a header's names, or by a likelihood that only ever rises from row to row.</summary>
    /// <param name="names">Null if the columns have none.</param>
    public static void RefuseByContent(string path, IReadOnlyList<string>? names, int width, RowSample sample)
    {
        // Alone, nautilus's log_w might be a parameter.
        if (names is not null
            && (names.Any(OwnColumn().IsMatch) || (names.Any(LogW().IsMatch) && names.Any(Likelihood().IsMatch))))
            throw BadInputException.At(path, null, NoChain.FromSampler("nested sampling"));
        foreach (var column in Enumerable.Range(0, width).Where(i => names is null || Likelihood().IsMatch(names[i])))
        {
            if (width > 1 && !sample.IsWhole(column) && sample.IsSorted(column))
                throw BadInputException.At(path, null, NoChain.FromOrder(names?[column] ?? $"column {column + 1}"));
        }
    }

    [GeneratedRegex(@"(equal_weights|post_separate(_strict)?|phys_live([.-]\w+)*|live\.points|[-_.]ev|dead(-birth)?"
        + @"|(equal_)?weighted_post(_untransformed)?)\.(txt|dat)(\.gz)?$|live\.points$")]
    private static partial Regex OwnName();

    [GeneratedRegex("^(log_?vol|log_?l_birth|n_?live|samples_n)$", RegexOptions.IgnoreCase)]
    private static partial Regex OwnColumn();

    [GeneratedRegex("^log_?w$")]
    private static partial Regex LogW();

    [GeneratedRegex("^((-2?|minus|neg)_?)?((log|ln)[_ ]?(l|like|likelihood)|like|likelihood|chi2)$", RegexOptions.IgnoreCase)]
    private static partial Regex Likelihood();
}
