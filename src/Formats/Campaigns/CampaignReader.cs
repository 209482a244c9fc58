using System.Globalization;
using Plateau.Formats.Covariances;
using Plateau.Formats.Text;
using Plateau.Messages;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.Formats.Campaigns;

/// <summary>Reads and checks a campaign file, or a Cobaya input file in its place.</summary>
public static class CampaignReader
{
    internal static readonly string[] Options = ["covmat", "method", "chains", "starts", "seed", "stop"];

    /// <param name="describe">Asks a Cobaya model for its parameters. No other kind of likelihood is started.</param>
    /// <exception cref="BadInputException">Any mistake in the file, with its line.</exception>
    public static CampaignFile Read(string path, CampaignOverrides overrides, Func<LikelihoodSpec, ModelDescription> describe)
    {
        overrides.Check();
        var root = YamlTree.Read(path);
        if (root.Entries is null)
            throw root.Error("this is not a campaign. It needs a 'likelihood:' block and a 'params:' block.");
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var notes = new List<string>();
        var isCobaya = CobayaInput.Is(root);
        var settings = isCobaya ? CobayaInput.Settings(root, folder, notes) : root;
        var likelihood = isCobaya
            ? new LikelihoodSpec(LikelihoodKind.Cobaya, [Path.GetFileName(path)], folder)
            : ReadLikelihood(root, folder);

        // A Cobaya model may take a minute to load, so the file's own mistakes come first.
        var stop = settings["stop"]?.Block("r", "r_minus_1", "tails", "max_calls", "max_time");
        var (rule, budget) = (ReadRule(stop, overrides), ReadBudget(stop, overrides));
        var (fileSeed, method) = (ReadSeed(settings["seed"]), ReadMethod(settings["method"]));
        var chains = (int?)settings["chains"]?.Count(1, Limits.Chains);
        var starts = (int?)settings["starts"]?.Count(0, Limits.Starts);
        var covmat = ReadCovmat(settings, folder, inline: isCobaya);
        var (model, constants) = ReadModel(root, likelihood, describe, notes);

        var seed = overrides.Seed ?? fileSeed;
        var problem = new Problem(new ParameterSpace(model.Sampled, model.Derived.Length), seed ?? 0) { Stop = rule };
        problem = problem with
        {
            Method = overrides.Method ?? method ?? problem.Method,
            Chains = overrides.Chains ?? chains ?? problem.Chains,
        };
        if ((overrides.Starts ?? starts) is { } given)
            problem = problem with { Starts = given };
        if (covmat?.Merge(model.Sampled, ParamsBlock.Renames(root["params"])) is var (covariance, note))
        {
            problem = problem with { Covariance = covariance };
            notes.Add(note);
        }
        var sampled = ImmutableArray.CreateRange(model.Sampled, parameter => parameter.Name);
        likelihood = likelihood with { Sampled = sampled, Derived = model.Derived, Fixed = constants };
        if (FastBlock.Read(isCobaya ? null : root["likelihood"], model, likelihood) is { } fast)
        {
            problem = problem with { Fast = fast };
            notes.Add(FastBlock.Note(fast, problem.Method, sampled));
        }
        return new CampaignFile(root, new Campaign(likelihood, problem, budget, model.Labels), seed is not null, notes)
        {
            HasExternalPrior = model.HasExternalPrior,
            Goal = isCobaya ? CobayaInput.Goal(root) : null,
        };
    }

    private static LikelihoodSpec ReadLikelihood(YamlValue root, string folder)
    {
        RefuseTags(root);
        // Keys that start with "x-" are a place for anchors, as in Compose files.
        (root with { Entries = new(root.Entries!.Where(entry => !entry.Key.StartsWith("x-", StringComparison.Ordinal))) })
            .Block(["likelihood", "params", .. Options]);
        var block = root["likelihood"]
            ?? throw root.Error("there is no likelihood. Add one, such as 'likelihood: {python: model.py:loglike}'.");
        var likelihood = LikelihoodBlock.Read(block, folder);
        if (likelihood.Kind == LikelihoodKind.Cobaya && root["params"] is { } parameters)
            throw parameters.Error("a Cobaya model brings its own parameters. Move this block to its input file.");
        return likelihood;
    }

    private static void RefuseTags(YamlValue node)
    {
        if (node.Tag is { } tag)
        {
            throw node.Error(
                $"the tag {Wording.Quote(tag)} means nothing in a campaign. Write the value out, or put it in quotes.");
        }
        foreach (var child in node.Children)
            RefuseTags(child);
    }

    private static (ModelDescription, ImmutableArray<FixedValue>) ReadModel(
        YamlValue root, LikelihoodSpec likelihood, Func<LikelihoodSpec, ModelDescription> describe, List<string> notes)
    {
        var block = root["params"];
        var (model, constants) = likelihood.Kind == LikelihoodKind.Cobaya
            ? (Describe(root["likelihood"]!, likelihood, describe), [])
            : ParamsBlock.Read(
                block ?? throw root.Error("there are no parameters. Add 'params: {x: {prior: {min: 0, max: 1}}}'."), notes);
        block ??= root["likelihood"]!;
        if (model.Sampled.IsEmpty)
            throw block.Error("no parameter is sampled. Give at least one a prior, such as 'prior: {min: 0, max: 1}'.");
        if (model.Sampled.Length > Limits.Parameters)
        {
            throw block.Error(
                $"{model.Sampled.Length} sampled parameters are past the limit of {Limits.Parameters}. Fix some of them.");
        }
        if (model.Derived.Length > Limits.DerivedParameters)
        {
            throw block.Error(
                $"{model.Derived.Length} derived parameters are past the limit of {Limits.DerivedParameters}. Remove some.");
        }
        return (model, constants);
    }

    private static ModelDescription Describe(
        YamlValue block, LikelihoodSpec likelihood, Func<LikelihoodSpec, ModelDescription> describe)
    {
        try
        {
            return describe(likelihood);
        }
        catch (BadInputException error)
        {
            throw (block["cobaya"] ?? block).Error(error.Message);
        }
    }

    private static CovarianceFile? ReadCovmat(YamlValue settings, string folder, bool inline) => settings["covmat"] switch
    {
        null => null,
        { Entries: not null } matrix when inline => CobayaInput.InlineCovariance(matrix),
        var file =>
            CovarianceFile.Read(Path.Combine(folder, LikelihoodBlock.Existing(file.Text("the name of a file"), file, folder))),
    };

    private static ulong? ReadSeed(YamlValue? node) =>
        node is null ? null
        : ulong.TryParse(node.Scalar, NumberStyles.None, CultureInfo.InvariantCulture, out var seed) ? seed
        : (ulong)node.Count(0, long.MaxValue);

    private static Method? ReadMethod(YamlValue? node) => node?.Text("auto or recipe").ToUpperInvariant() switch
    {
        null => null,
        "AUTO" => Method.Auto,
        "RECIPE" => Method.Recipe,
        _ => throw node.Expected("auto or recipe"),
    };

    private static StopRule ReadRule(YamlValue? stop, CampaignOverrides overrides)
    {
        var r = stop?["r"]?.Number("between 0 and 1, such as 0.01", value => value is > 0 and < 1);
        var tails = stop?["tails"] is { AsFlag: not false } block ? block.Block("sigma", "error") : null;
        var rule = new StopRule(
            RMinusOne: stop?["r_minus_1"] is { AsFlag: not false, AsNumber: not double.PositiveInfinity } limit
                ? limit.Positive()
                : null,
            Tails: tails is null ? null : new TailRule(
                tails["sigma"]?.Number("between 0 and 6, such as 2", value => value is > 0 and <= 6) ?? 2,
                tails["error"]?.Number("between 0 and 1, such as 0.2", value => value is > 0 and <= 1) ?? 0.2));
        return rule with { R = overrides.R ?? r ?? rule.R };
    }

    private static Budget ReadBudget(YamlValue? stop, CampaignOverrides overrides)
    {
        var calls = stop?["max_calls"] is { AsNumber: not double.PositiveInfinity } limit
            ? limit.Count(1, long.MaxValue)
            : (long?)null;
        var time = stop?["max_time"]?.Duration();
        return new Budget(overrides.MaxCalls ?? calls, overrides.MaxTime ?? time);
    }
}
