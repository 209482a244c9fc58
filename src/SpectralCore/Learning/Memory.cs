using Plateau.SpectralCore.Chains;

namespace Plateau.SpectralCore.Learning;

/// <summary>How the audits have gone.</summary>
/// <param name="Mismatch">The latest.</param>
/// <param name="Discovery">The latest.</param>
/// <param name="Progress">A running mean of the share by which a round cuts the mismatch.</param>
internal readonly record struct Trend(double Mismatch, double Discovery, double Progress)
{
    public static Trend Unknown { get; } = new(1, 0, 0.3);

    public Trend After(double mismatch, double discovery)
    {
        var measured = mismatch is > 0 and < 1 && Mismatch is > 0 and < 1;
        return new Trend(mismatch, discovery, measured ? 0.7 * Progress + 0.3 * Math.Log(Mismatch / mismatch) : Progress);
    }
}

/// <summary>What the learning carries from stage to stage.</summary>
/// <param name="Samples">The latest calls, oldest first.</param>
/// <param name="Strays">Points not yet known to belong to a known peak.</param>
/// <param name="Calls">Those of all its stages so far.</param>
/// <param name="Restarts">The kept stages that were given up.</param>
/// <param name="Owed">The steps in all that the longest of them had taken.</param>
internal sealed record Memory(
    ImmutableArray<Sample> Samples, ImmutableArray<ChainPoint> Strays, int Rounds, long Calls, Trend Trend, int Restarts,
    long Owed)
{
    public const int MostSamples = 5000;

    public static Memory Empty { get; } = new([], [], 0, 0, Trend.Unknown, 0, 0);

    public Memory With(IEnumerable<Sample> fresh, long calls) => this with
    {
        // A chain's head is usually one of its trials too.
        Samples = [.. Samples.Concat(fresh).DistinctBy(sample => (sample.Height, sample.Position[0])).TakeLast(MostSamples)],
        Rounds = Rounds + 1,
        Calls = Calls + calls,
    };
}
