using Emulator.Nodes.Serialization;

namespace Emulator.Host.Serialization;

/// <summary>
/// Encodes a tagged union: a type's index in a fixed list, and then the value. A peer can name no other type.
/// </summary>
internal sealed class UnionCodec<T>(Codecs codecs, IReadOnlyList<Type> types)
    where T : class
{
    private readonly Dictionary<Type, int> _tags = types.Index().ToDictionary(item => item.Item, item => item.Index);
    private readonly Codec<T>?[] _codecs = new Codec<T>?[types.Count];

    public IReadOnlyList<Type> Types => types;

    public void Write(WireWriter writer, T value)
    {
        int tag = _tags[value.GetType()];
        writer.WriteUnsigned((ulong)tag);
        CodecAt(tag).Write(writer, value);
    }

    public T Read(WireReader reader)
    {
        ulong tag = reader.ReadUnsigned();
        if (tag >= (ulong)types.Count)
            throw new InvalidDataException($"Type {tag} is not a registered {typeof(T).Name}.");
        return CodecAt((int)tag).Read(reader);
    }

    /// <summary>Compiles a type's codec now, so that its first message does not wait for that.</summary>
    public void Prepare(Type type) => CodecAt(_tags[type]);

    private Codec<T> CodecAt(int tag) => _codecs[tag] ??= codecs.ForSubtype<T>(types[tag]);
}
