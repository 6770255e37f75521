using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Serialization;

namespace Emulator.Nodes.Frames;

internal enum FieldKind
{
    Bool,
    Byte,
    Int,
    Uint,
    Int128,
    Float,
    String,
    Sensor,
    Broadcast,
    Reading,
    Optional,
    List,
    Record,
}

internal sealed record FrameField(string Name, FieldType Type);

/// <summary>
/// The type of a field that a protocol's command has declared. It is encoded as the same field of a C# record would be,
/// so both give a frame the same size and hash. A list or a record is held as an <c>object?[]</c>.
/// </summary>
/// <param name="Kind">What it holds.</param>
/// <param name="Item">The type inside an optional value or a list.</param>
/// <param name="Fields">The fields of a record.</param>
internal sealed record FieldType(FieldKind Kind, FieldType? Item = null, ImmutableArray<FrameField> Fields = default)
{
    private static readonly Codecs Codecs = new();

    private static readonly Dictionary<FieldKind, Codec<object?>> Scalars = new()
    {
        [FieldKind.Bool] = Boxed<bool>(),
        [FieldKind.Byte] = Boxed<byte>(),
        [FieldKind.Int] = Boxed<long>(),
        [FieldKind.Uint] = Boxed<ulong>(),
        [FieldKind.Int128] = Boxed<Int128>(),
        [FieldKind.Float] = Boxed<double>(),
        [FieldKind.String] = Boxed<string>(),
        [FieldKind.Sensor] = new(
            (writer, id) => writer.WriteSigned(((SensorId)id!).Index),
            reader => new SensorId((int)reader.ReadSigned())
        ),
        [FieldKind.Broadcast] = Boxed<Broadcast>(),
        [FieldKind.Reading] = Boxed<Reading>(),
    };

    /// <summary>Whether its own encoding can say null, so that making it optional adds no byte.</summary>
    private bool EncodesNull => Kind is FieldKind.String or FieldKind.Broadcast or FieldKind.Reading;

    public void Write(WireWriter writer, object? value)
    {
        switch (Kind)
        {
            case FieldKind.Optional:
                if (!Item!.EncodesNull)
                    writer.WriteByte(value is null ? (byte)0 : (byte)1);
                if (Item.EncodesNull || value is not null)
                    Item.Write(writer, value);
                break;
            case FieldKind.List:
                writer.WriteUnsigned((ulong)((object?[])value!).Length);
                foreach (object? item in (object?[])value)
                    Item!.Write(writer, item);
                break;
            case FieldKind.Record:
                for (int i = 0; i < Fields.Length; i++)
                    Fields[i].Type.Write(writer, ((object?[])value!)[i]);
                break;
            default:
                Scalars[Kind].Write(writer, value);
                break;
        }
    }

    public object? Read(WireReader reader) =>
        Kind switch
        {
            FieldKind.Optional => Item!.EncodesNull || reader.ReadByte() != 0 ? Item.Read(reader) : null,
            FieldKind.List or FieldKind.Record => ReadParts(reader),
            _ => Scalars[Kind].Read(reader),
        };

    private static Codec<object?> Boxed<T>()
    {
        Codec<T> codec = Codecs.For<T>();
        return new((writer, value) => codec.Write(writer, (T)value!), reader => codec.Read(reader));
    }

    private object?[] ReadParts(WireReader reader)
    {
        object?[] parts = new object?[Kind == FieldKind.List ? reader.ReadCount() : Fields.Length];
        for (int i = 0; i < parts.Length; i++)
            parts[i] = (Item ?? Fields[i].Type).Read(reader);
        return parts;
    }
}
