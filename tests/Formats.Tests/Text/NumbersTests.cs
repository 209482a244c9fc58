using System.Globalization;
using CsCheck;
using Plateau.Formats.Campaigns;
using Plateau.Formats.Text;

namespace Plateau.Formats.Tests.Text;

public sealed class NumbersTests
{
    [Fact]
    public void Every_double_reads_back_exactly_as_C_or_Fortran_writes_it() =>
        Gen.Select(Gen.Long.Select(BitConverter.Int64BitsToDouble), Gen.OneOf("R", "E16", "e20"), Gen.OneOf('E', 'D', 'd'))
            .ForAll(3000, sample =>
            {
                var (value, format, letter) = sample;
                Assert.True(
                    Numbers.TryParse(value.ToString(format, CultureInfo.InvariantCulture).Replace('E', letter), out var read));
                Assert.Equal(value, read);
            });

    [Fact]
    public void The_quick_parser_takes_nothing_that_the_runtime_reads_otherwise() =>
        Gen.Char["0123456789..--+eE,x "].Array[0, 9].Select(letters => new string(letters)).ForAll(20_000, text =>
        {
            if (Numbers.TryParsePlain(text, out var quick))
                Assert.Equal(double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture), quick);
        });

    [Theory]
    [InlineData("1.0D-3", 1e-3)]
    [InlineData("-0.25-100", -0.25e-100)]
    [InlineData("\u22121.5", -1.5)]
    [InlineData("+.5", 0.5)]
    [InlineData("5.", 5.0)]
    [InlineData("-.inf", double.NegativeInfinity)]
    [InlineData("+inf", double.PositiveInfinity)]
    [InlineData("-nan", double.NaN)]
    [InlineData("1,5", null)]
    [InlineData("2024-100", null)]
    [InlineData("1e", null)]
    [InlineData("0x10", null)]
    [InlineData("*****", null)]
    public void Numbers_read_as_meant(string text, double? value) =>
        Assert.Equal(value, Numbers.TryParse(text, out var read) ? read : null);

    [Theory]
    [InlineData("12h", 43200.0)]
    [InlineData("1h30m", 5400.0)]
    [InlineData("2 days", 172800.0)]
    [InlineData("1.5m", 90.0)]
    [InlineData("1d12h", 129600.0)]
    [InlineData("2d3", null)]
    [InlineData("500ms", 0.5)]
    [InlineData("45", 45.0)]
    [InlineData("1-00:10:00", 87000.0)]
    [InlineData("1h30", null)]
    [InlineData("0s", null)]
    [InlineData("-1h", null)]
    [InlineData("1e30h", null)]
    [InlineData("", null)]
    public void Durations_read_as_meant(string text, double? seconds) =>
        Assert.Equal(seconds, Quantities.ParseDuration(text)?.TotalSeconds);

    [Theory]
    [InlineData("1e6", 1_000_000L)]
    [InlineData("2.5e3", 2500L)]
    [InlineData("1_000", 1000L)]
    [InlineData("9007199254740993", 9007199254740993L)]
    [InlineData("1.5", null)]
    [InlineData("1,000", null)]
    [InlineData("-1", null)]
    [InlineData("1e30", null)]
    public void Counts_read_as_meant(string text, long? count) => Assert.Equal(count, Quantities.ParseCount(text));
}
