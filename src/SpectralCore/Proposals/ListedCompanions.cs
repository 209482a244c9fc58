using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Proposals;

/// <summary>Given points that share their slow values with those of a chain's <see cref="ListedPoints"/>.</summary>
/// <param name="Points">For each step, end to end.</param>
internal sealed record ListedCompanions(ImmutableArray<ImmutableArray<double>> Points) : IEnsemble
{
    public IEnumerable<double[]> Companions(ReadOnlySpan<double> first, long step, ref RandomStream random) =>
        Points[(int)step].Chunk(first.Length);

    public Choice Choose(Member[] members, RandomStream random) =>
        new(members.Index().MaxBy(each => each.Item.LogPosterior).Index, 0, new double[members.Length]);
}
