using System.Runtime.InteropServices;
using System.Text.Json;
using Plateau.SpectralCore.Chains;

namespace Plateau.Report.Tests;

public sealed class FileTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(30, 4, 8_000, 313)]
    [InlineData(256, 4, 1_024, 1)]
    [InlineData(30, 256, 256, 1)]
    public void The_file_stays_under_10_MB(int parameters, int chains, int rows, int repeats)
    {
        var result = Result.Of(Result.Normals(parameters), chains, rows, repeats: repeats).WithHistory();

        ReportPage.Write(_scratch.PathOf("report.html"), result.Summary, result.Chains);

        Assert.InRange(new FileInfo(_scratch.PathOf("report.html")).Length, 3_000_000, 10_000_000);
    }

    [Fact]
    public void Writing_replaces_the_file_in_one_step_and_leaves_nothing_else()
    {
        var result = Result.Of(Result.Normals(1));
        var path = _scratch.Write("report.html", "earlier");
        using var reader = new StreamReader(
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));

        ReportPage.Write(path, result.Summary, result.Chains);

        Assert.Equal("earlier", reader.ReadToEnd());
        Assert.EndsWith("</html>\n", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(_scratch.Folder));
    }

    [Theory]
    [InlineData(2459000.5, 1e-5)]
    [InlineData(0, 1e-46)]
    [InlineData(2e45, 1e43)]
    public void Samples_keep_their_spread_at_any_scale(double centre, double width)
    {
        var result = Result.Of([new("x", z => centre + width * z[0])], chains: 1);

        var column = Packed(result, result.Chains).GetProperty("columns")[0];

        var (origin, unit) = (column.GetProperty("origin").GetDouble(), column.GetProperty("unit").GetDouble());
        var values = MemoryMarshal.Cast<byte, float>(column.GetProperty("values").GetBytesFromBase64()).ToArray();
        Assert.Equal(
            result.Chains[0].Thinned(1), values.Select(value => origin + unit * value), (a, b) => Math.Abs(a - b) < 1e-4 * width);
    }

    [Fact]
    public void Unequal_chains_are_thinned_alike_so_that_each_step_weighs_the_same()
    {
        ChainDigest[] chains = [new(1, 16), new(1, 16), new(1, 16)];
        chains[0].Add([1], 64);
        chains[1].Add([2], 16);

        var packed = Packed(Result.Of(Result.Normals(1)), chains);

        Assert.Equal(4, packed.GetProperty("stride").GetInt32());
        Assert.Equal("[16,4]", packed.GetProperty("rows").GetRawText());
    }

    [Fact]
    public void The_binned_spectrum_is_that_of_the_chain()
    {
        const double Memory = 0.8;
        const int Rows = 8192;

        var spectrum = Spectrum.Of(Result.Of(Result.Normals(1), 4, Rows, Memory).Chains, 1);

        Assert.InRange(spectrum.Modes.Length, 50, 100);
        // A bin beyond mode 100 averages at least 40 exponential variates, so its logarithm is known to 0.16.
        foreach (var (mode, power) in spectrum.Modes.Zip(spectrum.Power).Where(bin => bin.First > 100))
        {
            var exact = (1 - Memory * Memory) / (1 + Memory * Memory - 2 * Memory * Math.Cos(2 * Math.PI * mode / Rows));
            Assert.Equal(0, Math.Log(power / exact), 4 * 0.16);
        }
    }

    private static JsonElement Packed(Result result, IReadOnlyList<ChainDigest> chains) =>
        JsonElement.Parse(PageData.Chains(result.Summary, chains, 100_000));
}
