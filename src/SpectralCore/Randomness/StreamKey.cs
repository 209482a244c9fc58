namespace Plateau.SpectralCore.Randomness;

/// <summary>Names one chain's random numbers. Any step's stream can be had without running the steps before it.</summary>
/// <param name="Seed">The problem's seed.</param>
/// <param name="Stage">The index of the stage.</param>
/// <param name="Chain">The index of the chain in its stage.</param>
public readonly record struct StreamKey(ulong Seed, int Stage, int Chain)
{
    /// <summary>The stream of one step.</summary>
    public RandomStream At(long step)
    {
        var chain = RandomStream.Mix(RandomStream.Mix(Seed + RandomStream.Increment) ^ ((ulong)(uint)Stage << 32 | (uint)Chain));
        return new RandomStream(RandomStream.Mix(chain + (ulong)step * RandomStream.Increment) ^ chain);
    }
}
