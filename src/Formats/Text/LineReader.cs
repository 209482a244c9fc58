using Plateau.Messages;

namespace Plateau.Formats.Text;

/// <summary>Streams a file's lines without making a string of each. LF, CR LF and a lone CR all end a line.</summary>
internal sealed class LineReader : IDisposable
{
    public const int MaxLineLength = 1 << 22;

    private readonly FileStream _file;
    private readonly StreamReader _text;
    private char[] _buffer = new char[1 << 16];
    private int _start;
    private int _end;
    private bool _afterReturn;
    private bool _exhausted;

    public LineReader(string path)
    {
        Path = path;
        _file = TextFile.Open(path);
        _text = TextFile.Decode(path, _file);
    }

    public string Path { get; }

    /// <summary>The number of the last line read, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Whether the last line read ran into the end of the file, and so may be cut.</summary>
    public bool Unterminated { get; private set; }

    public long BytesRead => _file.Position;

    /// <summary>The line is valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<char> line)
    {
        int length;
        while ((length = NextLineLength()) < 0 && !_exhausted)
            Fill();
        line = _buffer.AsSpan(_start, length < 0 ? _end - _start : length);
        if (length < 0 && line.IsEmpty)
            return false;
        Unterminated = length < 0;
        _afterReturn = !Unterminated && _buffer[_start + length] == '\r';
        _start = Unterminated ? _end : _start + length + 1;
        Number++;
        // Files joined end to end keep their byte-order marks, and DOS ended a file with Ctrl-Z.
        line = line.TrimStart('\uFEFF').TrimEnd('\u001A');
        if (line.Contains('\0'))
            throw Error("this is not text: it holds zero bytes. Save it as plain text or CSV.");
        return true;
    }

    public BadInputException Error(string message) => BadInputException.At(Path, Number, message);

    public void Dispose() => _text.Dispose();

    private int NextLineLength()
    {
        if (_afterReturn && _start < _end)
        {
            _start += _buffer[_start] == '\n' ? 1 : 0;
            _afterReturn = false;
        }
        return _buffer.AsSpan(_start, _end - _start).IndexOfAny('\n', '\r');
    }

    private void Fill()
    {
        _buffer.AsSpan(_start, _end - _start).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        if (_end >= MaxLineLength)
        {
            throw BadInputException.At(
                Path, Number + 1, $"the line is past the limit of {MaxLineLength:N0} characters. Is this text?");
        }
        if (_end == _buffer.Length)
            Array.Resize(ref _buffer, 2 * _end);
        try
        {
            var count = _text.Read(_buffer.AsSpan(_end));
            (_end, _exhausted) = (_end + count, count == 0);
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw BadInputException.At(Path, Number + 1, $"the file cannot be read: {error.Message}");
        }
    }
}
