using System.Runtime.InteropServices;
using System.Text;
using MathNet.Numerics.Distributions;
using Plateau.Formats.Checking;
using Plateau.Formats.Summaries;
using Plateau.Messages;

namespace Plateau.Formats.Tests.Checking;

/// <summary>A scratch folder, and chains of known statistics to put in it.</summary>
public abstract class CheckTest : IDisposable
{
    protected Scratch Scratch { get; } = new();

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>A stationary autoregressive chain of unit variance, whose P0 is (1 + φ)/(1 − φ): 19 by default.</summary>
    protected static double[] Autoregressive(int steps, int seed, double coefficient = 0.9)
    {
        var chain = new double[steps];
        // System.Random gives related streams for neighbouring seeds.
        Normal.Samples(new MathNet.Numerics.Random.MersenneTwister(seed), chain, 0, 1);
        for (var i = 1; i < steps; i++)
            chain[i] = coefficient * chain[i - 1] + Math.Sqrt(1 - coefficient * coefficient) * chain[i];
        return chain;
    }

    protected static double[] Shifted(double[] chain, Func<double, double> shiftAtShare) =>
        [.. chain.Select((x, i) => x + shiftAtShare((double)i / chain.Length))];

    protected static string Lines(IEnumerable<double> chain, Func<double, int, string> line) =>
        string.Concat(chain.Select((x, i) => line(x, i) + "\n"));

    protected static Summary Check(string target, CheckOptions? options = null) =>
        ChainCheck.Run([target], options ?? new()).Summary;

    protected static string Refusal(string target, CheckOptions? options = null) =>
        Assert.Throws<BadInputException>(() => Check(target, options)).Message;

    /// <summary>Checks chains of one parameter x, with or without their ln posterior.</summary>
    protected Summary CheckChains(double[][] chains, bool logPosteriors = false, CheckOptions? options = null)
    {
        var files = chains.Select((chain, k) => Scratch.Write(
            $"run_{k + 1}.txt",
                (logPosteriors ? "x logpost\n" : "x\n") + Lines(chain, (x, _) => logPosteriors ? $"{x} {-x * x / 2}" : $"{x}")));
        return ChainCheck.Run([.. files], options ?? new()).Summary;
    }

    protected string WriteArray(string shape, double[] values)
    {
        var header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': {shape}, }}".PadRight(117) + "\n";
        var path = Scratch.PathOf("array.npy");
        File.WriteAllBytes(path,
            [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(header), .. MemoryMarshal.AsBytes(values.AsSpan())]);
        return path;
    }
}
