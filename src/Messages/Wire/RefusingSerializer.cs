using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace Plateau.Messages.Wire;

/// <summary>Takes the place and the id of one of Akka's serializers that would build whatever type a message names.</summary>
public sealed class RefusingSerializer(ExtendedActorSystem system, Config config) : SerializerWithStringManifest(system)
{
    public override int Identifier { get; } = config.GetInt("id");

    public override string Manifest(object o) => throw Refusal();

    public override byte[] ToBinary(object obj) => throw Refusal();

    public override object FromBinary(byte[] bytes, string manifest) => throw Refusal();

    private SerializationException Refusal() =>
        new($"Serializer {Identifier} is turned off: Plateau takes only its own schemas.");
}
