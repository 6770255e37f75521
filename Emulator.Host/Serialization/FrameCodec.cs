using System.Collections.Concurrent;
using Emulator.Host.Plugins;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Serialization;

namespace Emulator.Host.Serialization;

/// <summary>Encodes a frame, prefixed with the id of the library that defines it. Built-in frames have id 0.</summary>
internal sealed class FrameCodec(Codecs codecs)
{
    /// <summary>Stands in place of a library's id, which is always odd.</summary>
    public const ulong CommandTag = 2;

    private readonly CommandFrameCodec _commands = new();
    private readonly UnionCodec<Frame> _builtIn = new(
        codecs,
        [
            .. typeof(Frame)
                .Assembly.GetTypes()
                .Where(type => type.IsSubclassOf(typeof(Frame)) && !type.IsAbstract && type != typeof(CommandFrame))
                .OrderBy(type => type.FullName, StringComparer.Ordinal),
        ]
    );

    private readonly ConcurrentDictionary<Type, ulong> _libraryOf = new();
    private readonly ConcurrentDictionary<ulong, UnionCodec<Frame>> _users = new();

    public void Write(WireWriter writer, Frame frame)
    {
        if (frame is CommandFrame given)
        {
            writer.WriteUnsigned(CommandTag);
            _commands.Write(writer, given);
            return;
        }

        ulong library = _libraryOf.GetOrAdd(frame.GetType(), static type => ProtocolLibrary.Of(type)?.Id ?? 0);
        writer.WriteUnsigned(library);
        Of(library).Write(writer, frame);
    }

    public Frame Read(WireReader reader) =>
        reader.ReadUnsigned() is not CommandTag and var library
            ? Of(library).Read(reader)
            : CommandFrameCodec.Read(reader);

    private UnionCodec<Frame> Of(ulong library) =>
        library == 0
            ? _builtIn
            : _users.GetOrAdd(
                library,
                static (id, codecs) => new UnionCodec<Frame>(codecs, ProtocolLibrary.WithId(id).Frames),
                codecs
            );
}
