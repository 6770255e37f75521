using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Serialization;

namespace Emulator.Nodes.Frames;

/// <summary>What encoding a frame shows about it.</summary>
/// <param name="Bytes">Its size on the air: header, encoded fields and any payload.</param>
/// <param name="Broadcast">The number of the broadcast or reading that it carries, or 0.</param>
/// <param name="Hash">A hash of its kind and content.</param>
internal readonly record struct FrameMeasure(int Bytes, int Broadcast, ulong Hash);

/// <summary>Encodes frames to find their size and hash. It is not thread-safe.</summary>
/// <param name="payloadBytes">The size of a broadcast.</param>
/// <param name="bytesOnAir">Adds the headers that fragmentation needs to a frame's size.</param>
internal sealed class FrameMeter(int payloadBytes, Func<int, int> bytesOnAir)
{
    /// <summary>
    /// An IEEE 802.15.4 MAC header with short addresses (9), its checksum (2), and a byte for the frame's kind.
    /// </summary>
    public const int HeaderBytes = 12;

    // The last frame is cached, because relays usually forward the very object that they received.
    private readonly WireWriter _lastEncoding = new();
    private Frame? _lastFrame;
    private FrameKind? _lastKind;
    private FrameMeasure _lastMeasure;

    /// <summary>
    /// Measures a frame, and replaces a user's frame with a decoded copy. Only frames that cross between workers would
    /// otherwise be copies, so whatever compares by reference, such as an <c>ImmutableArray</c> in a record, would
    /// depend on how the network is split. Built-in protocols never compare frames, and skip the copy unless
    /// they send a reading, whose copy counts one more hop.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OutgoingFrame Prepare(Frame frame, SensorId sender)
    {
        FrameMeasure measure = Measure(frame);
        bool needsCopy = !(_lastKind!.IsBuiltIn || frame is CommandFrame) || _lastEncoding.HasReading;
        return new OutgoingFrame(needsCopy ? RoundTrip(frame, sender) : frame, measure);
    }

    /// <summary>Encodes a frame and decodes it again.</summary>
    public Frame RoundTrip(Frame frame, SensorId? sender = null)
    {
        Measure(frame);
        WireReader reader = _lastEncoding.ToReader();
        reader.Sender = sender;
        return _lastKind!.Codec.Read(reader);
    }

    public FrameMeasure Measure(Frame frame)
    {
        if (!ReferenceEquals(frame, _lastFrame) || frame is null)
            Encode(frame);
        return _lastMeasure;
    }

    private void Encode(Frame? frame)
    {
        ArgumentNullException.ThrowIfNull(frame);
        _lastFrame = null;
        _lastKind = FrameKind.Of(frame);
        _lastEncoding.Clear();
        _lastKind.Codec.Write(_lastEncoding, frame);
        int broadcasts = _lastEncoding.Broadcasts;
        if (broadcasts > 1)
        {
            string token = _lastEncoding.HasReading ? "reading" : "broadcast";
            throw new NotSupportedException(
                $"A frame may carry one {token}, and this {_lastKind.Name} carries {broadcasts}."
            );
        }

        // A broadcast's number counts as part of its payload, so that a data frame does not grow as a run goes on.
        int bytes = HeaderBytes + _lastEncoding.Written.Length + (broadcasts * payloadBytes) - _lastEncoding.TokenBytes;
        ulong hash = Hashing.Of(_lastKind.NameHash, _lastEncoding.Written);
        _lastMeasure = new FrameMeasure(bytesOnAir(bytes), _lastEncoding.LastBroadcast, hash);
        _lastFrame = frame;
    }
}
