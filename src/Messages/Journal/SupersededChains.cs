namespace Plateau.Messages.Journal;

/// <summary>Where chain files go that have been called converged and must make way for new ones.</summary>
public static class SupersededChains
{
    /// <summary>Within the output folder.</summary>
    public static string Folder(int stage) => $"superseded/stage-{stage}";

    public static string Note(int stage) => "The chains had to begin anew. The earlier ones, which may have been quoted as "
        + $"converged, were moved aside to {Folder(stage)}.";
}
