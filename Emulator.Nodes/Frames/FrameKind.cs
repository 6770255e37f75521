using System.Collections.Concurrent;
using System.Text.Json;
using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Serialization;

namespace Emulator.Nodes.Frames;

/// <summary>One type of frame: its name in a trace and its encoding.</summary>
internal sealed class FrameKind
{
    private static readonly Codecs Codecs = new();
    private static readonly ConcurrentDictionary<Type, FrameKind> Known = new();

    /// <summary>A kind that a protocol's command has declared.</summary>
    public FrameKind(string name, FieldType layout)
    {
        Name = name;
        NameHash = Hashing.Of(Name);
        Layout = layout;
        Codec = new Codec<Frame>(
            (writer, frame) => layout.Write(writer, ((CommandFrame)frame).Values),
            reader => new CommandFrame(this, (object?[])layout.Read(reader)!)
        );
    }

    private FrameKind(Type type)
    {
        Name = JsonNamingPolicy.KebabCaseLower.ConvertName(type.Name);
        NameHash = Hashing.Of(Name);
        Codec = Codecs.ForSubtype<Frame>(type);
        IsBuiltIn = type.Assembly == typeof(Frame).Assembly;
    }

    /// <summary>The type's name in kebab case: <c>rebuild-due</c>.</summary>
    public string Name { get; }

    public ulong NameHash { get; }

    public bool IsBuiltIn { get; }

    public Codec<Frame> Codec { get; }

    /// <summary>The fields of a command's frame. It is null for a C# record.</summary>
    public FieldType? Layout { get; }

    public static FrameKind Of(Frame frame) => frame is CommandFrame given ? given.Kind : OfRecord(frame.GetType());

    public static FrameKind OfRecord(Type type) => Known.GetOrAdd(type, static type => new FrameKind(type));
}
