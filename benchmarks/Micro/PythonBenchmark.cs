using System.Runtime.InteropServices;
using Plateau.Messages.Campaigns;
using Plateau.Walker.Likelihoods;

namespace Plateau.Micro;

/// <summary>A call of a trivial Python likelihood against a round trip from C to a Python that only echoes.</summary>
internal static class PythonBenchmark
{
    private const int Calls = 200;

    private delegate int StartEcho(string?[] command);

    private delegate int RoundTrips(int count);

    public static bool Run(string scratch)
    {
        var library = NativeLibrary.Load(Race.Compile("gcc", "echo.c", scratch, "-shared", "-fPIC"));
        var start = Marshal.GetDelegateForFunctionPointer<StartEcho>(NativeLibrary.GetExport(library, "start"));
        var roundTrips = Marshal.GetDelegateForFunctionPointer<RoundTrips>(NativeLibrary.GetExport(library, "round_trips"));
        var spec = new LikelihoodSpec(
            LikelihoodKind.Python, ["trivial.py", "loglike"], AppContext.BaseDirectory)
        { Sampled = ["a", "b"] };
        using var host = LikelihoodHost.Start(spec, new HostOptions(1, Console.WriteLine));
        Check(start(["python3", Path.Combine(spec.Folder, spec.Target[0]), null]));
        return Race.Run(("Python call", Ours), ("bare round trip", () => Check(roundTrips(Calls))), Calls, limit: 2);

        void Ours()
        {
            for (var i = 0; i < Calls; i++)
                host.LogLikelihood([i, 1], []);
        }
    }

    private static void Check(int error)
    {
        if (error != 0)
            throw new IOException("The echoing Python failed.");
    }
}
