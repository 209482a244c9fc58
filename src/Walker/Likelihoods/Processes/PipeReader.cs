using System.Runtime.InteropServices;

namespace Plateau.Walker.Likelihoods.Processes;

/// <summary>Blocking, buffered reads from a child. Returned spans hold until the next read.</summary>
/// <param name="ended">A pipe that closes when the child has ended; a stray descendant may hold the other open for ever.</param>
internal sealed class PipeReader(SafeHandle pipe, SafeHandle ended)
{
    /// <summary>The most that one read returns. A longer line comes in pieces.</summary>
    public const int Capacity = 1 << 15;

    public const long Never = long.MaxValue;

    private readonly byte[] _buffer = new byte[Capacity];
    private int _start;
    private int _end;

    /// <summary>Whether the last read failed because its deadline passed, and not because the child has ended.</summary>
    public bool TimedOut { get; private set; }

    public static long Deadline(TimeSpan? limit) =>
        limit is { } time ? Environment.TickCount64 + (long)Math.Ceiling(time.TotalMilliseconds) : Never;

    public bool TryRead(int count, long deadline, out ReadOnlySpan<byte> bytes)
    {
        bytes = default;
        while (_end - _start < count)
        {
            if (!Fill(deadline))
                return false;
        }
        bytes = Take(count);
        return true;
    }

    public bool TryReadLine(long deadline, out ReadOnlySpan<byte> line)
    {
        int length;
        while ((length = _buffer.AsSpan(_start.._end).IndexOf((byte)'\n') + 1) == 0)
        {
            if (_end - _start < Capacity && Fill(deadline))
                continue;
            length = TimedOut ? 0 : _end - _start;
            break;
        }
        line = Take(length).TrimEnd("\r\n"u8);
        return length > 0;
    }

    private ReadOnlySpan<byte> Take(int count) => _buffer.AsSpan((_start += count) - count, count);

    private bool Fill(long deadline)
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end, TimedOut) = (0, _end - _start, false);
        Span<Libc.PollEntry> entries = [new(pipe.Number(), Libc.Readable), new(ended.Number(), Libc.Readable)];
        while (Libc.poll(entries, 2, MillisecondsUntil(deadline)) <= 0)
        {
            if (TimedOut = Environment.TickCount64 >= deadline)
                return false;
        }
        var count = entries[0].Happened == 0 ? 0 : (int)Libc.read(pipe, _buffer.AsSpan(_end), Capacity - _end);
        _end += Math.Max(count, 0);
        return count > 0;
    }

    private static int MillisecondsUntil(long deadline) =>
        deadline == Never ? -1 : (int)Math.Clamp(deadline - Environment.TickCount64, 0, int.MaxValue);
}
