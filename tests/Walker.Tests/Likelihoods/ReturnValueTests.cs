using Plateau.Messages.Campaigns;
using Plateau.SpectralCore;
using Plateau.Walker.Likelihoods;

namespace Plateau.Walker.Tests.Likelihoods;

/// <summary>What a Python model may return.</summary>
public sealed class ReturnValueTests : HostTest
{
    private const double NaN = double.NaN;

    [SkippableFact]
    public void Whatever_is_plainly_a_number_is_taken()
    {
        string[] values =
        [
            "Decimal('1.5')", "Fraction(3, 2)", "[1.5]", "(1.5,)", "'1.5'", "1.5 + 0j", "np.float32(1.5)", "np.array(1.5)",
            "np.array([[1.5]])", "np.longdouble(1.5)", "np.ma.array([1.5])", "np.complex128(1.5)",
        ];
        using var host = Start(Returning(values));

        Assert.All(values.Index(), each => Assert.Equal(1.5, host.LogLikelihood([each.Index, 0], [])));
    }

    [SkippableFact]
    public void Derived_values_come_by_name_or_as_blobs_and_may_be_missing()
    {
        (string Value, double[] Derived)[] forms =
        [
            ("(-1, {'d': 2})", [2, NaN]), ("(-1, {'e': True, 'd': None})", [NaN, 1]), ("-1", [NaN, NaN]),
            ("(-1, None)", [NaN, NaN]), ("(-1, 2, 3)", [2, 3]), ("[-1, [2, None]]", [2, NaN]),
            ("(-1, np.array([2, 3]))", [2, 3]), ("np.array([-1, 2, 3])", [2, 3]),
            ("(-1, namedtuple('Blob', 'e d')(3, 2))", [2, 3]), ("(-1, np.ma.masked, np.bool_(1))", [NaN, 1]),
        ];
        using var host = Start(Returning(forms.Select(form => form.Value)) with { Derived = ["d", "e"] });
        var derived = new double[2];

        foreach (var (k, (_, expected)) in forms.Index())
        {
            Assert.Equal(-1, host.LogLikelihood([k, 0], derived));
            Assert.Equal(expected, derived);
        }
    }

    [SkippableTheory]
    [InlineData("np.array([1.0, 2, 3, 4])", "for ln L, which must be one real number")]
    [InlineData("{'logl': 1}", "for ln L, which must be one real number")]
    [InlineData("True", "for ln L, which must be one real number")]
    [InlineData("(1, 2, 3)", "has 2 values after ln L")]
    [InlineData("(1, 'text')", "for the derived parameter sigma8")]
    [InlineData("(1, {'sigma_8': 0.8})", "no value for the derived parameter sigma8")]
    [InlineData("1", "no value for the derived parameter sigma8")]
    public void A_value_of_the_wrong_form_ends_the_run(string value, string words) => Assert.Contains(
        words,
        Assert.Throws<LikelihoodBrokenException>(() => CallOnce(Returning([value]) with { Derived = ["sigma8"] }, 0, 0)).Message);

    [SkippableFact]
    public void None_or_an_imaginary_part_fails_the_point_and_zero_likelihood_needs_no_derived_value()
    {
        using var host = Start(Returning(["None", "1j", "-np.inf"]) with { Derived = ["sigma8"] });
        var derived = new double[1];

        Assert.Contains("None for ln L", Assert.Throws<PointFailedException>(() => host.LogLikelihood([0, 0], derived)).Message);
        Assert.Contains("1j for ln L", Assert.Throws<PointFailedException>(() => host.LogLikelihood([1, 0], derived)).Message);
        Assert.Equal(double.NegativeInfinity, host.LogLikelihood([2, 0], derived));
    }

    // The first parameter chooses among the values.
    private LikelihoodSpec Returning(IEnumerable<string> values)
    {
        var spec = Python($"""
            import numpy as np
            from collections import namedtuple
            from decimal import Decimal
            from fractions import Fraction
            def f(a, b): return [{string.Join(", ", values)}][int(a)]
            """);
        return spec with { Interpreter = Outside.Python("numpy") };
    }
}
