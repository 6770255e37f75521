using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Emulator.Nodes.Determinism;

/// <summary>Hashes that are the same in every process and release. Changing one changes every digest.</summary>
internal static class Hashing
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    /// <summary>Adds a value to a hash so that every bit of both reaches every bit of the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Combine(ulong hash, ulong value)
    {
        // The constants are those of the SplitMix64 finaliser.
        ulong x = (hash + GoldenRatio) ^ (value * GoldenRatio);
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }

    /// <summary>
    /// A cheaper <see cref="Combine"/> for a value that is a hash already. It runs once per reception.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Chain(ulong hash, ulong mixedValue)
    {
        ulong x = (hash ^ mixedValue) * GoldenRatio;
        return x ^ (x >> 32);
    }

    public static ulong Of(string text)
    {
        ulong hash = 0;
        foreach (char c in text)
            hash = Combine(hash, c);
        return hash;
    }

    public static ulong Of(ulong hash, ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            hash = Combine(hash, BinaryPrimitives.ReadUInt64LittleEndian(bytes));

        // The leading 1 keeps trailing zero bytes from vanishing.
        ulong rest = 1;
        foreach (byte b in bytes)
            rest = (rest << 8) | b;
        return Combine(hash, rest);
    }
}
