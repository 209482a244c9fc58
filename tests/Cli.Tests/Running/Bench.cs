using System.Globalization;
using System.Text.Json.Nodes;

namespace Plateau.Cli.Tests.Running;

/// <summary>A campaign in a scratch folder, and the commands that a user would run on it.</summary>
internal sealed class Bench : IDisposable
{
    public const string TwoParameters = """
          a: {prior: {min: -10, max: 10}, ref: [1, 0.5], latex: '\alpha'}
          b: {prior: {dist: norm, loc: 0, scale: 50}, ref: [1, 0.5]}
        """;

    private readonly List<Child> _children = [];

    public Bench(string likelihood = "builtin: gaussian", string parameters = TwoParameters, string more = "") =>
        Campaign = Files.Write("campaign.yaml", $"likelihood:\n  {likelihood}\nparams:\n{parameters}\n{more}\n");

    public Scratch Files { get; } = new();

    public string Campaign { get; }

    /// <summary>The calls that a Python model has had, from all processes.</summary>
    public long Calls => File.Exists(Files.PathOf("tally")) ? new FileInfo(Files.PathOf("tally")).Length : 0;

    /// <summary>
    /// A Python model with this body, over the vector x. It counts its calls, and sleeps in each for as many seconds as a file
    /// named "sleep" says.
    /// </summary>
    public static Bench Python(
        string body = "return -(x[0] ** 2 + (x[1] - x[0]) ** 2) / 2", string parameters = TwoParameters, string more = "")
    {
        Outside.Program("python3");
        var bench = new Bench("python: model.py:loglike", parameters, more);
        bench.WriteModel(body);
        return bench;
    }

    public string WriteModel(string body, string name = "model.py") => Files.Write(name, $"""
        import math, os, time
        tally = os.open("tally", os.O_WRONLY | os.O_APPEND | os.O_CREAT)
        def loglike(x):
            os.write(tally, b".")
            if os.path.exists("sleep"):
                time.sleep(float(open("sleep").read() or 0))
            {body}

        """);

    public void Sleep(double seconds) => Files.Write("sleep", seconds.ToString(CultureInfo.InvariantCulture));

    public Child Start(string folder, params string[] flags) =>
        Plateau(["run", Campaign, "--out", Files.PathOf(folder), .. flags]);

    public Child Start(IReadOnlyDictionary<string, string> environment, string folder, params string[] flags) =>
        Plateau(["run", Campaign, "--out", Files.PathOf(folder), .. flags], environment);

    public Finished Run(string folder, params string[] flags) => Start(folder, flags).Wait();

    public Child Plateau(IEnumerable<string> arguments, IReadOnlyDictionary<string, string>? environment = null)
    {
        _children.Add(new Child(Child.Plateau, arguments, environment));
        return _children[^1];
    }

    public void AwaitCalls(long more, Child during)
    {
        var target = Calls + more;
        Child.Until(() => Calls >= target || during.HasExited, $"{more} more calls");
        Assert.False(during.HasExited, $"The run ended early.\n{during.Error}");
    }

    public string Read(string folder, string name) => File.ReadAllText(Path.Combine(Files.PathOf(folder), name));

    public JsonNode Summary(string folder) => JsonNode.Parse(Read(folder, "summary.json"))!;

    public string[] Chains(string folder) =>
        [.. Directory.GetFiles(Files.PathOf(folder), "chain_*.txt").Order().Select(File.ReadAllText)];

    public double[][][] Rows(string folder) =>
    [
        .. Chains(folder).Select(chain => chain.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(' ').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())
            .ToArray()),
    ];

    /// <summary>Every file's name, time and content.</summary>
    public string[] Fingerprint(string folder) =>
    [
        .. Directory.GetFiles(Files.PathOf(folder)).Order().Select(path =>
            $"{path} {File.GetLastWriteTimeUtc(path):O} "
            + Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(path)))),
    ];

    public void AssertSameResult(string expected, string actual)
    {
        Assert.NotEmpty(Chains(expected));
        Assert.Equal(Chains(expected), Chains(actual));
        Assert.Equal(Read(expected, "chain.covmat"), Read(actual, "chain.covmat"));
        Assert.Equal(Read(expected, "failures.txt"), Read(actual, "failures.txt"));
        Assert.Equal((long)Summary(expected)["calls"]!, (long)Summary(actual)["calls"]!);
    }

    public void Dispose()
    {
        _children.ForEach(child => child.Dispose());
        Files.Dispose();
    }
}
