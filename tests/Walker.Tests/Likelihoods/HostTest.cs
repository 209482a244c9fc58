using System.Collections.Concurrent;
using Plateau.Messages.Campaigns;
using Plateau.Walker.Likelihoods;

namespace Plateau.Walker.Tests.Likelihoods;

/// <summary>A scratch folder with a model of the parameters a and b in it, and its log.</summary>
public abstract class HostTest : IDisposable
{
    /// <summary>Doubles that a short decimal form, or single precision, would change.</summary>
    protected static readonly double[] Awkward =
        [0.1 + 0.2, -1 / 3.0, double.Epsilon, -2.2250738585072014E-308, double.MaxValue, 1e22];

    // The interpreter itself: a version manager's wrapper would take longer than the tests.
    private static readonly Lazy<string> Interpreter =
        new(() => Child.Run(Outside.Program("python3"), "-c", "import sys; print(sys.executable)").Output.Trim());

    protected Scratch Scratch { get; } = new();

    protected ConcurrentQueue<string> Log { get; } = new();

    protected HostOptions Options => new(Threads: 3, Log.Enqueue);

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    protected LikelihoodSpec Spec(LikelihoodKind kind, params ImmutableArray<string> target) =>
        new(kind, target, Scratch.Folder) { Sampled = ["a", "b"] };

    /// <summary>A spec for the function f of this source.</summary>
    protected LikelihoodSpec Python(string source)
    {
        Scratch.Write("model.py", source);
        return Spec(LikelihoodKind.Python, "model.py", "f") with { Interpreter = Interpreter.Value };
    }

    protected LikelihoodSpec Shell(string script) => Spec(LikelihoodKind.Command, "sh", "-c", script);

    protected LikelihoodHost Start(LikelihoodSpec spec) => LikelihoodHost.Start(spec, Options);

    protected double CallOnce(LikelihoodSpec spec, params double[] position)
    {
        using var host = Start(spec);
        return host.LogLikelihood(position, new double[spec.Derived.Length]);
    }

    protected void AssertRefused(LikelihoodSpec spec, string key, string words)
    {
        var error = Assert.Throws<LikelihoodStartException>(() => Start(spec));
        Assert.Equal(key, error.Key);
        Assert.Contains(words, error.Message);
    }
}
