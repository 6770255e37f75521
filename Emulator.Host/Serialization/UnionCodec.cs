using Emulator.Nodes.Serialization;

namespace Emulator.Host.Serialization;

/// <summary>
/// Encodes a tagged union: a type's index in a fixed list, and then the value. A peer can name no other type.
/// </summary>
internal sealed class UnionCodec<T>(Codecs codecs, IReadOnlyList<Type> types)
    where T : class
{
    private readonly Dictionary<Type, int> _places = types.Index().ToDictionary(item => item.Item, item => item.Index);
    private readonly Codec<T>?[] _codecs = new Codec<T>?[types.Count];

    public IReadOnlyList<Type> Types => types;

    public void Write(WireWriter writer, T value)
    {
        int place = _places[value.GetType()];
        writer.WriteUnsigned((ulong)place);
        CodecAt(place).Write(writer, value);
    }

    public T Read(WireReader reader) =>
        reader.ReadUnsigned() is var place && place < (ulong)types.Count
            ? CodecAt((int)place).Read(reader)
            : throw new InvalidDataException($"Type {place} is not a registered {typeof(T).Name}.");

    private Codec<T> CodecAt(int place) => _codecs[place] ??= codecs.ForSubtype<T>(types[place]);
}
