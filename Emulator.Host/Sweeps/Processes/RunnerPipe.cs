using System.Buffers.Binary;
using Emulator.Host.Cluster.Messaging;
using Emulator.Nodes.Serialization;

namespace Emulator.Host.Sweeps.Processes;

/// <summary>Length-prefixed messages between a runner process and its parent.</summary>
internal static class RunnerPipe
{
    public static void Write(Stream stream, object message)
    {
        var writer = new WireWriter();
        ClusterCodecs.Payloads.Write(writer, message);
        byte[] whole = [0, 0, 0, 0, .. writer.Written];
        BinaryPrimitives.WriteInt32LittleEndian(whole, writer.Written.Length);
        stream.Write(whole);
        stream.Flush();
    }

    /// <exception cref="EndOfStreamException">The other process has gone.</exception>
    public static T Read<T>(Stream stream)
    {
        Span<byte> length = stackalloc byte[sizeof(int)];
        stream.ReadExactly(length);
        byte[] bytes = new byte[BinaryPrimitives.ReadInt32LittleEndian(length)];
        stream.ReadExactly(bytes);
        return (T)ClusterCodecs.Payloads.Read(new WireReader(bytes));
    }
}
