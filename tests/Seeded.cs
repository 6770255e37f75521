using CsCheck;

namespace Emulator;

/// <summary>
/// CsCheck seeds only its first case. This seeds them all, so that a property cannot pass today and fail tomorrow.
/// </summary>
internal static class Seeded
{
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count) =>
        Enumerable
            .Range(1, count)
            .Select(seed => generator.Generate(new PCG(1, (ulong)seed * 0x9E3779B97F4A7C15), null, out _));
}
