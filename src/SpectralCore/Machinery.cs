namespace Plateau.SpectralCore;

/// <summary>Marks what is public but the sampler's own. Directory.Build.props lets this repository use it.</summary>
internal static class Machinery
{
    public const string Id = "PLATEAU001";

    public const string Message =
        "This is the sampler's own machinery, and is kept only for code that already uses it. "
        + "Use Sampler.Run(problem, likelihood), and the Chains and Digests of its result.";
}
