using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>What the physical layers of a region's sensors share.</summary>
internal sealed class PhyContext(
    PhyConfig config,
    RadioRng rng,
    FrameCounters counters,
    int slots,
    FrameTracer? tracer = null
)
{
    public PhyConfig Config { get; } = config;

    public RadioRng Rng { get; } = rng;

    public FrameCounters Counters { get; } = counters;

    public FrameTracer? Tracer { get; } = tracer;

    public ErrorModel ErrorModel { get; } = new(config.Sinr);

    /// <summary>Each slot's log, under a <see cref="LockingPhy"/>.</summary>
    public SignalLog[] Logs { get; } =
        config.SendsTrains || config.Sinr is not null ? [.. Enumerable.Repeat(new SignalLog(), slots)] : [];

    public PhyLayer CreateLayer(SensorId self, int slot, int noiseLevel) =>
        Config.SendsTrains ? new LplPhy(self, slot, noiseLevel, this)
        : Config.Sinr is null ? new OverlapPhy(self, this)
        : Config.UsesAirtime ? new SinrPhy(self, slot, noiseLevel, this)
        : new NoiseOnlyPhy(self, noiseLevel, this);

    /// <summary>
    /// Writes a window's weak signals straight into their receivers' logs, before any sensor runs. They are most of all
    /// signals and no sensor can react to one, so this saves waking an actor for each.
    /// </summary>
    public void LogWeakSignals(Arrivals arrivals, SimTime windowStart)
    {
        foreach (int index in arrivals.Order)
        {
            (RegionLinks links, int row) = arrivals.Buffer.Rows[index];
            if (links.Weak is not { } weak)
                continue;
            ref readonly Transmission sent = ref arrivals.Buffer.Transmissions[index];
            ReadOnlySpan<int> slots = weak.Listeners[row];
            if (sent.Header.Type == MacFrameType.TrainEnd)
            {
                foreach (int slot in slots)
                    Logs[slot].Truncate(sent.Sender, sent.Arrival);
                continue;
            }

            ErrorModel model = ErrorModel;
            ReadOnlySpan<int> levels = weak.LevelsOf(row);
            SimTime end = sent.Arrival + Config.SignalLength(sent.Header.Type, sent.Bytes);
            SimTime keepFrom = windowStart - Ieee802154.CcaDuration;
            for (int i = 0; i < slots.Length; i++)
            {
                long power = model.PowerOf(levels[i] - sent.Header.Attenuation);
                Logs[slots[i]]
                    .Add(new SignalLog.Signal(sent.Arrival, end, power, sent.Sender, IsCarrier: false), keepFrom);
            }
        }
    }
}
