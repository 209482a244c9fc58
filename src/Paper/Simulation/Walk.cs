using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Proposals;
using Plateau.SpectralCore.Randomness;

namespace Plateau.Paper.Simulation;

/// <summary>One chain of Plateau's own sampler with a fixed Gaussian step.</summary>
internal sealed class Walk
{
    // Far beyond every target.
    private const double PriorBound = 1000;
    private const int SegmentSteps = 1024;

    private readonly Target _target;
    private readonly ChainRunner _runner;
    private ChainPoint _head;

    /// <param name="step">σ_T, in units of the target's widths.</param>
    public Walk(Target target, double step, StreamKey key)
    {
        var (space, random) = (target.Space(PriorBound), key.At(-1));
        var start = target.Centre.Select(centre => centre + target.Scatter * random.NextNormal()).ToArray();
        var covariance = Matrix<double>.Build.DenseOfDiagonalArray([.. target.Widths.Select(width => width * width)]);
        (_target, _head) = (target, new ChainPoint([space.LogPrior(start) + target.Density(start), .. start], target.Dimension));
        var plan = new ChainPlan(_head, new Proposal(GaussianWalk.Of(covariance, step)));
        _runner = new ChainRunner(new Metropolis(space, plan, key), _head, 0);
    }

    public delegate void Visitor(ReadOnlySpan<double> position, long repeats);

    /// <summary>Runs on, and shows each point with the steps spent there.</summary>
    public void Run(long steps, Visitor visit)
    {
        for (var end = _runner.Step + steps; _runner.Step < end;)
        {
            for (var cut = Math.Min(end, _runner.Step + SegmentSteps); _runner.Step < cut;)
                _runner.Advance(_target);
            var (segment, from) = (_runner.Cut(), 0);
            var position = _head.Position;
            for (var move = 0; move < segment.MovedAt.Length; from = segment.MovedAt[move++])
            {
                if (segment.MovedAt[move] > from)
                    visit(position, segment.MovedAt[move] - from);
                position = segment.Rows.AsSpan(move * _head.Row.Length + 1, _target.Dimension);
            }
            visit(position, segment.Steps - from);
            _head = segment.End(_head);
        }
    }

    /// <summary>The next steps, held whole or in at most <paramref name="capacity"/> blocks.</summary>
    public ChainDigest Digest(long steps, int capacity = 1 << 20)
    {
        var digest = new ChainDigest(_target.Dimension, capacity);
        Run(steps, digest.Add);
        return digest;
    }

    /// <summary>The first parameter over the next steps.</summary>
    public double[] Series(int steps)
    {
        var (series, at) = (new double[steps], 0);
        Run(steps, (position, repeats) =>
        {
            series.AsSpan(at, (int)repeats).Fill(position[0]);
            at += (int)repeats;
        });
        return series;
    }
}
