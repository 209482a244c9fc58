using System.Diagnostics;
using Plateau.Cli.Terminal;

namespace Plateau.Cli.Running;

/// <summary>
/// What the likelihoods print. A model that prints on every call must neither drown the progress nor fill the disk, so standard
/// error gets the first lines and then a trickle, and the output folder's log gets all up to a size.
/// </summary>
internal sealed class ModelLog(Log log) : IDisposable
{
    public const string FileName = "likelihood.log";

    private const int FirstLines = 50;
    private const long MostBytes = 50 << 20;

    private readonly Lock _gate = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly List<string> _early = [];
    private string? _path;
    private StreamWriter? _file;
    private long _bytes;
    private long _shown;
    private bool _closed;

    private string Elsewhere => _path is null ? "" : $" All go to {_path}.";

    /// <summary>Keeps the lines in this file too, once there are any.</summary>
    public void KeepIn(string path)
    {
        lock (_gate)
        {
            (_path, _bytes) = (path, File.Exists(path) ? new FileInfo(path).Length : 0);
            _early.ForEach(Keep);
        }
    }

    public void Write(string line)
    {
        lock (_gate)
        {
            if (_shown < FirstLines + _clock.Elapsed.TotalMinutes)
            {
                log.Write($"likelihood: {line}");
                if (++_shown == FirstLines)
                    log.Write($"The likelihood prints a lot; one line a minute follows.{Elsewhere}");
            }
            if (_path is not null)
                Keep(line);
            else if (_early.Count < 20 * FirstLines)
                _early.Add(line);
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            Guard(() => _file?.Dispose());
            _closed = true;
        }
    }

    private void Keep(string line) => Guard(() =>
    {
        if (_bytes >= MostBytes)
            return;
        _file ??= new StreamWriter(_path!, append: true) { AutoFlush = true };
        _file.WriteLine(
            (_bytes += line.Length + 1) < MostBytes ? line : "[This log is full. Delete it to see later lines after a resume.]");
    });

    private void Guard(Action write)
    {
        try
        {
            if (!_closed)
                write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The journal or the chain files will report the disk, in a place where the run can end cleanly.
            _closed = true;
        }
    }
}
