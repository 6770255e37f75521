using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Files;
using Emulator.Host.Formats;
using Emulator.Host.Formats.Tables;
using Emulator.Host.Results.Traces;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Tracing;
using Serilog;

namespace Emulator.Host.Results;

/// <summary>Writes a run's rows into its folder, and flushes them at every horizon.</summary>
internal sealed class RowFiles : TimelineObserver, IDisposable
{
    public const string Broadcasts = "broadcasts.csv";
    public const string Backbones = "backbones.jsonl";
    public const string Events = "events.jsonl";
    public const string Sensors = "sensors.csv";

    private readonly List<RowWriter> _files = [];
    private readonly Network _network;
    private readonly RowWriter _broadcasts;
    private readonly RowWriter _sensors;
    private readonly RowWriter _backbones;
    private readonly RowWriter _events;
    private readonly TraceFiles? _trace;
    private readonly PcapFile? _capture;

    public RowFiles(ResultsFolder folder, RunSetup setup)
    {
        _network = setup.Network;
        _broadcasts = Create(Broadcasts, "broadcast,time_s,alive,reached,transmissions,latency_s,origin");
        _sensors = Create(
            Sensors,
            "id,x,y,z,energy_left,died_at_broadcast,data_sent,control_sent,radio_on_s,delivered,missed"
        );
        _trace = setup.Trace ? new TraceFiles(_network, Create) : null;
        _capture = setup.Captures ? new PcapFile(setup, Create(PcapFile.Name, header: null)) : null;
        _backbones = Create(Backbones, header: null);
        _events = Create(Events, header: null);

        RowWriter Create(string name, string? header)
        {
            var file = new RowWriter(folder[name]);
            _files.Add(file);
            if (header is not null)
                file.WriteLine(header);
            file.Flush();
            return file;
        }
    }

    /// <summary>The columns of a broadcast that every version writes.</summary>
    public static string Format(in BroadcastRow row) =>
        $"{row.Number},{Exact(row.Time.Seconds)},{row.Alive},{row.Reached},{row.Transmissions},"
        + Exact(row.Latency?.Seconds);

    public override void OnBroadcast(in BroadcastRow row) =>
        _broadcasts.WriteLine($"{Format(row)},{(row.Origin is { } origin ? Id(origin) : "")}");

    public override void OnBackbone(BackboneRow row)
    {
        Log.Debug("A backbone of {Relays} relays carries broadcast {Broadcast}", row.Relays.Count, row.Broadcast);
        _backbones.WriteLine(JsonText.Line(row));
    }

    public override void OnEvent(EventRow row) => _events.WriteLine(JsonText.Line(row));

    public override void OnTransmission(in TracedTransmission row)
    {
        _trace?.Add(row);
        _capture?.Add(row);
    }

    public override void OnReception(in TracedReception row)
    {
        _trace?.Add(row);
        _capture?.Add(row);
    }

    public override void OnDelivery(in TracedDelivery row) => _trace?.Add(row);

    public override void OnSensor(in SensorRow row)
    {
        Position? start = _network.Deployment.Positions?[row.Sensor];
        _sensors.WriteLine(
            $"{Id(row.Sensor)},{start?.X},{start?.Y},{start?.Z},"
                + $"{Exact(row.EnergyLeft)},{row.DiedAtBroadcast},{row.DataSent},{row.ControlSent},"
                + $"{Exact(row.RadioOnS)},{row.Delivered},{row.Missed}"
        );
    }

    public override void OnHorizon() => _files.ForEach(file => file.Flush());

    public void Dispose()
    {
        _capture?.WriteUntil(SimTime.Never);
        _files.ForEach(file => file.Dispose());
    }

    private static string Exact(decimal? value) => value is null ? "" : SettingText.Of(value);

    private string Id(int sensor) => CsvText.Escape(_network.Id(sensor));
}
