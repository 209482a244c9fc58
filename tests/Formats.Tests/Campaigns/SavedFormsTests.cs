using System.Text;
using CsCheck;
using Plateau.Messages;
using Plateau.SpectralCore.Priors;

namespace Plateau.Formats.Tests.Campaigns;

public sealed class SavedFormsTests : CampaignTest
{
    private const string Clean = """
        # Données
        likelihood:
          builtin: gaussian
          args: {a: [1, 2.5], b: 'x'}
        params:
          é: &shared
            prior: {dist: truncnorm, loc: 1, scale: 2, min: 0, max: .inf}
            ref: [1, 0.1]
          no: {<<: *shared, proposal: 1e-3, latex: \nu, renames: [n]}
          b: {prior: {dist: beta, a: 2, b: 3}, periodic: true}
          c: 0.06
          d:
        stop: {r: 0.01, tails: {sigma: 2}, max_time: 1h30m}
        """;

    [Fact]
    public void A_campaign_reads_the_same_however_it_was_saved()
    {
        var clean = Read(Clean).Campaign.Problem.Space.Parameters.ToArray();
        var encodings =
            Gen.OneOf<Encoding>(Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, new UnicodeEncoding(false, false));
        Gen.Select(encodings, Gen.OneOf("\n", "\r\n", "\r", " \n\t\n"), Gen.OneOf("  ", "\t", "\u00A0\u00A0")).ForAll(60, form =>
        {
            File.WriteAllText(Scratch.PathOf("é.yaml"), Clean.Replace("  ", form.Item3).Replace("\n", form.Item2), form.Item1);
            Assert.Equal(clean, ReadFile(Scratch.PathOf("é.yaml")).Campaign.Problem.Space.Parameters.ToArray());
        });
    }

    [Fact]
    public void A_legacy_code_page_is_refused_only_where_it_matters()
    {
        var path = Scratch.PathOf("latin.yaml");
        File.WriteAllText(path, "# Données\n" + Minimal, Encoding.Latin1);
        Assert.Equal(1, ReadFile(path).Campaign.Problem.Space.Dimension);

        File.WriteAllText(path, Clean, Encoding.Latin1);
        Assert.Matches(@"latin\.yaml:6: .*Save it as UTF-8", Assert.Throws<BadInputException>(() => ReadFile(path)).Message);
    }

    [Fact]
    public void Any_bounds_read_back_exactly() => Gen.Select(Gen.Double[-1e12, 1e12], Gen.Double[1e-3, 1e12]).ForAll(200, range =>
    {
        var (min, max) = (range.Item1, range.Item1 + range.Item2);
        Assert.Equal(Distribution.Uniform(min, max), ReadParameter($"{{prior: {{min: {min:R}, max: {max:e16}}}}}").Prior);
    });

    [Fact]
    public void A_damaged_campaign_is_read_or_refused_with_a_line() => Seeded.Damaged(
        Clean, "", "\n", " ", ":", ": ", ",", "[", "]", "{", "}", "'", "\"", "\\", "*", "&", "!", "|", "? ", "- ", "%", "\t", "~",
            "-", "0",
        "e300", "e-300", ".nan", "<<: ", "\n---\n", "\u0001").ForAll(3000, yaml =>
        {
            if (Record.Exception(() => Read(yaml)) is { } error)
                Assert.Matches(@"campaign\.yaml:\d+: ", Assert.IsType<BadInputException>(error).Message);
        });
}
