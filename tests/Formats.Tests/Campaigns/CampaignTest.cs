using Plateau.Formats.Campaigns;
using Plateau.Messages;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Priors;

namespace Plateau.Formats.Tests.Campaigns;

/// <summary>A scratch folder in which to read campaigns.</summary>
public abstract class CampaignTest : IDisposable
{
    protected const string Gaussian = "likelihood: {builtin: gaussian}\n";
    protected const string Minimal = Gaussian + "params: {x: [0, 1]}\n";

    protected Scratch Scratch { get; } = new();

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static CampaignFile ReadFile(string path, CampaignOverrides? overrides = null) =>
        CampaignReader.Read(path, overrides ?? new CampaignOverrides(), likelihood => likelihood.Kind == LikelihoodKind.Cobaya
            ? new ModelDescription([new("a", Distribution.Uniform(0, 4)), new("b", Distribution.Uniform(0, 4))], ["c"], [])
            : throw new InvalidOperationException("Only a Cobaya model is asked for its parameters."));

    protected CampaignFile Read(string yaml, CampaignOverrides? overrides = null) =>
        ReadFile(Scratch.Write("campaign.yaml", yaml), overrides);

    protected Parameter ReadParameter(string yaml) =>
        Read($"{Gaussian}params:\n  x: {yaml}").Campaign.Problem.Space.Parameters[0];

    protected void AssertRefused(string yaml, string place, string words)
    {
        var message = Assert.Throws<BadInputException>(() => Read(yaml)).Message;
        Assert.StartsWith(Scratch.PathOf(place) + ": ", message);
        Assert.Contains(words, message);
    }
}
