namespace Plateau.Messages;

/// <summary>Marks what crosses the network or enters the journal, and so has a Protobuf schema.</summary>
public interface IMessage;
