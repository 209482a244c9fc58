using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Diagnostics;

namespace Plateau.SpectralCore.Methods;

/// <summary>The judge of kept chains, which can also say how they stand between its checks.</summary>
internal interface IKeptJudge : IJudge
{
    /// <summary>The convergence test as this judge applies it.</summary>
    Diagnosis Test(Problem problem, IReadOnlyList<ChainDigest> chains);

    /// <summary>The fewest steps, in total over the chains, with which they can pass.</summary>
    double FewestSteps(Problem problem);

    /// <summary>What the user should know of chains with this acceptance, if anything.</summary>
    string? Warning(double acceptance);
}
