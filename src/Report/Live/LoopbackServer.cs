using System.Net;
using System.Net.Sockets;
using System.Text;
using Plateau.Messages;

namespace Plateau.Report.Live;

/// <summary>
/// Answers GET and HEAD on 127.0.0.1, one request to a connection. Kestrel would need the ASP.NET runtime on every node, and
/// HttpListener ties host names to addresses, so it cannot serve both "localhost" and 127.0.0.1 on that one address.
/// </summary>
internal sealed class LoopbackServer : IDisposable
{
    // Browsers send every cookie that any other service on localhost has set.
    private const int LongestRequest = 64 * 1024;
    private const int MostConnections = 64;
    private static readonly TimeSpan RequestPatience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan AnswerPatience = TimeSpan.FromMinutes(2);

    private readonly Socket _listener = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private readonly CancellationTokenSource _closed = new();
    private readonly SemaphoreSlim _room = new(MostConnections);
    private readonly Func<string, Task<Answer>> _answer;

    /// <param name="answer">Answers a path.</param>
    public LoopbackServer(int port, Func<string, Task<Answer>> answer)
    {
        _answer = answer;
        try
        {
            _listener.Bind(new IPEndPoint(IPAddress.Loopback, port));
            _listener.Listen();
        }
        catch (Exception error) when (error is SocketException or ArgumentOutOfRangeException)
        {
            _listener.Dispose();
            var cause = error is SocketException ? error.Message : $"ports go up to {IPEndPoint.MaxPort}";
            throw new BadInputException(
                $"--dashboard {port}: cannot open this port ({cause}). Choose another, or 0 for any free one.");
        }
        Port = ((IPEndPoint)_listener.LocalEndPoint!).Port;
        _ = Task.Run(AcceptAsync);
    }

    public int Port { get; }

    public void Dispose()
    {
        _closed.Cancel();
        _listener.Dispose();
    }

    /// <summary>A web site can point its name at 127.0.0.1, but its requests still carry it. Tunnels change the port.</summary>
    private static bool IsLocal(string[] lines)
    {
        var host = Array.Find(lines, line => line.StartsWith("Host:", StringComparison.OrdinalIgnoreCase))?["Host:".Length..];
        return Uri.TryCreate($"http://{host?.Trim()}/", UriKind.Absolute, out var uri)
            && uri.Host is "localhost" or "127.0.0.1" or "[::1]";
    }

    /// <summary>The request line and headers; a single empty line if they never end.</summary>
    private static async Task<string[]> ReadAsync(Stream stream, CancellationToken cancel)
    {
        var buffer = new byte[LongestRequest];
        for (int length = 0, read = 1; read > 0 && length < buffer.Length;)
        {
            length += read = await stream.ReadAsync(buffer.AsMemory(length), cancel);
            if (buffer.AsSpan(0, length).IndexOf("\r\n\r\n"u8) is >= 0 and var end)
                return Encoding.Latin1.GetString(buffer, 0, end).Split("\r\n");
        }
        return [""];
    }

    private async Task AcceptAsync()
    {
        while (!_closed.IsCancellationRequested)
        {
            try
            {
                await _room.WaitAsync(_closed.Token);
                var socket = await _listener.AcceptAsync(_closed.Token);
                _ = Task.Run(() => ServeAsync(socket));
            }
            catch (Exception error) when (error is SocketException or OperationCanceledException or ObjectDisposedException)
            {
                // Closed, or out of file descriptors for now.
                _room.Release();
                await Task.Delay(TimeSpan.FromSeconds(1));
            }
        }
    }

    private async Task ServeAsync(Socket socket)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(_closed.Token);
        try
        {
            await using var stream = new NetworkStream(socket);
            patience.CancelAfter(RequestPatience);
            var lines = await ReadAsync(stream, patience.Token);
            patience.CancelAfter(AnswerPatience);
            var answer = await AnswerAsync(lines).WaitAsync(patience.Token);
            await stream.WriteAsync(answer.Head(), patience.Token);
            if (!lines[0].StartsWith("HEAD ", StringComparison.Ordinal))
                await stream.WriteAsync(answer.Body, patience.Token);
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            // The browser left or stalled, or the campaign ended: there is nobody to tell.
        }
        finally
        {
            socket.Dispose();
            _room.Release();
        }
    }

    private async Task<Answer> AnswerAsync(string[] lines)
    {
        if (lines[0].Split(' ') is not [var method, var target, "HTTP/1.0" or "HTTP/1.1"])
            return Answer.Refusal(HttpStatusCode.BadRequest, "This is not an HTTP request.");
        if (!IsLocal(lines))
            return Answer.Refusal(HttpStatusCode.Forbidden, "Open this page as localhost or 127.0.0.1, through a tunnel.");
        if (method is not ("GET" or "HEAD"))
            return Answer.Refusal(HttpStatusCode.MethodNotAllowed, "This page is read-only.");
        try
        {
            return await _answer(target.Split('?')[0]);
        }
        catch (Exception error)
        {
            return Answer.Refusal(HttpStatusCode.ServiceUnavailable, $"The campaign could not answer: {error.Message}");
        }
    }
}
