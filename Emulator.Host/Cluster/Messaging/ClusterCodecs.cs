using Emulator.Host.Serialization;
using Emulator.Host.Sweeps.Tasks;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Serialization;

namespace Emulator.Host.Cluster.Messaging;

/// <summary>The registered message types, and their binary form.</summary>
internal static class ClusterCodecs
{
    private static readonly Codecs Codecs = HostCodecs.Create();

    /// <summary>The messages that Akka carries. The first two must keep their indices in every version.</summary>
    private static UnionCodec<ClusterMessage> Messages { get; } =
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

    /// <summary>The messages that are split into chunks.</summary>
    public static UnionCodec<object> Payloads { get; } =
        new(
            Codecs,
            [
                typeof(BatchFor),
                typeof(RegionPlan),
                typeof(Advance),
                typeof(UpdateLinks),
                typeof(Halt),
                typeof(StopAt),
                typeof(RegionPaused),
                typeof(CollectFinalState),
                typeof(RegionReady),
                typeof(HorizonReport),
                typeof(FinalStateReport),
                typeof(HandlerTimedOut),
                typeof(ProtocolAssembly),
                typeof(BundledFile),
                typeof(SweepTask),
                typeof(SweepTaskResult),
                typeof(TraceReport),
                typeof(TraceTaken),
                typeof(CommandPackage),
            ]
        );

    public static byte[] Encode(ClusterMessage message)
    {
        var writer = new WireWriter();
        Messages.Write(writer, message);
        byte[] bytes = writer.Written.ToArray();
        writer.Release();
        return bytes;
    }

    /// <exception cref="InvalidDataException">The bytes are no registered message.</exception>
    public static ClusterMessage Decode(byte[] bytes) => Messages.Read(new WireReader(bytes));

    /// <summary>Compiles the codecs that every run needs.</summary>
    public static void Prepare()
    {
        foreach (Type type in (Type[])[typeof(RegionPlan), typeof(Advance), typeof(BatchFor), typeof(HorizonReport)])
            Payloads.Prepare(type);
    }
}
