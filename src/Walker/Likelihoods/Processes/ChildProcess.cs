using System.Runtime.InteropServices;
using System.Text;

namespace Plateau.Walker.Likelihoods.Processes;

/// <summary>A model's process: requests go to its input, answers come from its output, and its errors go to the log.</summary>
internal sealed class ChildProcess : IDisposable
{
    private const int LinesKept = 4;
    private const int SmallStack = 256 << 10;
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly Guard _guard;
    private readonly (SafeHandle Read, SafeHandle Write) _input = Posix.Pipe();
    private readonly (SafeHandle Read, SafeHandle Write) _output = Posix.Pipe();
    private readonly (SafeHandle Read, SafeHandle Write) _errors = Posix.Pipe();
    private readonly (SafeHandle Read, SafeHandle Write) _ended = Posix.Pipe();
    private readonly Queue<string> _lastWords = new();
    private readonly Action<string> _log;
    private readonly Thread _reaper;
    private readonly Thread _logger;
    private volatile int _status = -1;

    /// <param name="scratch">A folder to remove when the process ends.</param>
    /// <param name="environment">All of it, as NAME=VALUE.</param>
    public ChildProcess(string[] command, string folder, string? scratch, IEnumerable<string> environment, Action<string> log)
    {
        (_guard, _log) = (new Guard(scratch), log);
        Output = new PipeReader(_output.Read, _ended.Read);
        try
        {
            using (_input.Read)
            using (_output.Write)
            using (_errors.Write)
                Id = Posix.Spawn(command, folder, environment, [_input.Read, _output.Write, _errors.Write], _guard.Group);
        }
        catch
        {
            Release();
            throw;
        }
        _guard.Watch(Id);
        (_reaper, _logger) = (Begin(Reap), Begin(LogErrors));
    }

    public int Id { get; }

    public PipeReader Output { get; }

    /// <summary>A dead child is noticed by the read that follows.</summary>
    public void Send(ReadOnlySpan<byte> bytes) => Posix.Write(_input.Write, bytes);

    public void Log(ReadOnlySpan<byte> line) => _log(Encoding.UTF8.GetString(line));

    public void Kill() => _guard.EndAll(modelIsGone: _status >= 0);

    /// <summary>Ends the child after a failed read, and says what became of it.</summary>
    public SessionLostException Lost(TimeSpan? limit)
    {
        if (Output.TimedOut)
        {
            Kill();
            return SessionLostException.After(limit ?? TimeSpan.Zero);
        }
        var endedItself = Finish();
        lock (_lastWords)
        {
            var (loss, ending) = endedItself ? ExitStatus.Describe(_status) : (Loss.Crash, "closed its output");
            return new SessionLostException(loss, _lastWords.Count == 0 ? ending : $"{ending}: {string.Join(" | ", _lastWords)}");
        }
    }

    public void Dispose()
    {
        Finish();
        Release();
    }

    private bool Finish()
    {
        _input.Write.Dispose();
        var endedItself = _reaper.Join(Grace);
        Kill();
        // A process that waits on a dead file server cannot even be killed, and must not hold us.
        _reaper.Join(Grace);
        _ended.Write.Dispose();
        _logger.Join(Grace);
        return endedItself;
    }

    private void Release()
    {
        _guard.Dispose();
        foreach (var end in (SafeHandle[])[_input.Write, _output.Read, _errors.Read, _ended.Write, _ended.Read])
            end.Dispose();
    }

    private void Reap()
    {
        _status = Posix.Reap(Id);
        Kill();
        _ended.Write.Dispose();
    }

    private void LogErrors()
    {
        var reader = new PipeReader(_errors.Read, _ended.Read);
        try
        {
            while (reader.TryReadLine(PipeReader.Never, out var bytes))
            {
                var line = Encoding.UTF8.GetString(bytes);
                Remember(line.Trim());
                _log(line);
            }
        }
        catch (ObjectDisposedException)
        {
            // The log was too slow for the child's last lines.
        }
    }

    private void Remember(string line)
    {
        // The frames of our own scripts end a Python crash's traceback, and would crowd out the model's.
        if (line.Length == 0 || line.StartsWith("File \"<", StringComparison.Ordinal))
            return;
        lock (_lastWords)
        {
            _lastWords.Enqueue(line.Length > 200 ? $"{line[..200]}…" : line);
            if (_lastWords.Count > LinesKept)
                _lastWords.Dequeue();
        }
    }

    private static Thread Begin(ThreadStart work)
    {
        var thread = new Thread(work, SmallStack) { IsBackground = true, Name = "likelihood" };
        thread.Start();
        return thread;
    }
}
