using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Plateau.Formats.Text;
using Plateau.Messages;

namespace Plateau.Formats.Chains;

/// <summary>
/// A NumPy array of (step), (step, parameter) or (step, walker, parameter), as one row for each walker at each step. The
/// libraries for this format load a whole array, which may not fit in memory.
/// </summary>
internal sealed partial class NpyReader : IRowReader
{
    private const int MaxHeaderBytes = 1 << 16;
    private const int MaxStepValues = 1 << 22;
    private const int ChunkValues = 1 << 19;

    private readonly string _path;
    private readonly FileStream _file;
    private readonly string _type;
    private readonly int _size;
    private readonly bool _fortranOrder;
    private readonly long _start;
    private readonly long _steps;
    private readonly byte[] _chunk;
    private readonly double[] _row;
    private long _chunkStart;
    private int _chunkSteps;
    private long _rows;

    /// <param name="file">Past its magic string. It is the reader's to close.</param>
    public NpyReader(string path, FileStream file)
    {
        (_path, _file) = (path, file);
        var header = ReadHeader();
        (_start, _type, _fortranOrder) = (file.Position, Type().Match(header).Groups[1].Value, FortranOrder().IsMatch(header));
        if (_type == "")
            throw Mistake("the array must hold plain 4- or 8-byte numbers, not records or objects. Save array.astype(float).");
        var sizes = Dimensions().Match(header).Groups[1].Captures;
        Shape = [.. sizes.Select(size => long.Parse(size.Value, CultureInfo.InvariantCulture))];
        if (Shape.Length is < 1 or > 3 || Shape.Skip(1).Aggregate(1.0, (values, size) => values * size) is 0 or > MaxStepValues)
        {
            throw Mistake($"the shape ({string.Join(", ", Shape)}) is not (step, walker, parameter) or (step, parameter). "
                + "Save get_chain().");
        }
        (_size, Walkers) = (_type[2] - '0', Shape.Length == 3 ? (int)Shape[1] : 1);
        _row = new double[Shape.Length > 1 ? Shape[^1] : 1];
        _steps = Math.Min(Shape[0], (file.Length - _start) / _size / StepValues);
        if (Cut && _fortranOrder)
            throw Mistake("the file ends before the array does. Save it again.");
        _chunk = new byte[Math.Clamp(ChunkValues / StepValues, 1, Math.Max(_steps, 1)) * StepValues * _size];
    }

    public ImmutableArray<long> Shape { get; }

    public int Walkers { get; }

    public int Width => _steps > 0 ? _row.Length : 0;

    public ReadOnlySpan<double> Row => _row;

    public long BytesRead => _start + _rows * _row.Length * _size;

    public bool Cut => _steps < Shape[0];

    private int StepValues => Walkers * _row.Length;

    public bool Read()
    {
        var (step, walker) = Math.DivRem(_rows, Walkers);
        if (step == _steps)
            return false;
        if (step == _chunkStart + _chunkSteps)
            Load(step);
        for (var i = 0; i < _row.Length; i++)
        {
            var at = _fortranOrder
                ? (i * Walkers + walker) * _chunkSteps + step - _chunkStart
                : ((step - _chunkStart) * Walkers + walker) * _row.Length + i;
            _row[i] = Value(_chunk.AsSpan((int)at * _size, _size));
        }
        _rows++;
        return true;
    }

    public BadInputException Error(string message) => Mistake($"at step {(_rows - 1) / Walkers}, {message}");

    public void Dispose() => _file.Dispose();

    private BadInputException Mistake(string message) => BadInputException.At(_path, null, message);

    private string ReadHeader()
    {
        var bytes = new BinaryReader(_file);
        var length = (bytes.ReadUInt16() & 0xFF) == 1 ? bytes.ReadUInt16() : bytes.ReadUInt32();
        var header = length <= MaxHeaderBytes
            ? new byte[length]
            : throw Mistake("the header is not NumPy's. Save the array again.");
        _file.ReadExactly(header);
        return Encoding.Latin1.GetString(header);
    }

    // In Fortran's order each walker's series of each parameter lies by itself.
    private void Load(long step)
    {
        (_chunkStart, _chunkSteps) = (step, (int)Math.Min(_chunk.Length / _size / StepValues, _steps - step));
        var (runs, length) = _fortranOrder ? (StepValues, _chunkSteps * _size) : (1, _chunkSteps * StepValues * _size);
        for (var run = 0; run < runs; run++)
        {
            _file.Position = _start + _size * (_fortranOrder ? run * _steps + step : step * StepValues);
            if (_file.ReadAtLeast(_chunk.AsSpan(run * length, length), length, throwOnEndOfStream: false) < length)
                throw Mistake("the file was rewritten while it was being read. Try again.");
        }
    }

    private double Value(Span<byte> bytes)
    {
        if (_type[0] == '>')
            bytes.Reverse();
        return (_type[1], _size) switch
        {
            ('f', 8) => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
            ('f', _) => BinaryPrimitives.ReadSingleLittleEndian(bytes),
            (_, 8) => BinaryPrimitives.ReadInt64LittleEndian(bytes),
            _ => (double)BinaryPrimitives.ReadInt32LittleEndian(bytes),
        };
    }

    [GeneratedRegex(@"'descr'\s*:\s*'([<>][fi][48])'")]
    private static partial Regex Type();

    [GeneratedRegex(@"'fortran_order'\s*:\s*True")]
    private static partial Regex FortranOrder();

    [GeneratedRegex(@"'shape'\s*:\s*\((?:\s*([0-9]{1,15})L?\s*(?:,|(?=\))))*\s*\)")]
    private static partial Regex Dimensions();
}
