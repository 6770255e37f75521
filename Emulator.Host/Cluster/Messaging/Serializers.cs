using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace Emulator.Host.Cluster.Messaging;

// cluster.conf names these serializers.

internal sealed class ClusterMessageSerializer(ExtendedActorSystem system) : Serializer(system)
{
    public override int Identifier => 7400;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) => ClusterCodecs.Encode((ClusterMessage)obj);

    public override object FromBinary(byte[] bytes, Type? type)
    {
        try
        {
            return ClusterCodecs.Decode(bytes);
        }
        catch (InvalidDataException exception)
        {
            // Akka drops only the message for this exception, but the whole connection for any other.
            throw new SerializationException(exception.Message, exception);
        }
    }
}

/// <summary>Replaces one of Akka's serializers under the same identifier, and refuses every message.</summary>
internal abstract class RefusingSerializer(ExtendedActorSystem system, int identifier) : Serializer(system)
{
    public override int Identifier => identifier;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) =>
        throw new SerializationException($"{obj.GetType().Name} is not a registered message.");

    public override object FromBinary(byte[] bytes, Type? type) =>
        throw new SerializationException("A peer sent a message of a type that is not registered.");
}

internal sealed class NoJsonSerializer : RefusingSerializer
{
    /// <summary>Akka passes its JSON settings to whichever serializer is named "json".</summary>
    public NoJsonSerializer(ExtendedActorSystem system, Config _)
        : base(system, identifier: 1) { }
}

internal sealed class NoDeploymentSerializer(ExtendedActorSystem system) : RefusingSerializer(system, identifier: 3);
