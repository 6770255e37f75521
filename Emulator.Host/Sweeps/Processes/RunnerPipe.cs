using System.Buffers.Binary;
using Emulator.Host.Serialization;
using Emulator.Host.Sweeps.Tasks;
using Emulator.Nodes.Serialization;

namespace Emulator.Host.Sweeps.Processes;

/// <summary>Length-prefixed messages between a runner process and its parent.</summary>
internal static class RunnerPipe
{
    private static readonly UnionCodec<object> Messages = new(
        HostCodecs.Create(),
        [typeof(SweepTask), typeof(SweepTaskResult)]
    );

    public static void Write(Stream stream, object message)
    {
        var writer = new WireWriter();
        Messages.Write(writer, message);
        byte[] framed = [0, 0, 0, 0, .. writer.Written];
        BinaryPrimitives.WriteInt32LittleEndian(framed, writer.Written.Length);
        stream.Write(framed);
        stream.Flush();
    }

    /// <exception cref="EndOfStreamException">The other process has gone.</exception>
    public static T Read<T>(Stream stream)
    {
        Span<byte> length = stackalloc byte[sizeof(int)];
        stream.ReadExactly(length);
        byte[] bytes = new byte[BinaryPrimitives.ReadInt32LittleEndian(length)];
        stream.ReadExactly(bytes);
        return (T)Messages.Read(new WireReader(bytes));
    }
}
