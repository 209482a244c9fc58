using Plateau.Formats.Covariances;
using Plateau.Formats.Text;
using Plateau.SpectralCore.Methods;

namespace Plateau.Formats.Campaigns;

/// <summary>What a Cobaya input asks of its sampler. The model in it is Cobaya's to read.</summary>
internal sealed class CobayaInput
{
    private const string Mcmc = "mcmc";
    private const string Minimize = "minimize";
    private const string PolyChord = "polychord";
    private const string PlugIn = "plateau_mcmc.cobaya.Plateau";

    private static readonly string[] OwnKeys = ["sampler", "theory", "prior", "output", "packages_path"];

    private readonly YamlValue _root;
    private readonly YamlValue? _given;
    private readonly string _sampler;

    /// <exception cref="Messages.BadInputException">It asks for something that Plateau cannot do in Cobaya's place.</exception>
    public CobayaInput(YamlValue root)
    {
        RefusePost(root);
        var name = root["sampler"]?.Scalar ?? KeysOf(root["sampler"]).FirstOrDefault() ?? Mcmc;
        var known = new[] { Mcmc, Minimize, PolyChord, PlugIn }
            .FirstOrDefault(each => each.Equals(name, StringComparison.OrdinalIgnoreCase));
        (_root, _given) = (root, root["sampler"]?[name]);
        _sampler = root[Minimize]?.AsFlag == true ? Minimize : known ?? throw root["sampler"]!.Error(
            $"Plateau stands in for {Mcmc}, {PolyChord} and {Minimize}, but not for {Wording.Quote(name)}. Run this input with "
            + $"cobaya-run, or write 'sampler: {{{Mcmc}: }}' to sample its model.");
        _given = _sampler == known ? _given : null;
    }

    /// <summary>Null unless the input asks for Cobaya's minimiser.</summary>
    public Goal? Goal => _sampler == Minimize ? new Goal(_given?["ignore_prior"]?.AsFlag == true) : null;

    /// <summary>A nested sampler covers the whole prior, whatever the <c>ref</c>s.</summary>
    public bool CoversPrior => _sampler == PolyChord;

    /// <summary>Tells such a file from a campaign, even from one whose likelihood key is mistyped.</summary>
    public static bool Is(YamlValue root)
    {
        if (root["likelihood"] is not { } likelihood)
            return root.Tag is not null || KeysOf(root).Intersect(["post", "sampler", "theory"]).Any();
        if (likelihood.Entries?.Keys.Except(["fast", "fast_cost"]).Any(LikelihoodBlock.Keys.Contains) == true)
            return false;
        return likelihood.Tag is not null || OwnKeys.Any(root.Entries!.ContainsKey)
            || (likelihood.Entries is { Count: > 0 } && likelihood.Children.All(IsComponent));
    }

    /// <summary>Such an input may have no model, so this cannot wait until Cobaya has resolved it.</summary>
    public static void RefusePost(YamlValue root)
    {
        if (root["post"] is { } post)
        {
            throw post.Error("this input post-processes chains, which is Cobaya's job. Give it 'output: DIR/cobaya/chain', "
                + "where DIR is Plateau's output folder, and run it with cobaya-run.");
        }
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

    /// <summary>The settings of its sampler that mean the same here, under a campaign's keys.</summary>
    public YamlValue Settings(List<string> notes)
    {
        var (settings, stop) = (new OrderedDictionary<string, YamlValue>(), new OrderedDictionary<string, YamlValue>());
        List<string> used = _sampler == Minimize ? ["ignore_prior"] : [];
        void Take(OrderedDictionary<string, YamlValue> into, string from, string? key = null)
        {
            if (_given?[from] is not { } value)
                return;
            into[key ?? from] = value;
            used.Add(from);
        }

        // Cobaya also takes a list of seeds, which has no counterpart.
        if (_given?["seed"]?.Items is null)
            Take(settings, "seed");
        if (_given?["Rminus1_stop"] is { AsNumber: > 0 and < double.PositiveInfinity })
            Take(stop, "Rminus1_stop", "r_minus_1");
        if (_sampler == PlugIn)
        {
            Array.ForEach(["method", "chains", "starts"], key => Take(settings, key));
            Array.ForEach(["r", "tails", "max_calls", "max_time"], key => Take(stop, key));
        }
        if (Covmat() is { } covmat)
        {
            settings["covmat"] = covmat;
            used.AddRange("covmat", "covmat_params");
        }
        settings["stop"] = new YamlValue(_root.File, _root.Line) { Entries = stop };
        notes.Add(Note([.. used.Where(key => _given?[key] is not null)]));
        return _root with { Entries = settings };
    }

    private static IEnumerable<string> KeysOf(YamlValue? block) => block?.Entries?.Keys ?? Enumerable.Empty<string>();

    private static bool IsComponent(YamlValue node) =>
        node.IsNull || node.Scalar is null || node.Tag is not null || node.IsPython;

    private string Note(List<string> taken)
    {
        List<string> ignored =
        [
            .. KeysOf(_root["sampler"]).Skip(1).Select(key => $"sampler.{key}"),
            .. KeysOf(_given).Where(key => _given![key] is not null).Except(taken).Select(key => $"sampler.{_sampler}.{key}"),
            .. KeysOf(_root).Intersect(["output", "resume", "force", "test", .. CampaignReader.Options]),
        ];
        var job = _sampler == Minimize ? "finds its best fit" : CoversPrior ? "samples it and gives its evidence" : "samples it";
        return $"This is a Cobaya input file: Cobaya runs the model, and Plateau {job}."
            + (taken.Count > 0 ? $" Taken from sampler.{_sampler}: {Wording.List(taken)}." : "")
            + (ignored.Count > 0 ? $" Ignored: {Wording.List(ignored, most: 40)}." : "");
    }

    private YamlValue? Covmat()
    {
        if (_given?["covmat"] is not { Items: not null } matrix)
        {
            // Cobaya has put a file in the place of "auto" if it found one.
            return _given?["covmat"] is { Scalar: { } name } file && !name.Equals("auto", StringComparison.OrdinalIgnoreCase)
                ? file
                : null;
        }
        var names = _given["covmat_params"]
            ?? throw matrix.Error("a covmat given as a matrix needs 'covmat_params' beside it. Add the names.");
        return new YamlValue(matrix.File, matrix.Line) { Entries = new() { ["covmat"] = matrix, ["covmat_params"] = names } };
    }
}
