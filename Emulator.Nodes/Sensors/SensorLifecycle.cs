using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Sensors;

/// <summary>
/// Starts and stops a sensor's protocol on boot, crash and death, and applies what else a horizon brings. It is a
/// struct, so that it lies inside its event loop in memory.
/// </summary>
internal struct SensorLifecycle(RegionState region, EmulatedSensor sensor, int slot)
{
    private bool _mustBoot;

    /// <summary>Null while the sensor is crashed or dead, and after its protocol has thrown.</summary>
    public Protocol? Protocol { get; private set; }

    /// <summary>The readings that the sensor is still to make before the next horizon.</summary>
    public Queue<Reading>? Readings { get; set; }

    public void Start()
    {
        sensor.Account.CheckBattery();
        if (sensor.Account.IsDead)
        {
            Stop();
            return;
        }

        sensor.Boot();
        Protocol = region.Command?.CreateProtocol(sensor, slot, costIndex: region.Plan.Sensors[slot].CostIndex)
            ?? region.Config.Protocol.CreateProtocol(sensor);
        _mustBoot = true;
    }

    /// <summary>
    /// Calls the boot handler of a protocol that has just started, and returns whether there was one.
    /// </summary>
    public bool TryBoot()
    {
        if (!_mustBoot)
            return false;
        _mustBoot = false;
        Protocol?.OnBoot();
        return true;
    }

    public void Stop()
    {
        Protocol = null;
        Readings = null;
        sensor.Timers = new TimerQueue();
        sensor.ReceivedLevel = null;
        sensor.Radio.Reset(ref sensor.Account);
        sensor.Account.SetIdleState(rate: 0, radioOnShare: null);
    }

    /// <summary>Applies the faults that a horizon brings, and takes its readings.</summary>
    public void Apply(Advance command, int latestBroadcast)
    {
        sensor.Account.AdvanceTo(command.From);
        foreach (SensorFault fault in region.Faults[slot])
            Apply(fault, nextBroadcast: command.Inject?.Number ?? latestBroadcast + 1);
        if (Protocol is not null && region.Readings.Contains(slot))
            Readings = new Queue<Reading>(region.Readings[slot]);
    }

    /// <summary>Gives the protocol the horizon's broadcast, and returns whether this sensor is its origin.</summary>
    public readonly bool TryOriginate(Advance command)
    {
        bool isOrigin = !region.Config.Collects && sensor.Id == (command.Origin ?? region.Config.Source);
        if (command.Inject is not { } broadcast || !isOrigin)
            return false;

        // An origin has its own broadcast already, so hearing and delivering it count as repeats.
        sensor.Deliveries.Accept(broadcast.Number);
        sensor.Account.Originate(broadcast.Number);
        Protocol?.OnOriginate(broadcast);
        return true;
    }

    private void Apply(SensorFault fault, int nextBroadcast)
    {
        switch (fault.Kind)
        {
            case SensorFaultKind.Crash:
                sensor.Deliveries.Crash(nextBroadcast);
                Stop();
                break;
            case SensorFaultKind.Reboot:
                sensor.Deliveries.Reboot(nextBroadcast);
                Start();
                break;
            case SensorFaultKind.Drain:
                sensor.Account.Drain(new Energy(fault.Amount));
                break;
            case SensorFaultKind.Drift:
                sensor.Clock ??= new DriftingClock();
                sensor.Clock.SetDrift(sensor.Account.Now, fault.Amount);
                break;
            case SensorFaultKind.Absent:
                sensor.ForgetBoots();
                break;
            case SensorFaultKind.Mute:
                sensor.Radio.Mute(fault.Amount);
                break;
        }
    }
}
