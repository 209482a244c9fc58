using CsCheck;
using Plateau.Formats.Campaigns;
using Plateau.Formats.Tests.Campaigns;
using Plateau.Messages;

namespace Plateau.Formats.Tests.Covariances;

public sealed class CovarianceTests : CampaignTest
{
    private const string Campaign = Gaussian + """
        params:
          a: [0, 1]
          b: {prior: [0, 1], renames: 100*beta}
          c: {prior: [0, 1], proposal: 0.5}
        covmat: first.covmat
        """;

    [Theory]
    [InlineData("# a b\n4 1\n1 9\n")]
    [InlineData("#       100*beta,     extra,      a\n 9.0e+00\t 0\t 1.0e+00\t\n 0\t 0\t 0\t\n 1.0e+00\t 0\t 4.0e+00\t\n")]
    [InlineData("\uFEFFFirst guess;\r\n;\r\na;b\r\n4,0;1,0D0\r\n1;9\r\n")]
    [InlineData("# a b\n4 1.000001\n0.999999 9\n")]
    public void Names_are_matched_and_the_rest_is_guessed(string covmat)
    {
        var file = ReadWith(covmat);
        Assert.Equal([4, 1, 0, 1, 9, 0, 0, 0, 0.25], file.Campaign.Problem.Covariance.ToRowMajorArray(),
            (x, y) => Math.Abs(x - y) < 1e-15);
        Assert.Matches("matched 2 of 3 parameters: a, b.* guessed for c", Assert.Single(file.Notes));
    }

    [Fact]
    public void Scales_far_apart_with_a_high_correlation_are_positive_definite() =>
        Gen.Select(Gen.Int[-12, 3], Gen.Int[-12, 3], Gen.OneOf(0.9999, -0.9999, 1.0001)).ForAll(100, sample =>
        {
            var (x, y, correlation) = (Math.Pow(10, sample.Item1), Math.Pow(10, sample.Item2), sample.Item3);
            var covmat = $"# b a\n{y * y} {x * y * correlation}\n{x * y * correlation} {x * x}\n";
            if (correlation < 1)
                Assert.Equal(x * y * correlation, ReadWith(covmat).Campaign.Problem.Covariance[0, 1]);
            else
                Assert.Contains("not positive definite", Assert.Throws<BadInputException>(() => ReadWith(covmat)).Message);
        });

    [Theory]
    [InlineData("# x y\n1 0\n0 1\n", 1, "none of its names (x, y)")]
    [InlineData("# a a\n1 0\n0 1\n", 1, "twice")]
    [InlineData("1 0\n0 1\n", 1, "names the 2 columns")]
    [InlineData("# a b\n1 0\n", 2, "2 by 2")]
    [InlineData("# a b\n1 0\n0 0\n", 3, "variance of 'b' is 0")]
    [InlineData("# a b\n1 0\n0.5 1\n", 2, "0.5 on line 3")]
    [InlineData("# a b\n1 nan\nnan 1\n", 2, "NaN")]
    public void A_mistake_is_named_with_its_line(string covmat, int line, string words)
    {
        Scratch.Write("first.covmat", covmat);
        AssertRefused(Campaign, $"first.covmat:{line}", words);
    }

    [Fact]
    public void A_damaged_file_is_refused_or_gives_a_covariance() =>
        Seeded.Damaged("# a b c\n4 1 0.5\n1 9 -1e-1\n0.5 -1e-1 2\n", "", "\n", " ", ",", ";", "\"", "#", "-", "9", "e308", "inf")
            .ForAll(1000, covmat =>
        {
            var error = Record.Exception(() => ReadWith(covmat).Campaign.Problem.Covariance.Cholesky());
            Assert.True(error is null or BadInputException, error?.ToString());
        });

    private CampaignFile ReadWith(string covmat)
    {
        Scratch.Write("first.covmat", covmat);
        return Read(Campaign);
    }
}
