using System.Collections.Immutable;
using System.Text.Json;
using Emulator.Coordinator.Settings;
using Emulator.Host.Plugins;
using Emulator.Host.Serialization;
using Emulator.Host.Sweeps.Tasks;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Serialization;

namespace Emulator.Host.Cluster.Messaging;

/// <summary>The registered message types, and their binary form.</summary>
internal static class ClusterCodecs
{
    private static readonly Codecs Codecs = Create();

    /// <summary>The first two keep their places in every version.</summary>
    public static UnionCodec<ClusterMessage> Messages { get; } =
        new(
            Codecs,
            [
                typeof(JoinRequest),
                typeof(JoinReply),
                typeof(WorkerStatus),
                typeof(StatusAck),
                typeof(WorkerReleased),
                typeof(StartAttempt),
                typeof(Chunk),
                typeof(AttemptFailed),
                typeof(StartSweep),
            ]
        );

    /// <summary>What travels in parcels.</summary>
    public static UnionCodec<object> Payloads { get; } =
        new(
            Codecs,
            [
                typeof(BatchFor),
                typeof(RegionPlan),
                typeof(Advance),
                typeof(UpdateLinks),
                typeof(Halt),
                typeof(CollectFinalState),
                typeof(RegionReady),
                typeof(HorizonReport),
                typeof(FinalStateReport),
                typeof(HandlerTimedOut),
                typeof(ProtocolAssembly),
                typeof(BundledFile),
                typeof(SweepTask),
                typeof(SweepTaskResult),
            ]
        );

    private static Codecs Create()
    {
        var codecs = new Codecs();
        var frames = new FrameCodec(codecs);
        Codec<string> text = codecs.For<string>();
        codecs.Add<Frame>(frames.Write, frames.Read);
        codecs.Add<ImmutableArray<byte>>(
            (writer, bytes) =>
            {
                writer.WriteUnsigned((ulong)bytes.Length);
                writer.WriteBytes(bytes.AsSpan());
            },
            reader => ImmutableArray.Create(reader.ReadBytes(reader.ReadCount()))
        );
        codecs.Add<ProtocolSettings>(
            (writer, settings) =>
            {
                writer.WriteUnsigned(ProtocolLibrary.Of(settings.GetType())?.Id ?? 0);
                text.Write(writer, ProtocolCatalog.Describe(settings.GetType()).Name);
                text.Write(writer, JsonSerializer.Serialize(settings, settings.GetType()));
            },
            reader =>
            {
                Type type = ProtocolLibrary.ProtocolsOf(
                    reader.ReadUnsigned() is not 0 and var id ? ProtocolLibrary.WithId(id) : null
                )[text.Read(reader)];
                return (ProtocolSettings)JsonSerializer.Deserialize(text.Read(reader), type)!;
            }
        );
        return codecs;
    }
}
