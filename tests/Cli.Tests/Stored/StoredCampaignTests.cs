using Plateau.Cli.Tests.Running;
using Plateau.Messages.Journal;

namespace Plateau.Cli.Tests.Stored;

/// <summary>
/// Each folder here holds what a release left when a budget paused it: the campaign, its journal, and the first chain file.
/// They are never made again.
/// </summary>
public class StoredCampaignTests
{
    private static readonly string Root = Path.Combine(Outside.Repository, "tests", "Cli.Tests", "Stored");

    public static TheoryData<string> Folders => [.. Directory.GetDirectories(Root).Select(folder => Path.GetFileName(folder))];

    [Fact]
    public void The_current_format_has_a_stored_campaign() =>
        Assert.NotEmpty(Directory.GetDirectories(Root, $"format-{JournalFormat.Version}-*"));

    [Theory]
    [MemberData(nameof(Folders))]
    public void A_stored_campaign_opens_whole_and_goes_on_to_converge(string name)
    {
        using var bench = new Bench();
        var stored = Path.Combine(Root, name);
        File.Copy(Path.Combine(stored, "campaign.yaml"), bench.Campaign, overwrite: true);
        File.Copy(Path.Combine(stored, "journal.sqlite"), bench.Files.Write("out/journal.sqlite", ""), overwrite: true);
        var chain = File.ReadAllText(Path.Combine(stored, "chain_1.txt"));

        bench.Run("out").Expect(3);
        Assert.Equal(chain, bench.Read("out", "chain_1.txt"));

        bench.Run("out", "--max-calls", "1e6").Expect(0);
        // The last row's weight may have grown.
        Assert.StartsWith(chain[..chain.TrimEnd().LastIndexOf('\n')], bench.Read("out", "chain_1.txt"));
    }
}
