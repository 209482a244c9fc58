using System.Text;
using Plateau.Formats.Text;
using Plateau.Messages;

namespace Plateau.Formats.Chains;

/// <summary>Tells the binary formats by their first bytes.</summary>
internal static class BinaryFormats
{
    private const string Convert = "Save the chain with numpy.save(FILE, sampler.get_chain()), or as CSV.";

    /// <summary>Null if the file is none of them.</summary>
    public static IRowReader? TryOpen(string path)
    {
        var file = TextFile.Open(path);
        IRowReader? reader = null;
        try
        {
            var head = new byte[6];
            file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
            var magic = Encoding.Latin1.GetString(head);
            bool Is(string start) => magic.StartsWith(start, StringComparison.Ordinal);

            var refusal = Is("PK\u0003\u0004") ? $"zip and .npz files are not read. {Convert}"
                : Is("CDF\u0001") || Is("CDF\u0002") ? "this is netCDF 3. Save it with InferenceData.to_netcdf, as netCDF 4."
                : Is("PAR1") ? $"Parquet files are not read. {Convert}"
                : head is [0x80, >= 2 and <= 5, ..] ? $"this is a pickle, which only Python can read. {Convert}"
                : null;
            if (refusal is not null)
                throw BadInputException.At(path, null, refusal);
            if (Is("\u0093NUMPY"))
                return reader = new NpyReader(path, file);
            file.Position = 0;
            return reader = Is("\u0089HDF") ? new Hdf5Reader(path, file) : null;
        }
        catch (EndOfStreamException)
        {
            throw BadInputException.At(path, null, "the file ends within its header. Save it again.");
        }
        finally
        {
            if (reader is null)
                file.Dispose();
        }
    }
}
