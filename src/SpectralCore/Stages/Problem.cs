using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Methods;

/// <summary>How a campaign finds its proposal.</summary>
public enum Method
{
    /// <summary>The covariance refinement of Dunkley et al. (2005), with a Gaussian random walk.</summary>
    Recipe = 0,

    /// <summary>A proposal learnt from all calls so far, with the recipe as its floor.</summary>
    Auto = 1,
}

/// <summary>Everything besides the likelihood that decides a campaign's chains.</summary>
/// <param name="Space">The parameters and their prior.</param>
/// <param name="Seed">Keys every random number.</param>
public sealed record Problem(ParameterSpace Space, ulong Seed)
{
    /// <summary>How the proposal is found.</summary>
    public Method Method { get; init; } = Method.Auto;

    /// <summary>The number of kept chains.</summary>
    public int Chains { get; init; } = 4;

    /// <summary>The chains of the multi-start search: by default 16, or none where every parameter has a reference.</summary>
    public int Starts { get; init; } = Require.NotNull(Space).Parameters.All(p => p.Reference is not null) ? 0 : 16;

    /// <summary>The first guess of the posterior's covariance.</summary>
    public Matrix<double> Covariance { get; init; } =
        Matrix<double>.Build.DenseOfDiagonalArray([.. Space.Parameters.Select(p => p.GuessWidth() * p.GuessWidth())]);

    /// <summary>When the chains count as converged.</summary>
    public StopRule Stop { get; init; } = new();

    internal void Check()
    {
        const string Argument = "problem";
        Require.That(Enum.IsDefined(Method), Argument, "Method must be Recipe or Auto.");
        Require.That(Chains >= 1, Argument, "Chains must be one or more.");
        Require.That(Starts >= 0, Argument, "Starts must be zero or more.");
        Require.That(
            Covariance?.RowCount == Space.Dimension && Covariance.ColumnCount == Space.Dimension, Argument,
            "Covariance must have a row and a column for each sampled parameter.");
        Require.That(
            Covariance.ForAll(double.IsFinite) && Covariance.Diagonal().All(variance => variance > 0), Argument,
            "Covariance must be finite, and each variance or proposal width above zero.");
        Require.NotNull(Stop, Argument).Check(Argument);
    }
}
