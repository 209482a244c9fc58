using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Plateau.Messages.Campaigns;

namespace Plateau.Walker.Likelihoods.Processes;

/// <summary>Any program that reads a line of values and answers <c>logl VALUE [DERIVED…]</c>.</summary>
internal sealed partial class CommandSession(LikelihoodSpec spec, HostOptions options)
    : ProcessSession(spec, options, spec.Key(), [.. spec.Target])
{
    private const int LongestNumber = 25;
    private static readonly TimeSpan SuspectSilence = TimeSpan.FromSeconds(20);

    private readonly byte[] _request = new byte[LongestNumber * spec.Sampled.Length + 1];
    private bool _hasAnswered;

    public override void Load(TimeSpan? limit)
    {
    }

    public override double Call(ReadOnlySpan<double> position, Span<double> derived)
    {
        RefuseSpareAnswers(derived);
        Send(position);
        var deadline = PipeReader.Deadline(Spec.Timeout);
        var hint = _hasAnswered ? PipeReader.Never : PipeReader.Deadline(SuspectSilence);
        while (true)
        {
            if (Child.Output.TryReadLine(Math.Min(deadline, hint), out var line))
            {
                if (TryAnswer(line, derived, out var value))
                    return value;
                // A program that prints without end never lets a read time out.
                if (Environment.TickCount64 > deadline)
                    throw Overdue();
            }
            else if (Child.Output.TimedOut && hint < deadline)
            {
                Child.Log("No answer yet from the command. If it is not just slow: it must flush after each \"logl\" line."u8);
                hint = PipeReader.Never;
            }
            else
            {
                throw Child.Lost(Spec.Timeout);
            }
        }
    }

    private SessionLostException Overdue()
    {
        Child.Kill();
        return SessionLostException.After(Spec.Timeout!.Value);
    }

    // One answer too many would give every later point the value of the one before it.
    private void RefuseSpareAnswers(Span<double> derived)
    {
        for (var lines = 0; _hasAnswered && lines < 1000 && Child.Output.TryReadLine(0, out var line); lines++)
        {
            if (TryAnswer(line, derived, out _))
                throw new LikelihoodBrokenException("The command answered twice. Print one \"logl\" line for each line read.");
        }
    }

    private void Send(ReadOnlySpan<double> position)
    {
        var length = 0;
        foreach (var value in position)
        {
            value.TryFormat(_request.AsSpan(length), out var written, "R", CultureInfo.InvariantCulture);
            length += written;
            _request[length++] = (byte)' ';
        }
        _request[length - 1] = (byte)'\n';
        Child.Send(_request.AsSpan(0, length));
    }

    /// <summary>Reads an answer, or logs the line if it is none.</summary>
    private bool TryAnswer(ReadOnlySpan<byte> bytes, Span<double> derived, out double value)
    {
        var line = Encoding.UTF8.GetString(bytes);
        var words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        value = 0;
        if (words is not ["logl", var first, .. var rest]
            || (Parse(first) is null && rest.Length > 0 && rest.Length != derived.Length))
        {
            Child.Log(bytes);
            return false;
        }
        value = Parse(first) ?? throw Malformed(line);
        derived.Fill(double.NaN);
        if (double.IsFinite(value) && !derived.IsEmpty)
        {
            for (var i = 0; i < derived.Length; i++)
                derived[i] = (rest.Length == derived.Length ? Parse(rest[i]) : null) ?? throw Malformed(line);
        }
        return _hasAnswered = true;
    }

    private LikelihoodBrokenException Malformed(string line) => new(
        $"The command answered \"{line.Trim()}\". The form is \"{string.Join(' ', ["logl", "VALUE", .. Spec.Derived])}\".");

    private static double? Parse(string word) => Decimal(word) ?? word.ToLowerInvariant() switch
    {
        "inf" or "+inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        _ => Decimal(FortranExponent().Replace(word, "e")),
    };

    private static double? Decimal(string word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;

    // 1.5D-03, and 1.5-300 where the exponent has three digits.
    [GeneratedRegex(@"(?<=[\d.])(?:[dD]|(?=[+-]\d{3}$))")]
    private static partial Regex FortranExponent();
}
