namespace Emulator.Nodes.Api;

/// <summary>
/// A measurement for the source, under <c>traffic.pattern: collect</c>. Only the runtime makes one, so a protocol can
/// deliver a reading only by carrying it in frames and paying for its bytes, which include its origin and sequence.
/// </summary>
public sealed record Reading
{
    internal Reading(int number, SensorId origin, int sequence)
    {
        Number = number;
        Origin = origin;
        Sequence = sequence;
        LastSender = origin;
    }

    /// <summary>The sensor that made it.</summary>
    public SensorId Origin { get; }

    /// <summary>
    /// Which of its origin's readings this is, from 1. Those due while the origin was down are skipped.
    /// </summary>
    public int Sequence { get; }

    /// <summary>Identifies it among all origins' readings. It stands where a broadcast's number would.</summary>
    internal int Number { get; }

    /// <summary>The true time at which it was made, for a trace.</summary>
    internal SimTime Made { get; init; }

    /// <summary>How many hops this copy has come. It is for the result only, and is not on the air.</summary>
    internal int Hops { get; init; }

    /// <summary>The sensor that transmitted this copy last, if <see cref="Hops"/> is not 0.</summary>
    internal SensorId LastSender { get; init; }

    /// <summary>Two copies of one reading are equal, by whichever way they came.</summary>
    public bool Equals(Reading? other) => Origin == other?.Origin && Sequence == other.Sequence;

    /// <inheritdoc/>
    public override int GetHashCode() => (Origin.Index * 92_821) + Sequence;

    /// <summary>The copy that a sensor puts on the air. Sending it again adds no hop.</summary>
    internal Reading SentBy(SensorId sender) =>
        Hops > 0 && LastSender == sender ? this : this with { Hops = Hops + 1, LastSender = sender };
}
