using Plateau.Formats.Campaigns;
using Plateau.Messages;
using Plateau.Messages.Campaigns;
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

    /// <summary>
    /// A Cobaya model knows its parameters by name, so it can go on in a stored campaign's columns. Null for any other, and if
    /// the columns are not what differs.
    /// </summary>
    public static CampaignFile? InColumns(CampaignFile file, RunOptions options, IReadOnlyList<string> stored) =>
        file.Campaign.Likelihood is { Kind: LikelihoodKind.Cobaya } spec
        && !stored.SequenceEqual([.. spec.Sampled, .. spec.Derived]) && file.Model.InColumns(stored) is { } arranged
            ? CampaignReader.Read(options.Campaign, options.Overrides, _ => arranged)
            : null;
}
