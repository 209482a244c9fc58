namespace Plateau.Formats.Checking;

/// <summary>What a check tells the user beside its figures.</summary>
internal sealed class Remarks
{
    /// <summary>How the files were read.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>What could make the verdict mislead.</summary>
    public List<string> Warnings { get; } = [];
}
