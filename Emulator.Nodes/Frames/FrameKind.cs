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

    public static FrameKind Of(Type type) => Known.GetOrAdd(type, static type => new FrameKind(type));
}
