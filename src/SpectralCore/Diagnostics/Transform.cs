using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Plateau.SpectralCore.Diagnostics;

/// <summary>The unscaled discrete Fourier transform, of any length.</summary>
internal static class Transform
{
    public static Complex[] Forward(Complex[] values)
    {
        Fourier.Forward(values, FourierOptions.Matlab);
        return values;
    }
}
