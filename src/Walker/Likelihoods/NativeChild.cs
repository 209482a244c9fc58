using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;
using Plateau.Messages.Campaigns;
using Plateau.Walker.Likelihoods.Processes;

namespace Plateau.Walker.Likelihoods;

/// <summary>Runs a function of a shared library in a second copy of the tool, where a crash harms nothing.</summary>
public static unsafe class NativeChild
{
    /// <summary>The first argument by which the tool knows to call <see cref="Serve"/> with the others.</summary>
    public const string Argument = "--host-native";

    private const int ManyDerived = 4096;

    /// <summary>Answers calls until the parent hangs up.</summary>
    /// <param name="arguments">The library, the symbol, the number of sampled values, and the derived names.</param>
    public static int Serve(string[] arguments)
    {
        using var requests = new FileStream(new SafeFileHandle(Libc.dup(0), ownsHandle: true), FileAccess.Read, bufferSize: 0);
        using var replies = new SafeFileHandle(Libc.dup(1), ownsHandle: true);
        using (var nothing = File.OpenHandle("/dev/null"))
            _ = Libc.dup2(nothing.Number(), 0);
        _ = Libc.dup2(2, 1);
        var error = Find(arguments[0], arguments[1], out var function);
        var greeting = error is null ? "{}" : $$"""{"key": "likelihood.native", "error": {{SpecExtensions.Quote(error)}}}""";
        Posix.Write(replies, Encoding.UTF8.GetBytes($"{FramedSession.Greeting}\n{greeting}\n\n"));
        if (error is null)
            Answer(requests, replies, function, int.Parse(arguments[2], provider: null), arguments[3..]);
        return 0;
    }

    internal static FramedSession Launch(LikelihoodSpec spec, HostOptions options)
    {
        var self = Environment.ProcessPath!;
        string[] tool = Path.GetFileName(self) == "dotnet"
            ? [self, Path.Combine(AppContext.BaseDirectory, "plateau.dll")]
            : [self];
        return new FramedSession(
            spec, options, spec.Key(),
            [.. tool, Argument, spec.ModelFile(), spec.Target[1], $"{spec.Sampled.Length}", .. spec.Derived], setup: []);
    }

    private static string? Find(string path, string symbol, out nint function)
    {
        function = 0;
        try
        {
            return NativeLibrary.TryGetExport(NativeLibrary.Load(path), symbol, out function)
                ? null
                : $"{Path.GetFileName(path)} exports no symbol {symbol}. In C++ declare it extern \"C\", and in Fortran bind(C).";
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            // The loader's own words are the last line, after the runtime's advice on debugging.
            return $"Cannot load the library: {error.Message.Trim().Split('\n')[^1]}. Build it with -shared -fPIC.";
        }
    }

    private static void Answer(Stream requests, SafeHandle replies, nint function, int dimension, string[] names)
    {
        var position = new double[dimension];
        // A header, ln L and the derived values, with room for a function that writes more of them than the campaign declares.
        var reply = new double[2 + names.Length + ManyDerived];
        var derived = reply.AsSpan(2, names.Length);
        var request = MemoryMarshal.AsBytes(position.AsSpan());
        while (requests.ReadAtLeast(request, request.Length, throwOnEndOfStream: false) == request.Length)
        {
            DerivedValues.Unset(derived);
            fixed (double* x = position, output = &reply[2])
                reply[1] = ((delegate* unmanaged<double*, int, double*, double>)function)(x, dimension, output);
            _ = Libc.fflush(0);
            if (DerivedValues.FirstUnset(reply[1], derived) is { } missing)
            {
                var text = DerivedValues.Complaint(names[missing], missing);
                Send(replies, Reply.Broken, [.. new byte[FramedSession.HeaderBytes], .. Encoding.UTF8.GetBytes(text)]);
            }
            else
            {
                Send(replies, Reply.Values, MemoryMarshal.AsBytes(reply.AsSpan(0, 2 + names.Length)));
            }
        }
    }

    private static void Send(SafeHandle replies, Reply kind, Span<byte> frame)
    {
        var header = MemoryMarshal.Cast<byte, int>(frame);
        (header[0], header[1]) = ((int)kind, frame.Length - FramedSession.HeaderBytes);
        Posix.Write(replies, frame);
    }
}
