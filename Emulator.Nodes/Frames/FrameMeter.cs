using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Serialization;

namespace Emulator.Nodes.Frames;

/// <summary>What encoding a frame shows.</summary>
/// <param name="Bytes">Header, encoded fields and any payload.</param>
/// <param name="Broadcast">The number of the broadcast that it carries, or 0.</param>
/// <param name="Hash">A hash of its kind and content.</param>
internal readonly record struct FrameMeasure(int Bytes, int Broadcast, ulong Hash);

/// <summary>Weighs frames. Not thread-safe.</summary>
/// <param name="payloadBytes">The size of a broadcast.</param>
/// <param name="onAir">Adds what fragmenting a frame adds.</param>
internal sealed class FrameMeter(int payloadBytes, Func<int, int> onAir)
{
    /// <summary>
    /// An IEEE 802.15.4 MAC header with short addresses (9), its checksum (2), and a byte for the frame's kind.
    /// </summary>
    public const int HeaderBytes = 12;

    private readonly WireWriter _scratch = new();
    private Frame? _last;
    private FrameMeasure _lastMeasure;

    /// <summary>
    /// Relays pass on the very object that they heard, so the last answer is usually the next one too.
    /// </summary>
    public FrameMeasure Measure(Frame frame)
    {
        if (!ReferenceEquals(frame, _last))
        {
            _lastMeasure = Encode(frame);
            _last = frame;
        }
        return _lastMeasure;
    }

    private FrameMeasure Encode(Frame frame)
    {
        FrameKind kind = FrameKind.Of(frame.GetType());
        _scratch.Clear();
        kind.Codec.Write(_scratch, frame);
        if (_scratch.Broadcasts > 1)
        {
            throw new NotSupportedException(
                $"A frame may carry one broadcast, and this {kind.Name} carries {_scratch.Broadcasts}."
            );
        }

        // A broadcast's number is part of its payload, so that a data frame does not grow as a run goes on.
        int bytes = onAir(HeaderBytes + _scratch.Written.Length + (_scratch.Broadcasts * (payloadBytes - sizeof(int))));
        return new FrameMeasure(bytes, _scratch.LastBroadcast, Hashing.Of(kind.NameHash, _scratch.Written));
    }
}
