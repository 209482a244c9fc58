using System.Net;
using System.Text;

namespace Plateau.Report.Live;

/// <summary>An HTTP response.</summary>
internal sealed record Answer(string ContentType, ReadOnlyMemory<byte> Body, HttpStatusCode Status = HttpStatusCode.OK)
{
    public static Answer Refusal(HttpStatusCode status, string why) =>
        new("text/plain; charset=utf-8", Encoding.UTF8.GetBytes(why + "\n"), status);

    public byte[] Head() => Encoding.ASCII.GetBytes(
        $"HTTP/1.1 {(int)Status} {Status}\r\nContent-Type: {ContentType}\r\nContent-Length: {Body.Length}\r\n" +
        "Allow: GET, HEAD\r\nCache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\nConnection: close\r\n\r\n");
}
