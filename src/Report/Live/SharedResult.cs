namespace Plateau.Report.Live;

/// <summary>A costly result that is made on demand, one at a time, and shared by all who ask until it is stale.</summary>
internal sealed class SharedResult<T>(Func<Task<T>> make, TimeSpan lifetime, TimeProvider clock)
{
    private readonly Lock _gate = new();
    private Task<T>? _latest;
    private long _finished;

    public Task<T> GetAsync()
    {
        lock (_gate)
        {
            if (_latest is null || (_latest.IsCompleted && clock.GetElapsedTime(_finished) >= lifetime))
                _latest = Task.Run(MakeAsync);
            return _latest;
        }
    }

    private async Task<T> MakeAsync()
    {
        try
        {
            return await make();
        }
        finally
        {
            _finished = clock.GetTimestamp();
        }
    }
}
