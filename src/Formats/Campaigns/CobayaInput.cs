using Plateau.Formats.Covariances;
using Plateau.Formats.Text;
using Plateau.SpectralCore.Methods;

namespace Plateau.Formats.Campaigns;

/// <summary>What Plateau reads of a Cobaya input file itself. The model in it is Cobaya's to read.</summary>
internal static class CobayaInput
{
    private const string Minimize = "minimize";

    private static readonly string[] OwnKeys = ["sampler", "theory", "prior", "output", "packages_path"];

    /// <summary>Tells such a file from a campaign, even from one whose likelihood key is mistyped.</summary>
    public static bool Is(YamlValue root)
    {
        if (root["likelihood"] is not { } likelihood
            || likelihood.Entries?.Keys.Except(["fast", "fast_cost"]).Any(LikelihoodBlock.Keys.Contains) == true)
            return false;
        return likelihood.Tag is not null || OwnKeys.Any(root.Entries!.ContainsKey)
            || (likelihood.Entries is { Count: > 0 } && likelihood.Children.All(IsComponent));
    }

    /// <summary>Null unless the input asks for Cobaya's minimiser.</summary>
    public static Goal? Goal(YamlValue root) => root["sampler"] is { } sampler
        && (sampler.Scalar == Minimize || KeysOf(sampler).Contains(Minimize))
        ? new Goal(sampler[Minimize]?["ignore_prior"]?.AsFlag == true)
        : null;

    /// <summary>The settings of its sampler that mean the same here, under a campaign's keys.</summary>
    public static YamlValue Settings(YamlValue root, string folder, List<string> notes)
    {
        var sampler = Goal(root) is null ? "mcmc" : Minimize;
        var block = root["sampler"]?[sampler];
        var settings = new OrderedDictionary<string, YamlValue>();
        List<string> used = sampler == Minimize ? ["ignore_prior"] : [];
        void Take(string key, YamlValue value, params string[] from)
        {
            settings[key] = value;
            used.AddRange(from);
        }
        if (block?["seed"] is { } seed)
            Take("seed", seed, "seed");
        if (block?["Rminus1_stop"] is { AsNumber: > 0 and < double.PositiveInfinity } limit)
            Take("stop", limit with { Entries = new() { ["r_minus_1"] = limit } }, "Rminus1_stop");
        if (block?["covmat"] is { } covmat && Covmat(covmat, block["covmat_params"], folder) is { } usable)
            Take("covmat", usable, "covmat", "covmat_params");
        List<string> ignored =
        [
            .. KeysOf(root["sampler"]).Where(key => key != sampler).Select(key => $"sampler.{key}"),
            .. KeysOf(block).Except(used).Select(key => $"sampler.{sampler}.{key}"),
            .. KeysOf(root).Intersect(["output", "resume", "force", "post", .. CampaignReader.Options]),
        ];
        var taken = used.Where(key => block?[key] is not null).ToList();
        var job = sampler == Minimize ? "finds its best fit" : "samples it";
        notes.Add($"This is a Cobaya input file: Cobaya runs the model, and Plateau {job}."
            + (taken.Count > 0 ? $" Taken from sampler.{sampler}: {Wording.List(taken)}." : "")
            + (ignored.Count > 0 ? $" Ignored: {Wording.List(ignored, most: 40)}." : ""));
        return root with { Entries = settings };
    }

    /// <summary>A matrix written out in the file, as <see cref="Settings"/> hands it on.</summary>
    public static CovarianceFile InlineCovariance(YamlValue covmat)
    {
        var (names, rows) = (covmat["covmat_params"]!, covmat["covmat"]!.Items!);
        return new CovarianceFile(
            covmat.File,
            new Header(names.Line, [.. (names.Items ?? [names]).Select(name => name.Text("a list of names"))]),
            [.. rows.Select(row => (row.Items ?? throw row.Expected("a list of rows")).Select(cell => cell.Finite()).ToArray())],
            [.. rows.Select(row => row.Line)]);
    }

    private static IEnumerable<string> KeysOf(YamlValue? block) => block?.Entries?.Keys ?? Enumerable.Empty<string>();

    private static bool IsComponent(YamlValue node) =>
        node.IsNull || node.Scalar is null || node.Tag is not null || node.IsPython;

    private static YamlValue? Covmat(YamlValue covmat, YamlValue? names, string folder)
    {
        if (covmat.Items is not null)
        {
            names = names ?? throw covmat.Error("a covmat given as a matrix needs 'covmat_params' beside it. Add the names.");
            return new YamlValue(covmat.File, covmat.Line) { Entries = new() { ["covmat"] = covmat, ["covmat_params"] = names } };
        }
        // "auto" and {packages_path} refer to the matrices of Cobaya's own installation.
        if (covmat.Scalar is null or "auto" || covmat.Scalar.Contains('{'))
            return null;
        // Cobaya takes a path from the working folder, not from the file's.
        return !File.Exists(Path.Combine(folder, covmat.Scalar)) && File.Exists(covmat.Scalar)
            ? covmat with { Scalar = Path.GetFullPath(covmat.Scalar) }
            : covmat;
    }
}
