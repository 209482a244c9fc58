using System.Text;
using Plateau.Messages.Campaigns;

namespace Plateau.Formats.Output;

/// <summary>A copy of the chains under the prefix <c>cobaya/chain</c>, for Cobaya's own tools.</summary>
internal static class CobayaFiles
{
    public const string Folder = "cobaya";

    // The weight and −ln posterior.
    private const int Leading = 2;

    /// <summary>Whether the chains hold all that Cobaya's do. Those begun before journal format 3 lack the scores.</summary>
    public static bool CanWrite(Campaign campaign, CobayaOutput output) => Columns(campaign, output).All(column => column >= 0);

    public static void Write(string folder, Campaign campaign, CobayaOutput output)
    {
        var root = Path.Combine(Directory.CreateDirectory(Path.Combine(folder, Folder)).FullName, "chain");
        var columns = Columns(campaign, output);
        WholeFile.Write($"{root}.input.yaml", output.InputYaml);
        WholeFile.Write($"{root}.updated.yaml", output.UpdatedYaml);
        WholeFile.Write($"{root}.properties.ini", "burn_removed=T\n");
        for (var chain = 0; chain < campaign.Problem.Chains; chain++)
        {
            Copy(GrowingFiles.ChainPath(folder, chain), $"{root}.{chain + 1}.txt", ["weight", "minuslogpost", .. output.Columns],
                rows => rows.Select(row => row[..Leading].Concat(columns.Select(column => row[Leading + column]))));
        }
        var sampled = columns[..campaign.Problem.Space.Dimension];
        Copy(Path.Combine(folder, SideFiles.CovarianceName), $"{root}.covmat", output.Columns.Take(sampled.Length), rows =>
        {
            var matrix = rows.Skip(1).ToArray();
            return sampled.Select(i => sampled.Select(j => matrix[i][j]));
        });
    }

    // The input may have been put in another order since the campaign began.
    private static int[] Columns(Campaign campaign, CobayaOutput output)
    {
        var own = campaign.Likelihood.Sampled.AddRange(campaign.Likelihood.Derived);
        return [.. output.Columns.Select(name => own.IndexOf(name))];
    }

    private static void Copy(
        string from, string to, IEnumerable<string> header, Func<IEnumerable<string[]>, IEnumerable<IEnumerable<string>>> arrange)
    {
        if (!File.Exists(from) || new FileInfo(from).Length == 0)
        {
            File.Delete(to);
            return;
        }
        WholeFile.Write(to, file =>
        {
            using var writer = new StreamWriter(file, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
            writer.WriteLine($"# {string.Join(' ', header)}");
            foreach (var row in arrange(File.ReadLines(from).Select(line => line.Split(' '))))
                writer.WriteLine(string.Join(' ', row));
        });
    }
}
