using Plateau.Formats.Campaigns;
using Plateau.Messages;
using Plateau.Walker.Likelihoods;

namespace Plateau.Cli.Running;

/// <summary>Reads a campaign file, asking a Cobaya model for its own parameters.</summary>
internal static class CampaignInput
{
    public static CampaignFile Read(string path, CampaignOverrides overrides, Action<string> log) =>
        CampaignReader.Read(path, overrides, spec =>
        {
            try
            {
                return CobayaModel.Describe(spec, new HostOptions(Environment.ProcessorCount, log));
            }
            catch (LikelihoodException error)
            {
                throw new BadInputException(error.Message);
            }
        });
}
