using Emulator.Coordinator.Checks;
using Emulator.Coordinator.Diagnosis;
using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Runs;

/// <summary>Passes each event that a sensor reports to the trackers and checks that it concerns.</summary>
internal sealed class SensorEventRouter(
    Network network,
    GroundTruth truth,
    RunMetrics metrics,
    CheckRunner checks,
    RowPublisher rows,
    HistoryRecorder? histories
)
{
    private readonly BackboneTracker _backbones = metrics.Backbones;

    public void Route(in SensorEvent sensorEvent)
    {
        int sensor = sensorEvent.Sensor.Index;
        SimTime time = sensorEvent.Time;
        rows.Timeline?.Add(sensorEvent);
        switch (sensorEvent.Kind)
        {
            case SensorEventKind.ElectionBegan:
                _backbones.BeginElection(sensorEvent.Number, time);
                rows.Log(time, "election", [network.Id(sensor)], $"election {sensorEvent.Number} began");
                break;
            case SensorEventKind.Relay or SensorEventKind.Leaf:
                OnRole(sensorEvent);
                break;
            case SensorEventKind.Settled:
                OnSettled(sensorEvent.Number, time);
                break;
            case SensorEventKind.Repaired:
                _backbones.Repair(sensor, isRelay: true);
                rows.Log(time, "repair", [network.Id(sensor)]);
                break;
            case SensorEventKind.Retired:
                _backbones.Repair(sensor, isRelay: false);
                break;
            case SensorEventKind.BroadcastStarted:
                metrics.Broadcasts.Launch((int)sensorEvent.Number, time);
                UseBackbone((int)sensorEvent.Number, time);
                break;
            case SensorEventKind.CannotRelay:
                truth.MarkCannotRelay(sensor);
                break;
            case SensorEventKind.CannotSendControl:
                checks.Exempt(sensor);
                _backbones.RecordMutedSensor();
                break;
            case SensorEventKind.Died:
                OnDeath(sensor, time);
                break;
            case SensorEventKind.Recorded:
                rows.Publish(time, sensorEvent.Name!, [network.Id(sensor)], sensorEvent.Text);
                break;
            case SensorEventKind.Warned:
                metrics.AddProtocolWarning(sensorEvent.Text!);
                break;
            case SensorEventKind.ProtocolThrew or SensorEventKind.CommandFailed or SensorEventKind.CommandTimedOut:
                checks.ReportException(sensorEvent);
                break;
        }

        histories?.Add(sensorEvent, _backbones.CurrentRelays);
    }

    /// <summary>Called when a broadcast leaves its origin, or an interval of readings begins.</summary>
    public void UseBackbone(int broadcast, SimTime time)
    {
        _backbones.ApplyRepairs();
        bool isNew = _backbones.AdoptDeclaredRoles();
        rows.Timeline?.SetBackbone(_backbones.CurrentRelays, time);
        checks.CheckDeclaredRoles(isNew, _backbones.CurrentRelays, time);
        if (_backbones.Launch(broadcast) is { } row)
            rows.Publish(row);
    }

    private void OnRole(in SensorEvent role)
    {
        if (role.Parent is { } parent && (uint)parent.Index >= network.Count)
        {
            string error = $"ArgumentException: DeclareRole names {parent} as the parent, and there is no such sensor.";
            checks.ReportException(role with { Name = error });
            return;
        }

        _backbones.DeclareRole(role.Number, role.Sensor.Index, isRelay: role.Kind == SensorEventKind.Relay);
    }

    private void OnSettled(long number, SimTime time)
    {
        if (_backbones.Settle(number) is not { } election)
            return;
        string message = $"election {number} settled after {(time - election.Began).Seconds:0.######} s";
        rows.Log(time, "settled", [.. election.Relays.Select(network.Id)], message);
        rows.Timeline?.SetBackbone(election.Relays, time);
        checks.CheckElection(election, time);

        // Readings flow all through an interval, so a new backbone is in use at once.
        if (metrics.Readings is not null && metrics.Broadcasts.Sent > 0)
            UseBackbone(metrics.Broadcasts.Sent, time);
    }

    private void OnDeath(int sensor, SimTime time)
    {
        truth.MarkDead(sensor, metrics.Broadcasts.Sent, time);
        metrics.Lifetimes.RecordDeath(time, metrics.Broadcasts.Sent);
        _backbones.RecordDeath(sensor, time);
        rows.Publish(time, "death", [network.Id(sensor)]);
    }
}
