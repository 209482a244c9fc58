using Plateau.Formats.Text;
using Plateau.Messages;
using PureHDF;

namespace Plateau.Formats.Chains;

/// <summary>Finds the chains in an HDF5 file.</summary>
internal static class Hdf5Layouts
{
    public static Hdf5Chains Of(string path, IH5Group file)
    {
        var groups = file.Children().OfType<IH5Group>().ToList();
        if (groups.Find(group => group.Name == "posterior") is { } posterior && posterior.LinkExists("draw"))
            return OfArviz(path, posterior, groups.Find(group => group.Name == "sample_stats"));
        if (groups.Exists(group => group.Name == "sampler" && group.AttributeExists("n_live")))
            throw BadInputException.At(path, null, NoChain.FromSampler("nautilus"));
        var runs = groups.FindAll(group => group.AttributeExists("iteration") && group.LinkExists("chain"));
        // emcee's default name is that of the main run, and others beside it are usually burn-in.
        return (runs is [var only] ? only : runs.Find(run => run.Name == "mcmc")) is { } chosen
            ? OfEmcee(chosen, runs.Count)
            : throw BadInputException.At(path, null, runs.Count > 1
                ? $"there are several emcee runs here: {Wording.List(runs.Select(run => run.Name))}. "
                    + "Save one's get_chain() as .npy."
                : "this HDF5 file is neither emcee's backend nor ArviZ's InferenceData with a posterior group. "
                    + "Save the chain as one of those, as .npy or as CSV.");
    }

    // The arrays are made longer before a run, and hold zeros past its last iteration.
    private static Hdf5Chains OfEmcee(IH5Group run, int runs)
    {
        var (chain, logPosterior) = (new Hdf5Array(run.Dataset("chain"), true), new Hdf5Array(run.Dataset("log_prob"), true));
        var (shape, iteration) = (chain.Dataset.Space.Dimensions, run.Attribute("iteration"));
        var steps = Math.Min(iteration.Type.Size == 4 ? iteration.Read<int>() : iteration.Read<long>(), (long)shape[0]);
        var layout = new ChainLayout("emcee", [.. Enumerable.Range(1, chain.Width).Select(i => new Column($"p{i}", i))])
        {
            Walkers = (int)shape[1],
            LogPosterior = (1 + chain.Width, 1),
            Notes = runs > 1 ? [$"Of the {runs} runs in the file, the one named {run.Name} is read."] : [],
        };
        return new Hdf5Chains(layout, [chain, logPosterior], layout.Walkers, steps);
    }

    private static Hdf5Chains OfArviz(string path, IH5Group posterior, IH5Group? statistics)
    {
        var (chains, draws) = (posterior.Dataset("chain").Space.Dimensions[0], posterior.Dataset("draw").Space.Dimensions[0]);
        Hdf5Array? Array(IH5Dataset dataset) =>
            dataset.Type.Class is H5DataTypeClass.FloatingPoint or H5DataTypeClass.FixedPoint or H5DataTypeClass.Enumerated
            && dataset.Space.Dimensions is [var first, var second, ..] && !dataset.Space.Dimensions.Contains(0UL)
            && ((first, second) == (chains, draws) || (first, second) == (draws, chains))
                ? new Hdf5Array(dataset, StepsFirst: first != chains)
                : null;
        Hdf5Array? Statistic(string name) =>
            statistics?.LinkExists(name) == true && Array(statistics.Dataset(name)) is { Width: 1 } array ? array : null;

        if (statistics?.LinkExists("log_marginal_likelihood") == true)
            throw BadInputException.At(path, null, NoChain.FromSampler("sequential Monte Carlo"));
        var variables = posterior.Children().OfType<IH5Dataset>().Where(dataset => dataset.Space.Rank > 1).ToList();
        // Set aside, it would leave a verdict on only part of the posterior.
        if (variables.Find(dataset => dataset.Space.Dimensions is [var first, var second, _, ..] shape
            && shape.Contains(chains) && shape.Contains(draws) && (first, second) != (chains, draws)
            && (first, second) != (draws, chains)) is { } turned)
        {
            throw BadInputException.At(path, null, $"the first axes of {Wording.Quote(turned.Name)} are not its chains and "
                + "draws. Save the posterior after transpose(\"chain\", \"draw\", ...).");
        }
        List<Hdf5Array> arrays = [.. variables.Select(Array).OfType<Hdf5Array>()];
        ImmutableArray<Column> columns = [.. arrays.SelectMany(Names).Select((name, i) => new Column(name, 1 + i))];
        int? Add(Hdf5Array? array)
        {
            arrays.AddRange(array is null ? [] : [array]);
            return array is null ? null : arrays.Sum(each => each.Width);
        }

        // Its "chains" are then the walkers of one ensemble.
        var isEnsemble = posterior.AttributeExists("inference_library")
            && posterior.Attribute("inference_library").Read<string>().TrimEnd('\0') is "emcee" or "zeus";
        var layout = new ChainLayout("ArviZ", columns)
        {
            Bookkeeping = [.. variables.Where(dataset => Array(dataset) is null).Select(dataset => dataset.Name)],
            ChainId = isEnsemble ? null : 0,
            Walkers = isEnsemble ? (int)chains : 1,
            LogPosterior = Add(Statistic("lp")) is { } lp ? (lp, 1) : null,
            Divergent = Add(Statistic("diverging")),
        };
        return new Hdf5Chains(layout, [.. arrays], (int)Math.Max(chains, 1), chains > 0 ? (long)draws : 0);
    }

    private static IEnumerable<string> Names(Hdf5Array array) => array.Dataset.Space.Rank == 2
        ? [array.Dataset.Name]
        : array.Dataset.Space.Dimensions.Skip(2)
            .Aggregate<ulong, IEnumerable<string>>(
                [""], (indices, size) => indices.SelectMany(_ => Enumerable.Range(0, (int)size), (before, i) => $"{before}.{i}"))
            .Select(indices => array.Dataset.Name + indices);
}
