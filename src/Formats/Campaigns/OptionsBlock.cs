using System.Globalization;
using Plateau.Formats.Covariances;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.Formats.Campaigns;

/// <summary>A campaign's keys beside <c>likelihood</c> and <c>params</c>, with the flags applied.</summary>
internal sealed class OptionsBlock
{
    private readonly StopRule _rule;
    private readonly ulong? _seed;
    private readonly Method? _method;
    private readonly int? _chains;
    private readonly int? _starts;
    private readonly CovarianceFile? _covmat;

    /// <param name="inlineCovmat">Whether the matrix may stand in the file, as in a Cobaya input.</param>
    public OptionsBlock(YamlValue settings, string folder, CampaignOverrides overrides, bool inlineCovmat)
    {
        var stop = settings["stop"]?.Block("r", "r_minus_1", "tails", "max_calls", "max_time");
        (_rule, Budget) = (ReadRule(stop, overrides), ReadBudget(stop, overrides));
        var (seed, method) = (ReadSeed(settings["seed"]), ReadMethod(settings["method"]));
        var chains = (int?)settings["chains"]?.Count(1, Limits.Chains);
        var starts = (int?)settings["starts"]?.Count(0, Limits.Starts);
        (_seed, _method) = (overrides.Seed ?? seed, overrides.Method ?? method);
        (_chains, _starts) = (overrides.Chains ?? chains, overrides.Starts ?? starts);
        _covmat = ReadCovmat(settings, folder, inlineCovmat);
    }

    public Budget Budget { get; }

    public Unstated Unstated => (_seed is null ? Unstated.Seed : 0) | (_method is null ? Unstated.Method : 0)
        | (_chains is null ? Unstated.Chains : 0) | (_starts is null ? Unstated.Starts : 0);

    public Problem Problem(ModelDescription model, List<string> notes)
    {
        var problem = new Problem(new ParameterSpace(model.Sampled, model.Derived.Length + model.Scores.Length), _seed ?? 0);
        problem = problem with
        {
            Stop = _rule,
            Scores = model.Scores.Length,
            Method = _method ?? problem.Method,
            Chains = _chains ?? problem.Chains,
        };
        if (_starts is { } given)
            problem = problem with { Starts = given };
        if (_covmat?.Merge(model.Sampled, model.Renames) is not var (covariance, note))
            return problem;
        notes.Add(note);
        return problem with { Covariance = covariance };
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
