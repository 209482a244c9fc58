using System.Numerics;

namespace Plateau.SpectralCore.Diagnostics;

/// <summary>The mean of the chains' periodograms, scaled by the pooled variance: the units of P0 and of the template.</summary>
public sealed class Periodogram
{
    // Every mode j = 0 … n − 1, with none at j = 0: each chain is taken about its own mean.
    private readonly double[] _power;
    private readonly Transform _transform;

    internal Periodogram(PooledSeries series)
    {
        (Chains, _power, _transform) = (series.Chains, new double[series.Length], new Transform(series.Length));
        if (!series.Varies || series.Length < 2)
        {
            _power = [];
            return;
        }
        for (var chain = 0; chain < Chains; chain += 2)
            AddPair(series, chain);
    }

    /// <summary>The number of chains averaged.</summary>
    public int Chains { get; }

    /// <summary>P_j for j = 1 … N/2 − 1, at index j − 1. Empty for a column that is constant or not finite.</summary>
    public ReadOnlySpan<double> Power => _power.Length < 4 ? [] : _power.AsSpan(1, _power.Length / 2 - 1);

    /// <summary>The circular autocovariance of the blocks at each lag, times the block size.</summary>
    internal double[] Autocovariance() =>
        Array.ConvertAll(_transform.Forward(Array.ConvertAll(_power, p => (Complex)p)), sum => sum.Real / _power.Length);

    // One complex transform serves two real chains: their powers at j add up to the mean of its powers at j and −j.
    private void AddPair(PooledSeries series, int first)
    {
        var n = series.Length;
        var packed = new Complex[n];
        var (real, imaginary) = (series.Blocks[first], first + 1 < Chains ? series.Blocks[first + 1] : new double[n]);
        for (var i = 0; i < n; i++)
            packed[i] = new Complex(real[i], imaginary[i]);
        var modes = _transform.Forward(packed);
        var scale = series.BlockSize / (2.0 * n * Chains);
        for (var j = 1; j < n; j++)
            _power[j] += scale * (Norm(modes[j]) + Norm(modes[n - j]));
    }

    private static double Norm(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;
}
