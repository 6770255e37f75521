using System.Globalization;
using System.Text.RegularExpressions;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Coordinator.Timelines;

/// <summary>Groups the first receptions of a trace by frame, for the report's step-through.</summary>
internal sealed partial class FrameLog(Network network, DisplayedSensors shown)
{
    public const int MaxCopies = 100_000;

    private const int MaxRoles = 2 * MaxCopies;

    private readonly Dictionary<(SensorId Sender, long Counter), HeardFrame> _sent = [];
    private readonly List<HeardFrame> _frames = [];
    private readonly List<DeclaredRole> _roles = [];
    private readonly FrameFormatter _formatter = new();
    private int _copies;

    public bool IsTruncated { get; private set; }

    public FrameTrace Trace => new(_frames, _roles.FindAll(role => !IsTruncated || role.TimeUs <= _frames[^1].TimeUs));

    /// <summary>
    /// Copies come in order of arrival. Once the log is full, it only adds receivers to the frames that it has.
    /// </summary>
    public void Add(in TracedReception copy)
    {
        if (copy.Outcome == CopyOutcome.Asleep)
            return;
        int sender = shown.IndexOf(copy.Order.Sender.Index);
        int receiver = shown.IndexOf(copy.Receiver.Index);
        if (sender == DisplayedSensors.NotShown || receiver == DisplayedSensors.NotShown)
            return;
        if (!_sent.TryGetValue((copy.Order.Sender, copy.Order.Counter), out HeardFrame? frame))
        {
            IsTruncated = _copies >= MaxCopies;
            if (IsTruncated)
                return;
            frame = new HeardFrame(
                copy.Order.Time.Microseconds,
                sender,
                copy.Kind,
                copy.Bytes,
                SensorIndex().Replace(_formatter.Format(copy.Frame), IdOf),
                []
            );
            _sent[(copy.Order.Sender, copy.Order.Counter)] = frame;
            _frames.Add(frame);
        }

        if (copy.Outcome == CopyOutcome.Heard)
            frame.Receivers.Add(receiver);
        else
            (copy.Outcome == CopyOutcome.Lost ? frame.Lost ??= [] : frame.Collided ??= []).Add(receiver);
        _copies++;
    }

    public void Add(DeclaredRole role)
    {
        // A horizon's copies may come before its roles.
        if ((!IsTruncated || role.TimeUs <= _frames[^1].TimeUs) && _roles.Count < MaxRoles)
            _roles.Add(role);
    }

    [GeneratedRegex("#([0-9]+)")]
    private static partial Regex SensorIndex();

    private string IdOf(Match index) =>
        int.TryParse(index.Groups[1].ValueSpan, CultureInfo.InvariantCulture, out int sensor) && sensor < network.Count
            ? network.Id(sensor)
            : index.Value;
}
