namespace Plateau.Walker.Likelihoods;

/// <summary>The likelihood cannot be used at any point, so the campaign cannot go on.</summary>
public abstract class LikelihoodException(string message) : Exception(message);

/// <summary>The likelihood could not be loaded.</summary>
/// <param name="key">The campaign's key that is at fault, such as <c>likelihood.python</c>.</param>
public sealed class LikelihoodStartException(string key, string message) : LikelihoodException(message)
{
    public string Key { get; } = key;
}

/// <summary>The likelihood loaded, but does not keep its contract.</summary>
public sealed class LikelihoodBrokenException(string message) : LikelihoodException(message);
