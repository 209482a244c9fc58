using Plateau.Paper.Experiments;
using Plateau.Paper.Simulation;

namespace Plateau.Paper;

/// <summary>A figure, and the name of its file without the extension.</summary>
public sealed record Figure(string Name, string Svg);

/// <summary>What one experiment found.</summary>
public sealed record Section(string Title, ImmutableArray<Comparison> Comparisons, ImmutableArray<Figure> Figures);

/// <summary>The experiments of Dunkley et al. (2005), sections 4 to 6, through Plateau's own sampler and fit.</summary>
public static class Reproduction
{
    private const int QuickEffort = 2;
    private const int FullEffort = 20;

    private static readonly Func<Bench, Section>[] Experiments =
    [
        TemplateFits.Run, FitScatter.Run, GrowingChain.Run, Thinning.Run, StepSizes.Run, MismatchedProposal.Run,
        CovarianceLengths.Run, Tails.Run, ScaleMixtures.Run, Crescents.Run, TwoPeaks.Run,
    ];

    /// <summary>The sections in the paper's order, each as soon as it is done. They depend on the arguments alone.</summary>
    public static IEnumerable<Section> Run(bool quick, ulong seed)
    {
        var running = Experiments
            .Select((experiment, index) => Task.Run(() => experiment(new Bench(seed, index, quick ? QuickEffort : FullEffort))))
            .ToArray();
        return running.Select(task => task.GetAwaiter().GetResult());
    }
}
