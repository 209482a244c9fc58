namespace Plateau.Walker.Likelihoods;

/// <summary>One life of a model: from its loading to its crash, or its replacement.</summary>
internal interface ISession : IDisposable
{
    /// <exception cref="SessionLostException">The model died or hung while loading.</exception>
    void Load(TimeSpan? limit);

    /// <exception cref="SessionLostException">The model died or hung; this session is of no more use.</exception>
    double Call(ReadOnlySpan<double> position, Span<double> derived);

    /// <summary>The memory that ending this session would free.</summary>
    long ResidentBytes();

    /// <summary>Makes whatever the session is doing end soon. Unlike the other members, it is safe from any thread.</summary>
    void Abort();
}

internal enum Loss
{
    Crash,
    Timeout,

    /// <summary>SIGINT or SIGTERM, which a batch system sends to every process of a job. It says nothing of the point.</summary>
    Interruption,
}

/// <param name="message">What the likelihood did, to follow the words "The likelihood".</param>
internal sealed class SessionLostException(Loss loss, string message) : Exception(message)
{
    public Loss Loss { get; } = loss;

    public static SessionLostException After(TimeSpan limit) =>
        new(Loss.Timeout, $"gave no answer within {limit.TotalSeconds:G4} s");
}
