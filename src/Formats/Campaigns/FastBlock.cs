using Plateau.Formats.Text;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Methods;

namespace Plateau.Formats.Campaigns;

/// <summary>The keys <c>fast</c> and <c>fast_cost</c> of the <c>likelihood</c> block.</summary>
internal static class FastBlock
{
    private const double UsualCost = 0.01;

    /// <summary>Null if no parameter is fast.</summary>
    /// <param name="block">Null for a Cobaya input file, whose model says which are.</param>
    public static FastParameters? Read(YamlValue? block, ModelDescription model, LikelihoodSpec likelihood)
    {
        var (list, cost) = (block?["fast"], block?["fast_cost"]);
        var share = cost?.Number("a share of a whole call, above 0 and at most 1, such as 0.01", value => value is > 0 and <= 1);
        if (cost is not null && list is null && likelihood.Kind != LikelihoodKind.Cobaya)
            throw cost.Error("no parameter is declared fast. Add 'fast: [NAME, ...]' beside it, or remove it.");
        var names = list is null ? model.Fast : [.. (list.Items ?? [list]).Select(item => Name(item, likelihood))];
        ImmutableArray<int> slow = [.. Enumerable.Range(0, model.Sampled.Length)
            .Where(i => !names.Contains(model.Sampled[i].Name))];
        if (slow.IsEmpty && list is not null)
        {
            throw list.Error("every sampled parameter is declared fast, but a parameter is fast only beside slower ones. "
                + "Leave out those that make the model start again, or remove 'fast'.");
        }
        return names.IsEmpty || slow.IsEmpty ? null : new FastParameters(slow, share ?? model.FastCost ?? UsualCost);
    }

    public static string Note(FastParameters fast, Method method, ImmutableArray<string> sampled) =>
        $"Fast, at {fast.Cost:G3} of a whole call: {Wording.List(sampled.Where((_, i) => !fast.Slow.Contains(i)))}."
        + (method == Method.Recipe ? " The recipe's chains move all parameters at once; only 'method: auto' saves calls by this."
            : "");

    private static string Name(YamlValue item, LikelihoodSpec likelihood)
    {
        var name = item.Text("a list of names of sampled parameters");
        if (likelihood.Derived.Contains(name) || likelihood.Fixed.Any(each => each.Name == name))
            throw item.Error($"{Wording.Quote(name)} is not sampled, so it cannot be fast. Remove it from 'fast'.");
        return likelihood.Sampled.Contains(name)
            ? name
            : throw item.Error(
                $"'fast' names {Wording.Quote(name)}, which is no parameter. {Wording.Suggest(name, likelihood.Sampled)}");
    }
}
