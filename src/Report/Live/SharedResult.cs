namespace Plateau.Report.Live;

/// <summary>A costly result that is made on demand, one at a time, and shared by all who ask until it is stale.</summary>
internal sealed class SharedResult<T>(Func<Task<T>> make, TimeSpan lifetime, TimeProvider clock)
{
    // However costly the result, making it takes at most about a tenth of one core.
    private const int RestPerWork = 10;

    private readonly Lock _gate = new();
    private Task<T>? _latest;
    private long _finished;
    private TimeSpan _rest;

    public Task<T> GetAsync()
    {
        lock (_gate)
        {
            if (_latest is null || (_latest.IsCompleted && clock.GetElapsedTime(_finished) >= _rest))
                _latest = Task.Run(MakeAsync);
            return _latest;
        }
    }

    private async Task<T> MakeAsync()
    {
        var began = clock.GetTimestamp();
        try
        {
            return await make();
        }
        finally
        {
            _finished = clock.GetTimestamp();
            _rest = lifetime + RestPerWork * clock.GetElapsedTime(began, _finished);
        }
    }
}
