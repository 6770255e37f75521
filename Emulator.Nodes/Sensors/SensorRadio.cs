using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Macs;
using Emulator.Nodes.Radio.Phy;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Sensors;

/// <summary>
/// One sensor's radio stack: it passes frames from the protocol through the MAC to the medium. It is a struct, so that
/// it lies inside its sensor in memory.
/// </summary>
internal struct SensorRadio(RegionState region, SensorId id)
{
    private readonly MacLayer _mac = region.Config.Radio.MacModel.CreateLayer(id, region.Rng);

    /// <summary>Null on a perfect radio, where every copy goes straight to the protocol.</summary>
    public PhyLayer? Phy { get; } =
        region.Config.Radio.IsPerfect ? null : new PhyLayer(id, region.PhyConfig, region.Rng, region.Report.Counters);

    public bool IsOn { get; private set; } = true;

    /// <summary>When <see cref="RunMac"/> must next be called.</summary>
    public readonly SimTime MacDue => _mac.NextDue;

    public readonly SimTime NextDue => Phy is null ? SimTime.Never : SimTime.Min(Phy.NextDue, _mac.NextDue);

    public readonly void Transmit(in OutgoingFrame frame, ref SensorAccount account) =>
        Apply(_mac.Accept(frame, account.Now), frame, ref account);

    public readonly void RunMac(ref SensorAccount account)
    {
        (MacAction action, OutgoingFrame frame) = _mac.OnDue(account.Now, Phy!.ChannelBusyUntil);
        Apply(action, frame, ref account);
    }

    public void Switch(bool isOn)
    {
        IsOn = isOn;
        if (!isOn)
            Phy?.Clear();
    }

    /// <summary>Discards all frames on their way in or out, because the sensor has stopped.</summary>
    public readonly void Reset(ref SensorAccount account)
    {
        Phy?.Clear();
        foreach (OutgoingFrame frame in _mac.Clear())
            account.CountDropped(frame);
    }

    private readonly void Apply(MacAction action, in OutgoingFrame frame, ref SensorAccount account)
    {
        if (action == MacAction.Drop)
            account.CountDropped(frame);
        else if (action == MacAction.Transmit && account.TrySend(frame))
            Phy?.BeginTransmission(account.Now, frame.Measure.Bytes);
    }
}
