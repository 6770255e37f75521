using System.Collections.Concurrent;
using Emulator.Host.Plugins.External;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Serialization;

namespace Emulator.Host.Serialization;

/// <summary>Encodes a command's frame, prefixed with that command's id and the kind's index.</summary>
internal sealed class CommandFrameCodec
{
    private readonly ConcurrentDictionary<FrameKind, (ulong Command, int Index)> _tags = new();

    public static Frame Read(WireReader reader)
    {
        LoadedCommand command = LoadedCommand.WithId(reader.ReadUnsigned());
        return command.Description.Frames[(int)reader.ReadUnsigned()].Codec.Read(reader);
    }

    public void Write(WireWriter writer, CommandFrame frame)
    {
        var (command, index) = _tags.GetOrAdd(frame.Kind, TagOf);
        writer.WriteUnsigned(command);
        writer.WriteUnsigned((ulong)index);
        frame.Kind.Codec.Write(writer, frame);
    }

    private static (ulong, int) TagOf(FrameKind kind) =>
        LoadedCommand
            .All.Select(command => (command.Id, Index: command.Description.Frames.IndexOf(kind)))
            .First(tag => tag.Index >= 0);
}
