namespace Plateau.Support;

public static class Liveness
{
    /// <summary>On Linux, whether a process with this id exists and is more than a zombie.</summary>
    public static bool IsRunning(string id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return false;
        }
    }
}
