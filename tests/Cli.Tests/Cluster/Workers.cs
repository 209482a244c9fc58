using Plateau.Cli.Tests.Running;

namespace Plateau.Cli.Tests.Cluster;

internal static class Workers
{
    public static Child Worker(this Bench bench, string folder, params string[] flags) =>
        bench.Plateau(["worker", "--ticket", bench.Files.PathOf($"{folder}/join.ticket"), .. flags]);

    public static Child Coordinator(this Bench bench, string folder, params string[] flags) =>
        bench.Start(folder, ["--walkers", "0", "--listen", "127.0.0.1:0", .. flags]);

    /// <summary>Waits until the process has said this.</summary>
    public static Child Says(this Child child, string words, int times = 1)
    {
        bool Said() => child.Error.Split(words).Length > times;
        Child.Until(() => Said() || child.HasExited, $"'{words}'");
        Assert.True(Said(), $"It ended without '{words}'.\n{child.Error}");
        return child;
    }
}
