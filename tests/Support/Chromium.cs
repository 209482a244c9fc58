namespace Plateau.Support;

public static class Chromium
{
    /// <summary>Headless, and unable to reach any other machine. It will not start as root with its sandbox on.</summary>
    public static IReadOnlyList<string> Flags { get; } =
    [
        "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
        "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--window-size=1100,900",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
        .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
    ];
}
