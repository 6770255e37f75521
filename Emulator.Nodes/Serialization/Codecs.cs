using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Serialization;

/// <summary>
/// Derives a compact binary encoding from a type's shape, with no field names or tags. A frame then has the size that
/// careful firmware would give it, which a general serializer's output does not. Only immutable types can be encoded.
/// </summary>
internal sealed class Codecs
{
    private readonly ConcurrentDictionary<Type, object> _known = new();
    private readonly bool _willRead;

    /// <param name="willRead">Whether to compile readers at once. A run in one process seldom reads.</param>
    public Codecs(bool willRead = false)
    {
        _willRead = willRead;
        Add<bool>((w, value) => w.WriteByte(value ? (byte)1 : (byte)0), r => r.ReadByte() != 0);
        Add<byte>((w, value) => w.WriteByte(value), r => r.ReadByte());
        Add<int>((w, value) => w.WriteSigned(value), r => (int)r.ReadSigned());
        Add<long>((w, value) => w.WriteSigned(value), r => r.ReadSigned());
        Add<ulong>((w, value) => w.WriteUnsigned(value), r => r.ReadUnsigned());
        Add<Int128>(WriteInt128, r => new Int128((ulong)r.ReadSigned(), r.ReadUnsigned()));
        Add<double>(WriteDouble, r => BinaryPrimitives.ReadDoubleLittleEndian(r.ReadBytes(sizeof(double))));
        Add<string?>(WriteString, r => r.ReadByte() == 0 ? null : Encoding.UTF8.GetString(r.ReadBytes(r.ReadCount())));
        Add<Broadcast?>((w, value) => w.WriteBroadcast(value), r => r.ReadBroadcast());
        Add<Reading?>((w, value) => w.WriteReading(value), r => r.ReadReading());
    }

    public void Add<T>(Action<WireWriter, T> write, Func<WireReader, T> read) =>
        _known[typeof(T)] = new Codec<T>(write, read);

    public Codec<T> For<T>() => (Codec<T>)For(typeof(T), []);

    /// <summary>The codec of <paramref name="type"/>, for values that are held as its base type.</summary>
    public Codec<TBase> ForSubtype<TBase>(Type type) =>
        (Codec<TBase>)Make(nameof(Widen), [type, typeof(TBase)], For(type, []));

    private object For(Type type, ImmutableStack<Type> enclosing)
    {
        if (enclosing.Contains(type))
            throw new NotSupportedException($"{type.Name} contains itself, so it cannot be encoded.");
        return _known.TryGetValue(type, out object? codec)
            ? codec
            : _known.GetOrAdd(type, Derive(type, enclosing.Push(type)));
    }

    private object Derive(Type type, ImmutableStack<Type> enclosing)
    {
        if (type.IsEnum)
            return Make(nameof(ForEnum), [type]);
        if (Nullable.GetUnderlyingType(type) is { } value)
            return Make(nameof(ForNullable), [value], For(value, enclosing));
        if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ImmutableArray<>))
            return Make(nameof(ForArray), type.GenericTypeArguments, For(type.GenericTypeArguments[0], enclosing));
        return RecordCodec.Derive(type, member => For(member, enclosing), _willRead);
    }

    private static object Make(string method, Type[] types, params object[] arguments) =>
        typeof(Codecs)
            .GetMethod(method, BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(types)
            .Invoke(null, arguments)!;

    private static Codec<TBase> Widen<T, TBase>(Codec<T> codec)
        where T : TBase => new((w, value) => codec.Write(w, (T)value!), r => codec.Read(r));

    private static Codec<T> ForEnum<T>()
        where T : struct, Enum =>
        new(
            (w, value) =>
                w.WriteSigned(
                    Unsafe.SizeOf<T>() switch
                    {
                        1 => Unsafe.BitCast<T, byte>(value),
                        2 => Unsafe.BitCast<T, short>(value),
                        4 => Unsafe.BitCast<T, int>(value),
                        _ => Unsafe.BitCast<T, long>(value),
                    }
                ),
            r =>
                Unsafe.SizeOf<T>() switch
                {
                    1 => Unsafe.BitCast<byte, T>((byte)r.ReadSigned()),
                    2 => Unsafe.BitCast<short, T>((short)r.ReadSigned()),
                    4 => Unsafe.BitCast<int, T>((int)r.ReadSigned()),
                    _ => Unsafe.BitCast<long, T>(r.ReadSigned()),
                }
        );

    private static Codec<T?> ForNullable<T>(Codec<T> codec)
        where T : struct =>
        new(
            (w, value) =>
            {
                w.WriteByte(value.HasValue ? (byte)1 : (byte)0);
                if (value.HasValue)
                    codec.Write(w, value.Value);
            },
            r => r.ReadByte() == 0 ? null : codec.Read(r)
        );

    private static Codec<ImmutableArray<T>> ForArray<T>(Codec<T> codec) =>
        new(
            (w, items) =>
            {
                if (items.IsDefault)
                {
                    throw new InvalidOperationException(
                        $"A frame holds a default ImmutableArray<{typeof(T).Name}>. For an empty one, write []."
                    );
                }

                w.WriteUnsigned((ulong)items.Length);
                foreach (T item in items)
                    codec.Write(w, item);
            },
            r =>
            {
                var items = new T[r.ReadCount()];
                for (int i = 0; i < items.Length; i++)
                    items[i] = codec.Read(r);
                return ImmutableCollectionsMarshal.AsImmutableArray(items);
            }
        );

    private static void WriteInt128(WireWriter writer, Int128 value)
    {
        writer.WriteSigned((long)(value >> 64));
        writer.WriteUnsigned((ulong)value);
    }

    private static void WriteDouble(WireWriter writer, double value)
    {
        Span<byte> bytes = stackalloc byte[sizeof(double)];
        BinaryPrimitives.WriteDoubleLittleEndian(bytes, value);
        writer.WriteBytes(bytes);
    }

    private static void WriteString(WireWriter writer, string? value)
    {
        writer.WriteByte(value is null ? (byte)0 : (byte)1);
        if (value is null)
            return;
        byte[] bytes = Encoding.UTF8.GetBytes(value);
        writer.WriteUnsigned((ulong)bytes.Length);
        writer.WriteBytes(bytes);
    }
}
