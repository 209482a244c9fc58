using Akka.Actor;
using Akka.Serialization;

namespace Plateau.Messages.Wire;

/// <summary>Gives Akka the <see cref="Codec"/>.</summary>
public sealed class MessageSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>Stored with every event, so it never changes.</summary>
    public override int Identifier => 4056;

    public override string Manifest(object o) => Codec.Manifest((IMessage)o);

    public override byte[] ToBinary(object obj) => Codec.Encode((IMessage)obj);

    public override object FromBinary(byte[] bytes, string manifest) => Codec.Decode(manifest, bytes);
}
