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

    // Relays forward the frame that they heard, so a batch mostly repeats the last built-in one. Only built-in
    // protocols are known never to compare frames by reference.
    private volatile EncodedFrame? _last;

    public void Write(WireWriter writer, Frame frame)
    {
        if (frame is CommandFrame given)
        {
            writer.WriteUnsigned(CommandTag);
            _commands.Write(writer, given);
            return;
        }

        if (_last is { } last && ReferenceEquals(frame, last.Frame))
        {
            writer.WriteBytes(last.Bytes);
            return;
        }

        int start = writer.Written.Length;
        ulong library = _libraryOf.GetOrAdd(frame.GetType(), static type => ProtocolLibrary.Of(type)?.Id ?? 0);
        writer.WriteUnsigned(library);
        Of(library).Write(writer, frame);
        if (library == 0)
            _last = new EncodedFrame(frame, writer.Written[start..].ToArray());
    }

    public Frame Read(WireReader reader)
    {
        ReadOnlySpan<byte> unread = reader.Unread;
        if (_last is { } last && unread.StartsWith(last.Bytes))
        {
            reader.ReadBytes(last.Bytes.Length);
            return last.Frame;
        }

        ulong library = reader.ReadUnsigned();
        if (library == CommandTag)
            return CommandFrameCodec.Read(reader);
        Frame frame = Of(library).Read(reader);
        if (library == 0)
            _last = new EncodedFrame(frame, unread[..^reader.Unread.Length].ToArray());
        return frame;
    }

    private UnionCodec<Frame> Of(ulong library) =>
        library == 0
            ? _builtIn
            : _users.GetOrAdd(
                library,
                static (id, codecs) => new UnionCodec<Frame>(codecs, ProtocolLibrary.WithId(id).Frames),
                codecs
            );

    private sealed record EncodedFrame(Frame Frame, byte[] Bytes);
}
