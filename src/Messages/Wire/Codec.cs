using System.Runtime.Serialization;
using Google.Protobuf;
using Plateau.Messages.Cluster;
using Plateau.Messages.Journal;
using Plateau.Messages.Schemas;
using Plateau.Messages.Work;

namespace Plateau.Messages.Wire;

/// <summary>
/// Every message's manifest and bytes. A manifest is a word from this fixed list, never a type's name, and is stored in
/// journals, so it never changes.
/// </summary>
public static class Codec
{
    private static readonly Entry[] Entries =
    [
        Of<CampaignOpened>("opened", m => m.Pack(), bytes => PbCampaignOpened.Parser.ParseFrom(bytes).Unpack()),
        Of<SegmentKept>("kept", m => m.Pack(), bytes => PbSegmentKept.Parser.ParseFrom(bytes).Unpack()),
        Of<CheckMade>("checked", m => m.Pack(), bytes => PbCheckMade.Parser.ParseFrom(bytes).Unpack()),
        Of<StageBegan>("stage", m => m.Pack(), bytes => PbStageBegan.Parser.ParseFrom(bytes).Unpack()),
        Of<StageResumed>("resumed", m => m.Pack(), bytes => PbStageResumed.Parser.ParseFrom(bytes).Unpack()),
        Of<VerdictGiven>("verdict", m => m.Pack(), bytes => PbVerdictGiven.Parser.ParseFrom(bytes).Unpack()),
        Of<Snapshot>("snapshot", m => m.Pack(), bytes => PbSnapshot.Parser.ParseFrom(bytes).Unpack()),
        Of<Hello>("hello", m => m.Pack(), bytes => PbHello.Parser.ParseFrom(bytes).Unpack()),
        Of<Welcome>("welcome", m => m.Pack(), bytes => PbWelcome.Parser.ParseFrom(bytes).Unpack()),
        Of<SegmentOrder>("segment-order", m => m.Pack(), bytes => PbSegmentOrder.Parser.ParseFrom(bytes).Unpack()),
        Of<PointOrder>("point-order", m => m.Pack(), bytes => PbPointOrder.Parser.ParseFrom(bytes).Unpack()),
        Of<SegmentDone>("segment-done", m => m.Pack(), bytes => PbSegmentDone.Parser.ParseFrom(bytes).Unpack()),
        Of<PointDone>("point-done", m => m.Pack(), bytes => PbPointDone.Parser.ParseFrom(bytes).Unpack()),
        Of<Pulse>("pulse", m => new PbPulse { Orders = { m.Orders } }, bytes => new([.. PbPulse.Parser.ParseFrom(bytes).Orders])),
        Reason<Refusal>("refusal", m => m.Reason, text => new(text)),
        Reason<WalkerBroke>("broke", m => m.Reason, text => new(text)),
        Reason<Stop>("stop", m => m.Reason, text => new(text)),
        Empty<Ready>("ready"),
        Empty<Unchecked>("unchecked"),
        Empty<Echo>("echo"),
        Empty<Halt>("halt"),
        Empty<Leaving>("leaving"),
    ];

    private static readonly Dictionary<Type, Entry> ByType = Entries.ToDictionary(entry => entry.Type);
    private static readonly Dictionary<string, Entry> ByManifest = Entries.ToDictionary(entry => entry.Manifest);

    public static string Manifest(IMessage message) => ByType[message.GetType()].Manifest;

    public static byte[] Encode(IMessage message) => ByType[message.GetType()].Pack(message).ToByteArray();

    /// <summary>The bytes that it adds to an order.</summary>
    public static int SizeOf(SpectralCore.Proposals.Proposal proposal) => proposal.Pack().CalculateSize();

    public static IMessage Decode(string manifest, byte[] bytes) => ByManifest.TryGetValue(manifest, out var entry)
        ? entry.Unpack(bytes)
        : throw new SerializationException($"This release of Plateau knows no message '{manifest}'.");

    private static Entry Of<T>(string manifest, Func<T, Google.Protobuf.IMessage> pack, Func<byte[], T> unpack)
        where T : IMessage =>
        new(typeof(T), manifest, message => pack((T)message), bytes => unpack(bytes));

    private static Entry Reason<T>(string manifest, Func<T, string> text, Func<string, T> make) where T : IMessage =>
        Of(manifest, message => new PbReason { Text = text(message) }, bytes => make(PbReason.Parser.ParseFrom(bytes).Text));

    private static Entry Empty<T>(string manifest) where T : IMessage, new() => Of(manifest, _ => new PbEmpty(), _ => new T());

    private sealed record Entry(
        Type Type, string Manifest, Func<IMessage, Google.Protobuf.IMessage> Pack, Func<byte[], IMessage> Unpack);
}
