namespace Plateau.Walker.Likelihoods;

/// <summary>Decides when a leaking model is to be replaced.</summary>
/// <param name="limit">If null, half the walker's share of the node, or twice the model's first size if more.</param>
internal sealed class MemoryWatch(long? limit, int threads)
{
    // A look costs as much as dozens of cheap calls.
    private const long MillisecondsBetweenLooks = 100;

    private long? _limit = limit;
    private long _nextLook;
    private bool _used;

    public void Called() => _used = true;

    public void Replaced() => _used = false;

    /// <summary>A notice if the session is past the limit, else null.</summary>
    public string? Excess(ISession session)
    {
        if (!_used || Environment.TickCount64 < _nextLook)
            return null;
        _nextLook = Environment.TickCount64 + MillisecondsBetweenLooks;
        var bytes = session.ResidentBytes();
        _limit ??= Math.Max(2 * bytes, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / Environment.ProcessorCount * threads / 2);
        return bytes > _limit
            ? $"Restarting the likelihood, which holds {bytes / 1e6:F0} MB; max_memory is {_limit / 1e6:F0} MB."
            : null;
    }
}
