using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using Plateau.Formats.Output;
using Plateau.Messages;

namespace Plateau.Cli.Network;

/// <summary><c>join.ticket</c>: where the coordinator is, and what lets a worker in.</summary>
/// <param name="Run">Differs for each start of the coordinator, so that workers notice a restart at the same address.</param>
/// <param name="Finished">The campaign has ended, for workers that missed its stop.</param>
/// <param name="Paused">It ended without a verdict, so another run is likely.</param>
internal sealed record Ticket(
    int Protocol, string Host, int Port, Guid Run, bool Finished, Credentials Credentials, bool Paused = false)
{
    public const string FileName = "join.ticket";

    private const int LargestFile = 1 << 20;

    /// <summary>Null while there is no such file, or it cannot be had just now.</summary>
    public static Ticket? Read(string path)
    {
        try
        {
            if (Directory.Exists(path) || new FileInfo(path).Length > LargestFile)
                throw new JsonException();
            // A copy that is on its way starts empty.
            if (File.ReadAllText(path) is not { Length: > 0 } text)
                return null;
            var ticket = JsonSerializer.Deserialize(text, TicketContext.Default.Ticket) ?? throw new JsonException();
            using var certificate = ticket.Credentials.LoadCertificate();
            return ticket.Port is > 0 and <= ushort.MaxValue && ticket.Credentials.Trusts(certificate)
                ? ticket
                : throw new JsonException();
        }
        catch (IOException)
        {
            return null;
        }
        catch (UnauthorizedAccessException)
        {
            throw BadInputException.At(path, null, "only the campaign's owner can read its ticket. Run the worker as that user.");
        }
        catch (Exception error) when (error is JsonException or CryptographicException or ArgumentException)
        {
            throw BadInputException.At(
                path, null, $"this is not a whole ticket. Name the {FileName} that 'plateau run --listen' wrote.");
        }
    }

    public void Write(string path) =>
        WholeFile.Write(path, JsonSerializer.Serialize(this, TicketContext.Default.Ticket) + '\n', secret: true);
}

[JsonSerializable(typeof(Ticket))]
[JsonSourceGenerationOptions(
    WriteIndented = true, PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
internal sealed partial class TicketContext : JsonSerializerContext;
