namespace Plateau.Walker.Likelihoods;

/// <summary>
/// What a node has seen of its model's loading. Its walkers share one, so that a walker's first load is judged as a restart is.
/// </summary>
internal sealed class LoadHistory(int walkers)
{
    private const int Slack = 10;
    private static readonly TimeSpan Allowance = TimeSpan.FromSeconds(30);

    // In ticks, and 0 until a load has ended well.
    private long _first;

    public bool HasLoaded => Interlocked.Read(ref _first) > 0;

    public void Loaded(TimeSpan took) => Interlocked.CompareExchange(ref _first, Math.Max(took.Ticks, 1), 0);

    /// <summary>
    /// When a load counts as hung. Loading may take far longer than a call, so only an earlier load can tell. That one ran alone,
    /// and now all the walkers may be waiting for one disk.
    /// </summary>
    public TimeSpan? Limit(TimeSpan? timeout) =>
        HasLoaded ? timeout + Allowance + Slack * walkers * TimeSpan.FromTicks(_first) : null;
}
