using System.Globalization;
using Plateau.Messages.Journal;

namespace Plateau.Formats.Output;

/// <summary>
/// One chain as GetDist reads it: weight, −ln posterior, sampled, derived, each in the fewest digits that read back exactly.
/// </summary>
internal sealed class ChainFile(string path, int width, FileMark? mark = null) : IDisposable
{
    private const int LongestNumber = 26;

    private readonly GrowingFile _file = new(path, mark?.Length ?? 0, mark?.Checksum ?? 0);
    private readonly double[] _row = mark is null ? new double[width] : [.. mark.OpenRow];
    private readonly byte[] _line = new byte[LongestNumber * (width + 1)];
    private long _weight = mark?.OpenWeight ?? 0;

    public void Add(ReadOnlySpan<double> row, long repeats)
    {
        if (!row.SequenceEqual(_row))
        {
            _file.Append(Line());
            row.CopyTo(_row);
            _weight = 0;
        }
        _weight += repeats;
    }

    public FileMark Flush()
    {
        _file.Flush(Line());
        return new FileMark(_file.Length, _file.Checksum, [.. _row], _weight);
    }

    public void Dispose() => _file.Dispose();

    private ReadOnlySpan<byte> Line()
    {
        if (_weight == 0)
            return [];
        _weight.TryFormat(_line, out var length, provider: CultureInfo.InvariantCulture);
        for (var i = 0; i < _row.Length; i++)
        {
            _line[length++] = (byte)' ';
            (i == 0 ? -_row[i] : _row[i])
                .TryFormat(_line.AsSpan(length), out var written, provider: CultureInfo.InvariantCulture);
            length += written;
        }
        _line[length++] = (byte)'\n';
        return _line.AsSpan(0, length);
    }
}
