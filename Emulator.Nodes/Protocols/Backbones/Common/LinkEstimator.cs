using System.Runtime.InteropServices;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Common;

/// <summary>
/// Estimates the packet delivery ratio (PDR) of each inbound link from the gaps in its sender's sequence numbers.
/// Probes, data and repair frames all count. The estimates outlast elections, and old samples decay. Where frames have
/// a signal strength, that leads, because the gaps also count the collisions of a busy election.
/// </summary>
/// <param name="signal">Gives the strength of the frame being heard. Null leaves signal strength out.</param>
internal sealed class LinkEstimator(Func<SignalStrength?>? signal = null)
{
    // The estimate rises evenly between these SNRs. A lone frame needs only 1 dB, and the rest is a margin for
    // interference.
    private const double UselessSnrDb = -3;
    private const double SafeSnrDb = 4;

    /// <summary>The weight of a new sample in the moving average of the SNR.</summary>
    private const float SnrWeight = 0.25f;

    /// <summary>A strong link is marked down only if it loses more than this share of its frames.</summary>
    private const double CollisionAllowance = 0.5;

    /// <summary>About how many of a neighbour's frames an estimate remembers.</summary>
    private const int Window = 48;

    /// <summary>A longer gap is more likely an absence or a reboot than the link's own loss.</summary>
    private const int MaxGap = 16;

    /// <summary>
    /// The losses assumed before a neighbour's first frame, so that one frame does not make a good link.
    /// </summary>
    private const int MaxFirstGap = 4;

    private readonly Dictionary<SensorId, Estimate> _links = [];
    private byte _sequence;

    /// <summary>Numbers a frame that this sensor is about to send.</summary>
    public byte NextSequence() => _sequence++;

    /// <summary>Counts a frame that was heard.</summary>
    /// <param name="sender">The neighbour that sent it.</param>
    /// <param name="sequence">Its sequence number.</param>
    /// <param name="toFollow">How many frames it announces. They count as lost until they are heard.</param>
    /// <param name="maxFirstGap">For a sender's first frame, the limit on the frames assumed to have been sent.</param>
    public void Hear(SensorId sender, byte sequence, int toFollow = 0, int maxFirstGap = MaxFirstGap)
    {
        ref Estimate link = ref CollectionsMarshal.GetValueRefOrAddDefault(_links, sender, out bool isKnown);
        int gap = isKnown ? (sbyte)(sequence - link.Sequence) : Math.Min(sequence + 1, maxFirstGap);

        // A repeated or overtaken frame says nothing new.
        if (gap is <= 0 and > -MaxFirstGap)
            return;
        gap = gap is > 0 and < MaxGap ? gap : MaxGap;
        float decay = Math.Min(1, (float)Window / (link.Sent + gap));
        link.Heard = (link.Heard + 1) * decay;
        link.Sent = (link.Sent + gap) * decay;
        link.Announced = Math.Max(toFollow, link.Announced - gap);
        link.Sequence = sequence;
        if (signal?.Invoke() is { SnrDb: var snrDb })
            link.SnrDb = link.SnrDb + (((float)snrDb - link.SnrDb) * SnrWeight) ?? (float)snrDb;
    }

    /// <summary>The share of that neighbour's frames that arrive here, or 0 if none has.</summary>
    public double Pdr(SensorId sender)
    {
        if (!_links.TryGetValue(sender, out Estimate link))
            return 0;
        double counted = link.Heard / (link.Sent + link.Announced);
        if (link.SnrDb is not { } snrDb)
            return counted;
        double bySignal = Math.Clamp((snrDb - UselessSnrDb) / (SafeSnrDb - UselessSnrDb), 0.01, 1);
        return Math.Min(bySignal, counted / (1 - CollisionAllowance));
    }

    /// <summary>The neighbours that this sensor hears best, best first.</summary>
    public IEnumerable<SensorId> Best(int count) =>
        _links.Keys.OrderByDescending(Pdr).ThenBy(id => id.Index).Take(count);

    private struct Estimate
    {
        public float Heard;
        public float Sent;
        public int Announced;
        public float? SnrDb;
        public byte Sequence;
    }
}
