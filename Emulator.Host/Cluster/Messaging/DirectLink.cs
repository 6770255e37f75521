using Akka.Actor;
using Emulator.Host.Cluster.Transport;
using Emulator.Nodes.Serialization;

namespace Emulator.Host.Cluster.Messaging;

/// <summary>Carries chunks from one worker to a neighbouring one, on a connection of their own.</summary>
internal sealed class DirectLink(Connection connection) : ICanTell, IDisposable
{
    /// <summary>Returns null for a message that is no chunk. The gap then shows as a stalled link.</summary>
    public static Chunk? Decode(DirectMessage message)
    {
        try
        {
            return ClusterCodecs.Messages.Read(new WireReader(message.Bytes)) as Chunk;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    public void Tell(object message, IActorRef sender)
    {
        var writer = new WireWriter();
        ClusterCodecs.Messages.Write(writer, (Chunk)message);
        connection.Write(writer.Written);
        writer.Release();
    }

    public void Dispose() => connection.Abort();
}
