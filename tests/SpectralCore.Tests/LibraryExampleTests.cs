using System.Globalization;
using System.Text.RegularExpressions;

namespace Plateau.SpectralCore.Tests;

public class LibraryExampleTests
{
    [Fact]
    public void The_documented_example_finds_the_posterior()
    {
        var output = Child.Run(Path.Combine(AppContext.BaseDirectory, "Plateau.Library")).Expect(0).Output;

        // The prior on b weighs on a as a normal of variance 26 about zero. At r = 0.01 a mean is known to 0.1 of the width.
        var mean = double.Parse(Regex.Match(output, @"a = (\S+) .* passed: True").Groups[1].Value, CultureInfo.InvariantCulture);
        Assert.Equal(3 * 26 / 27.0, mean, 4 * 0.1);
        Assert.Contains(Read("examples/library/Program.cs"), Read("docs/library.md"));
    }

    private static string Read(string path) => File.ReadAllText(Path.Combine(Outside.Repository, path));
}
