using Plateau.Messages.Campaigns;
using Plateau.SpectralCore;

namespace Plateau.Walker.Likelihoods;

/// <summary>
/// A restart reads the model's file again, and in a run of weeks the user may have edited it. This keeps two posteriors out of
/// one chain, and costs a call only if the file's date has changed.
/// </summary>
internal sealed class EditWatch(LikelihoodSpec spec)
{
    private readonly double[] _position = new double[spec.Sampled.Length];
    private double? _value;
    private (string File, DateTime Written)[] _dates = Dates(spec);

    public void Remember(ReadOnlySpan<double> position, double value)
    {
        if (!double.IsFinite(value))
            return;
        position.CopyTo(_position);
        _value = value;
    }

    public void Check(ISession restarted)
    {
        var dates = Dates(spec);
        if (_value is { } before && dates.Except(_dates).Select(each => each.File).FirstOrDefault() is { } edited)
        {
            var now = ValueNow(restarted);
            if (!(Math.Abs(now - before) <= spec.Tolerance))
            {
                throw new LikelihoodBrokenException(
                    $"{edited} was changed during the run: ln L was {before} and is now {now}. Put it back, and resume.");
            }
        }
        _dates = dates;
    }

    private double ValueNow(ISession session)
    {
        try
        {
            return session.Call(_position, new double[spec.Derived.Length]);
        }
        catch (PointFailedException)
        {
            return double.NaN;
        }
    }

    // A command's model may be any of its arguments.
    private static (string File, DateTime Written)[] Dates(LikelihoodSpec spec) =>
    [
        .. spec.Target.Select(name => Path.Combine(spec.Folder, name)).Where(File.Exists)
            .Select(file => (file, File.GetLastWriteTimeUtc(file))),
    ];
}
