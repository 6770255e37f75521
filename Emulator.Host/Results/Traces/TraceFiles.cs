using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Host.Files;
using Emulator.Host.Formats.Tables;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Phy;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Host.Results.Traces;

/// <summary>The CSV files of <c>--trace</c>.</summary>
/// <param name="network">The run's network.</param>
/// <param name="create">Creates a file with a header.</param>
internal sealed class TraceFiles(Network network, Func<string, string?, RowWriter> create)
{
    public const string Frames = "frames.csv";
    public const string Transmissions = "transmissions.csv";
    public const string Receptions = "receptions.csv";
    public const string Deliveries = "deliveries.csv";

    private static readonly string[] Outcomes = ["heard", "lost", "collided", "asleep"];

    private readonly string[] _ids = Array.ConvertAll(network.Deployment.Ids, CsvText.Escape);
    private readonly RowWriter _frames = create(Frames, "time_us,sender,receiver,kind,bytes");
    private readonly RowWriter _transmissions = create(
        Transmissions,
        "frame,time_us,sender,destination,kind,bytes,broadcast,outcome"
    );
    private readonly RowWriter _receptions = create(Receptions, "frame,time_us,receiver,outcome,rssi_dbm");
    private readonly RowWriter _deliveries = create(Deliveries, "broadcast,sensor,time_s,latency_s,hops,sender");

    public void Add(in TracedTransmission row)
    {
        var (time, sender, _) = row.Order;
        bool isSent = row.Dropped is null;
        string destination = row.Header.Type == MacFrameType.Broadcast ? "" : _ids[row.Header.Destination.Index];
        int? broadcast = row.Broadcast == 0 ? null : row.Broadcast;
        _transmissions.WriteLine(
            $"{(isSent ? 1 : -1) * NumberOf(row.Order)},{time.Microseconds},{_ids[sender.Index]},{destination},"
                + $"{row.Kind},{row.Bytes},{broadcast},{(isSent ? "sent" : "dropped")}"
        );
    }

    public void Add(in TracedReception row)
    {
        long time = row.Order.Time.Microseconds;
        string receiver = _ids[row.Receiver.Index];
        string rssi = network.Signals is null ? "" : $"{SinrConfig.ToDb(row.Level)}";
        _receptions.WriteLine($"{NumberOf(row.Order)},{time},{receiver},{Outcomes[(int)row.Outcome]},{rssi}");
        if (row.Outcome == CopyOutcome.Heard)
            _frames.WriteLine($"{time},{_ids[row.Order.Sender.Index]},{receiver},{row.Kind},{row.Bytes}");
    }

    public void Add(in TracedDelivery row)
    {
        if (row.Latency is not { } latency)
            return;
        _deliveries.WriteLine(
            $"{row.Broadcast},{_ids[row.Sensor.Index]},{SettingText.Of(row.Time.Seconds)},"
                + $"{SettingText.Of(latency.Seconds)},{row.Hops},{_ids[row.Sender.Index]}"
        );
    }

    /// <summary>A frame's number follows from its sender's own count, so it is the same in every trace.</summary>
    private long NumberOf(ArrivalOrder frame) => (frame.Counter * network.Count) + frame.Sender.Index + 1;
}
