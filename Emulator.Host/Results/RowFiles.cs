using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Files;
using Emulator.Host.Formats;
using Emulator.Host.Formats.Tables;
using Emulator.Nodes.Messages;
using Serilog;

namespace Emulator.Host.Results;

/// <summary>Writes a run's rows into its folder as they come.</summary>
internal sealed class RowFiles : TimelineObserver, IDisposable
{
    private readonly Network _network;
    private readonly StreamWriter _broadcasts;
    private readonly StreamWriter _sensors;
    private readonly StreamWriter _backbones;
    private readonly StreamWriter _events;
    private readonly StreamWriter? _frames;

    public RowFiles(ResultsFolder folder, RunSetup setup)
    {
        _network = setup.Network;
        _broadcasts = Table("broadcasts.csv", "broadcast,time_s,alive,reached,transmissions,latency_s");
        _sensors = Table("sensors.csv", "id,x,y,z,energy_left,died_at_broadcast,data_sent,control_sent");
        _frames = setup.Trace ? Table("frames.csv", "time_us,sender,receiver,kind,bytes") : null;
        _backbones = OutputFile.Create(folder["backbones.jsonl"]);
        _events = OutputFile.Create(folder["events.jsonl"]);

        StreamWriter Table(string name, string header)
        {
            StreamWriter file = OutputFile.Create(folder[name]);
            file.WriteLine(header);
            return file;
        }
    }

    public override void OnBroadcast(in BroadcastRow row) =>
        _broadcasts.WriteLine(
            $"{row.Number},{Exact(row.Time.Seconds)},{row.Alive},{row.Reached},{row.Transmissions},{Exact(row.Latency?.Seconds)}"
        );

    public override void OnBackbone(BackboneRow row)
    {
        Log.Debug("A backbone of {Relays} relays carries broadcast {Broadcast}", row.Relays.Count, row.Broadcast);
        _backbones.WriteLine(JsonText.Line(row));
    }

    public override void OnEvent(EventRow row) => _events.WriteLine(JsonText.Line(row));

    public override void OnFrame(in TracedReception row) =>
        _frames!.WriteLine(
            $"{row.Order.Time.Microseconds},{Id(row.Order.Sender.Index)},{Id(row.Receiver.Index)},{row.Kind},{row.Bytes}"
        );

    public override void OnSensor(in SensorRow row)
    {
        Position? start = _network.Deployment.Positions?[row.Sensor];
        _sensors.WriteLine(
            $"{Id(row.Sensor)},{start?.X},{start?.Y},{start?.Z},{Exact(row.EnergyLeft)},{row.DiedAtBroadcast},{row.DataSent},{row.ControlSent}"
        );
    }

    public void Dispose()
    {
        foreach (StreamWriter? file in (StreamWriter?[])[_broadcasts, _sensors, _backbones, _events, _frames])
            file?.Dispose();
    }

    private static string Exact(decimal? value) => value is null ? "" : SettingText.Of(value);

    private string Id(int sensor) => CsvText.Escape(_network.Id(sensor));
}
