using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Phy;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Sensors;

/// <summary>
/// The <see cref="Sensor"/> that a protocol sees in a run. It holds the sensor's parts and carries out the protocol's
/// calls on them. <see cref="SensorEventLoop"/> makes the calls in the other direction.
/// </summary>
internal sealed class EmulatedSensor : Sensor
{
    private readonly RegionState _region;
    private readonly int _slot;
    private SensorAccount _account;
    private SensorRadio _radio;
    private TimerQueue _timers = new();
    private DeliveryFilter _deliveries;
    private SimTime _burstEnd;
    private int _framesInBurst;
    private int _boots;

    public EmulatedSensor(RegionState region, int slot)
    {
        _region = region;
        _slot = slot;
        _account = new SensorAccount(region, slot);
        _radio = new SensorRadio(region, _account.Id, slot, NoiseLevel);
    }

    public ref SensorAccount Account => ref _account;

    public ref SensorRadio Radio => ref _radio;

    /// <summary>The running timers, in the sensor's local time.</summary>
    public ref TimerQueue Timers => ref _timers;

    public ref DeliveryFilter Deliveries => ref _deliveries;

    /// <summary>How many broadcasts it has delivered by their deadline.</summary>
    public int Delivered { get; private set; }

    /// <summary>Null while the local time is the true time.</summary>
    public DriftingClock? Clock { get; set; }

    /// <summary>The level of the frame that the protocol is being given, if the PHY has received one.</summary>
    public int? ReceivedLevel { get; set; }

    public override SensorId Id => _account.Id;

    public override bool IsSource => Id == _region.Config.Source;

    public override double Range => _region.Plan.Sensors[_slot].Range;

    public override SimTime Now => Clock?.ToLocal(_account.Now) ?? _account.Now;

    public override SimTime LongestHop => _region.MaxHopDelay;

    public override bool FramesCanCollide => _region.PhyConfig.UsesAirtime;

    public override bool FramesCanFade => _region.Config.Radio.IsLossy;

    public override SimTime? CheckInterval => _region.PhyConfig.SendsTrains ? _region.PhyConfig.CheckInterval : null;

    public override SignalStrength? Signal =>
        ReceivedLevel is { } level && _region.PhyConfig.Sinr is not null
            ? new SignalStrength(SinrConfig.ToDb(level), SinrConfig.ToDb(level - NoiseLevel))
            : null;

    public override double? MaxPowerDbm =>
        _region.PhyConfig.Sinr is { } sinr ? SinrConfig.ToDb(sinr.TransmitLevel) : null;

    public override Location? Position => _region.Medium.PositionOf(_slot);

    public override int BootCount => _boots;

    public override TrafficPattern TrafficPattern => _region.Config.Pattern;

    public override SimTime TrafficInterval => _region.Config.Interval;

    public override SimTime TrafficDeadline => _region.Config.Deadline;

    public override Energy Battery => _account.Battery;

    public override int DataFrameBytes => FrameMeter.HeaderBytes + _region.Config.PayloadBytes;

    public override bool PaysForEveryCopy => _account.Costs.ChargesEveryFrame;

    internal override int SendCount => _radio.SendCount;

    private int NoiseLevel => _region.Plan.Sensors[_slot].NoiseLevel;

    public void ForgetBoots() => _boots = 0;

    public void Boot()
    {
        _boots++;
        SwitchRadio(isOn: true);
    }

    public void UpdateSample(int latestBroadcast, SimTime now) =>
        _region.Samples.Set(_slot, _deliveries.Has(latestBroadcast), _account.BatteryAt(now));

    public void ReportFinalState(int latestBroadcast, SimTime now)
    {
        _account.AdvanceTo(now);
        bool hasLatest = _deliveries.Has(latestBroadcast);
        _region.Report.Add(_account.FinalState with { HasLatest = hasLatest, Delivered = Delivered });
    }

    public override Energy CostToTransmit(FrameClass frameClass, int bytes) =>
        _account.Costs.ToSend(frameClass, _region.Config.Radio.BytesOnAir(bytes), _region.PhyConfig);

    public override Energy CostToReceive(FrameClass frameClass, int bytes) =>
        _account.Costs.ToReceive(frameClass, _region.Config.Radio.BytesOnAir(bytes));

    public override double Random(string purpose, long number) => _region.RngFor(purpose).Uniform(Id.Index, number);

    public override void Transmit(Frame frame)
    {
        CountFrame();
        _radio.Transmit(_region.Meter.Prepare(frame, Id), ref _account);
    }

    public override SendId Send(Frame frame, SensorId? destination = null, double? powerDbm = null)
    {
        CountFrame();
        ProtocolContract.CheckSend(this, destination, powerDbm);
        int attenuation = SinrConfig.ToLevel((MaxPowerDbm - powerDbm) ?? 0);
        return _radio.Send(_region.Meter.Prepare(frame, Id), destination, attenuation, ref _account);
    }

    public override bool Withdraw(SendId send) => _radio.Withdraw(send, _account.Now);

    public override void SwitchRadio(bool isOn)
    {
        _radio.Switch(isOn, ref _account);
        if (isOn)
            _account.SetIdleState(_account.Costs.IdleRate, _region.Config.Radio.IdleOnShare);
        else
            _account.SetIdleState(_account.Costs.SleepRate, radioOnShare: 0);
    }

    public override void SetTimer(int timer, SimTime delay)
    {
        ProtocolContract.CheckTimerDelay(delay);
        _timers.Set(timer, Now + delay);
    }

    public override void CancelTimer(int timer) => _timers.Cancel(timer);

    public override void Deliver(Broadcast broadcast)
    {
        if (!_deliveries.Accept(broadcast.Number))
            return;
        _account.LastDelivered = broadcast.Number;
        Route route = _region.Report.Routes.Deliver(broadcast.Number, _slot, Id, _account.Now);
        SimTime latency = _region.Report.Deliver(_account.Now, broadcast.Number, Id, route.Hops);
        Delivered += latency == SimTime.Never ? 0 : 1;
        _region.Tracer?.Deliver(_account.Now, Id, broadcast.Number, latency, route.Hops, route.Sender);
    }

    public override void Deliver(Reading reading)
    {
        ProtocolContract.CheckMayDeliver(this, reading);
        _region.Report.Readings!.Deliver(reading, _account.Now, _region.Tracer);
    }

    public override void DeclareElection(long election)
    {
        ProtocolContract.CheckMayDeclareElection(this);
        _account.Report(SensorEventKind.ElectionBegan, election);
    }

    public override void DeclareRole(long election, bool isRelay, SensorId? parent) =>
        _account.Report(isRelay ? SensorEventKind.Relay : SensorEventKind.Leaf, election, parent);

    public override void DeclareSettled(long election)
    {
        ProtocolContract.CheckMayDeclareElection(this);
        _account.Report(SensorEventKind.Settled, election);
    }

    public override void DeclareRepair(bool isRelay) =>
        _account.Report(isRelay ? SensorEventKind.Repaired : SensorEventKind.Retired);

    public override void Count(string counter, long amount = 1) => _region.Report.Count(counter, amount);

    public override void Record(string name, string message)
    {
        ProtocolContract.CheckEventName(name);
        _account.Report(SensorEventKind.Recorded, name: name, text: message);
    }

    internal override void Warn(string message) => _account.Report(SensorEventKind.Warned, text: message);

    /// <summary>
    /// A burst lasts one lookahead from its first frame. Windows cannot serve, as they differ by split.
    /// </summary>
    private void CountFrame()
    {
        if (_account.Now >= _burstEnd)
        {
            _burstEnd = _account.Now + _region.Lookahead;
            _framesInBurst = 0;
        }

        ProtocolContract.CheckFrameCount(++_framesInBurst, _region.MaxFramesPerWindow, _region.Lookahead);
    }
}
