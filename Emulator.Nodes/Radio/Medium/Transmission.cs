using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Frames;

namespace Emulator.Nodes.Radio.Medium;

/// <summary>A frame on the air.</summary>
/// <param name="Arrival">When it reaches the sensors in range. Under a MAC with airtime, that is its first bit.</param>
/// <param name="Sender">Who sent it.</param>
/// <param name="Counter">How many frames the sender had sent before it.</param>
/// <param name="Frame">What was sent.</param>
/// <param name="Bytes">Its size on the air.</param>
/// <param name="Broadcast">The number of the broadcast that it carries, or 0 for a control frame.</param>
/// <param name="Fingerprint">A hash of its time, sender and content, for the digest.</param>
/// <param name="Header">Whom it is for, and its power.</param>
/// <param name="Hops">How many hops its broadcast took to the sender. It is not on the air.</param>
internal readonly record struct Transmission(
    SimTime Arrival,
    SensorId Sender,
    long Counter,
    Frame Frame,
    int Bytes,
    int Broadcast,
    ulong Fingerprint,
    MacHeader Header = default,
    int Hops = 0
)
{
    public ArrivalOrder Order => new(Arrival, Sender, Counter);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Transmission Of(in OutgoingFrame frame, SimTime arrival, SensorId sender, long counter, int hops)
    {
        (int bytes, int broadcast, ulong content) = frame.Measure;
        MacHeader header = frame.Header;
        ulong fingerprint = Hashing.Combine(content, (ulong)arrival.Microseconds);
        fingerprint = Hashing.Combine(fingerprint, ((ulong)sender.Index << 32) | (uint)bytes);
        ulong addressing = ((ulong)header.Destination.Index << 32) | (uint)header.Attenuation;
        if (header.Sequence != 0)
            fingerprint = Hashing.Combine(fingerprint, addressing);
        return new(arrival, sender, counter, frame.Frame, bytes, broadcast, fingerprint, header, hops);
    }

    /// <summary>
    /// Copies it with that arrival and fingerprint, field by field. For a plain assignment to the heap the JIT emits
    /// <c>rep movsq</c>, which is slow to start.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(out Transmission target, SimTime arrival, ulong fingerprint) =>
        target = new(
            arrival,
            Sender,
            Counter,
            Frame,
            Bytes,
            Broadcast,
            fingerprint,
            new(Header.Type, Header.Destination, Header.Sequence, Header.Attenuation),
            Hops
        );
}
