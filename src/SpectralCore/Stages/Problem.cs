using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Methods;

public enum Method
{
    /// <summary>The covariance refinement of Dunkley et al. (2005), with a Gaussian random walk.</summary>
    Recipe = 0,

    /// <summary>A proposal learnt from all calls so far, with the recipe as its floor.</summary>
    Auto = 1,
}

/// <summary>Everything besides the likelihood that decides a campaign's chains.</summary>
public sealed record Problem(ParameterSpace Space, ulong Seed)
{
    public Method Method { get; init; } = Method.Auto;

    public int Chains { get; init; } = 4;

    /// <summary>The chains of the multi-start search: by default 16, or none where every parameter has a reference.</summary>
    public int Starts { get; init; } = Space.Parameters.All(p => p.Reference is not null) ? 0 : 16;

    /// <summary>The first guess of the posterior's covariance.</summary>
    public Matrix<double> Covariance { get; init; } =
        Matrix<double>.Build.DenseOfDiagonalArray([.. Space.Parameters.Select(p => p.GuessWidth() * p.GuessWidth())]);

    public StopRule Stop { get; init; } = new();
}
