using Emulator.Nodes.Api;

namespace Emulator.Nodes.Determinism;

/// <summary>
/// A counter-based random number generator: each draw is a hash of seed, purpose, subject and counter. No draw depends
/// on earlier ones, so neither the split into regions nor the choice of protocol can shift another purpose's numbers.
/// </summary>
internal readonly struct CounterRng(long seed, string purpose)
{
    private readonly ulong _key = Hashing.Combine(Hashing.Of(purpose), (ulong)seed);

    /// <summary>The draws that <c>Sensor.Random</c> gives a protocol, kept apart from the emulator's own.</summary>
    public static CounterRng ForProtocol(long seed, string purpose) => new(seed, "protocol/" + purpose);

    /// <summary>A multiple of 2^-53 from 0 up to but not including 1.</summary>
    public double Uniform(long subject, long counter) =>
        (Hashing.Combine(Hashing.Combine(_key, (ulong)subject), (ulong)counter) >> 11) / (double)(1UL << 53);

    /// <summary>
    /// A standard normal number, by the Box-Muller transform. Two machines may differ in its last bit, so only the
    /// coordinator draws these.
    /// </summary>
    public double Normal(long subject, long counter) =>
        Math.Sqrt(-2 * Math.Log(1 - Uniform(subject, 2 * counter)))
        * Math.Cos(2 * Math.PI * Uniform(subject, (2 * counter) + 1));

    /// <summary>An exponential time of at least 1 µs. It needs a logarithm, so only the coordinator draws it.</summary>
    public SimTime Exponential(SimTime mean, long subject, long counter) =>
        new(Math.Max(1, (long)Math.Round(-Math.Log(1 - Uniform(subject, counter)) * mean.Microseconds)));
}
