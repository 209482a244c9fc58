using System.Net;

namespace Plateau.Walker.Likelihoods;

/// <summary>What a model needs to keep its files apart from other walkers': a name, and a folder that is its alone.</summary>
/// <param name="index">The walker's number on its node, from zero.</param>
internal sealed class WalkerPlace(int index)
{
    public string Id { get; } = $"{Dns.GetHostName()}-{Environment.ProcessId}-{index}";

    /// <summary>Null where no temporary folder can be made, since most models need none.</summary>
    public string? Scratch { get; } = MakeScratch();

    public IEnumerable<(string Name, string Value)> Variables =>
        new[] { ("PLATEAU_WALKER", Id), ("PLATEAU_WALKER_INDEX", $"{index}"), ("PLATEAU_SCRATCH", Scratch ?? "") };

    private static string? MakeScratch()
    {
        try
        {
            return Directory.CreateTempSubdirectory("plateau-walker-").FullName;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
