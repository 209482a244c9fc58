using System.Globalization;

namespace Plateau.Cli.Tests;

public sealed class ExampleTests : LikelihoodTest
{
    [SkippableTheory]
    [InlineData("campaign.yaml")]
    [InlineData("python.yaml")]
    public void Desi_gives_the_published_constraints(string file)
    {
        if (file == "python.yaml")
            Outside.Program("python3");
        Run(Example($"desi-bao/{file}")).Expect(0);
        AssertMoments("omega_m", 0.2975, 0.0086);
        AssertMoments("h_rd", 101.54, 0.73);
        Assert.False(Directory.Exists(Example("desi-bao/__pycache__")));
    }

    [SkippableTheory]
    [InlineData("gcc", "c", "line.c")]
    [InlineData("gfortran", "fortran", "line.f90")]
    public void A_native_library_fits_the_line(string compiler, string folder, string source)
    {
        Compile(compiler, Example($"{folder}/{source}"));
        AssertFitsTheLine(Copy($"{folder}/campaign.yaml"));
    }

    [Fact]
    public void A_dotnet_class_fits_the_line()
    {
        Directory.CreateDirectory(Scratch.PathOf("bin"));
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Line.dll"), Scratch.PathOf("bin/Line.dll"));
        AssertFitsTheLine(Copy("csharp/campaign.yaml"));
    }

    [SkippableFact]
    public void A_command_fits_the_line()
    {
        Outside.Program("python3");
        AssertFitsTheLine(Example("command/campaign.yaml"));
    }

    [SkippableFact]
    public void A_Cobaya_input_runs_as_it_is()
    {
        var path = $"{Path.GetDirectoryName(Outside.Python("cobaya"))}:{Environment.GetEnvironmentVariable("PATH")}";
        using var child = new Child(
            Child.Plateau, RunArguments(Example("cobaya/model.yaml")), new Dictionary<string, string> { ["PATH"] = path });
        child.Wait().Expect(0);
        AssertMoments("x", 0.5, Math.Sqrt(0.5));
        AssertMoments("y", 0.5, Math.Sqrt(0.75));
        AssertMoments("total", 1, 1.5);
    }

    [SkippableFact]
    public void Calls_in_a_forbidden_region_are_counted_apart()
    {
        Outside.Program("python3");
        Run(Example("forbidden-region/campaign.yaml"), "--method", "recipe").Expect(0);
        var summary = Summary();
        Assert.InRange(summary.GetProperty("forbidden_calls").GetDouble() / summary.GetProperty("calls").GetDouble(), 0.1, 0.9);
        Assert.Equal(0, summary.GetProperty("failed_calls").GetInt64());
    }

    [SkippableFact]
    public void Plik_lite_gives_its_check_value()
    {
        Skip.If(Environment.GetEnvironmentVariable("PLIK_LITE") is null, "PLIK_LITE does not name the Planck data.");
        const string script = """
            import os, pathlib, sys, numpy
            sys.path.insert(0, sys.argv[1])
            from plik_lite import L_MAX, PlikLite
            folder = pathlib.Path(os.environ["PLIK_LITE"])
            l, *spectra = numpy.loadtxt(folder / "Dl_planck2015fit.dat").T
            print(PlikLite(folder).loglike([numpy.r_[0, 0, 2 * numpy.pi * d / l / (l + 1)][:L_MAX + 1] for d in spectra]))
            """;
        var output = Child.Run(Outside.Python("numpy"), "-B", "-c", script, Example("planck-class")).Expect(0).Output;
        Assert.Equal(-291.3348, double.Parse(output, CultureInfo.InvariantCulture), 1e-4);
    }

    private string Copy(string campaign) => Scratch.Write("campaign.yaml", File.ReadAllText(Example(campaign)));

    // Least squares gives these exactly.
    private void AssertFitsTheLine(string campaign)
    {
        Run(campaign).Expect(0);
        AssertMoments("slope", 1.97, 0.5 / Math.Sqrt(10));
        AssertMoments("intercept", 1.06, 0.5 * Math.Sqrt(0.6));
        var rows = File.ReadLines(Scratch.PathOf("out/chain_1.txt")).Where(line => !line.StartsWith('#'))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(double.Parse).ToArray());
        Assert.All(rows, row => Assert.Equal(row[4] / 2 + Math.Log(20 * 20), row[1], 1e-9));
    }
}
