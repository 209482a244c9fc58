using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Plateau.Formats.Output;

/// <summary>
/// A file that only grows, apart from a last line that may still change. It keeps a checksum, so that a resume can tell that what
/// was written is still there and need not be written again.
/// </summary>
internal sealed class GrowingFile : IDisposable
{
    private const int SpillBytes = 64 << 10;

    // Windows renames an open file only if it may also be deleted.
    private const FileShare Sharing = FileShare.ReadWrite | FileShare.Delete;

    private readonly SafeFileHandle _file;
    private readonly ArrayBufferWriter<byte> _pending = new();
    private bool _changed = true;

    /// <summary>
    /// Opens the file to go on after its first <paramref name="length"/> bytes. Nothing changes before a flush.
    /// </summary>
    public GrowingFile(string path, long length = 0, uint checksum = 0) =>
        (_file, Length, Checksum) = (File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, Sharing), length, checksum);

    /// <summary>The bytes written for good.</summary>
    public long Length { get; private set; }

    public uint Checksum { get; private set; }

    public bool IsEmpty => Length + _pending.WrittenCount == 0;

    public static bool Matches(string path, long length, uint checksum)
    {
        if (!File.Exists(path) || new FileInfo(path).Length < length)
            return false;
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0, FileOptions.SequentialScan);
        var (buffer, sum) = (new byte[SpillBytes], 0u);
        for (var left = length; left > 0; left -= buffer.Length)
        {
            var part = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            file.ReadExactly(part);
            sum = Crc(sum, part);
        }
        return sum == checksum;
    }

    public void Append(ReadOnlySpan<byte> line)
    {
        _pending.Write(line);
        _changed = true;
        if (_pending.WrittenCount >= SpillBytes)
            Spill();
    }

    /// <summary>Ends the file with a line that the next append will replace.</summary>
    public void Flush(ReadOnlySpan<byte> lastLine)
    {
        if (!_changed && lastLine.IsEmpty)
            return;
        Spill();
        RandomAccess.Write(_file, lastLine, Length);
        RandomAccess.SetLength(_file, Length + lastLine.Length);
        _changed = false;
    }

    public void Dispose() => _file.Dispose();

    private void Spill()
    {
        RandomAccess.Write(_file, _pending.WrittenSpan, Length);
        (Length, Checksum) = (Length + _pending.WrittenCount, Crc(Checksum, _pending.WrittenSpan));
        _pending.ResetWrittenCount();
    }

    private static uint Crc(uint sum, ReadOnlySpan<byte> bytes)
    {
        foreach (var word in MemoryMarshal.Cast<byte, ulong>(bytes))
            sum = BitOperations.Crc32C(sum, word);
        foreach (var rest in bytes[(bytes.Length & ~7)..])
            sum = BitOperations.Crc32C(sum, rest);
        return sum;
    }
}
