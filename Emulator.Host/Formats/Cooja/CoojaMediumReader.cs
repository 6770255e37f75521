using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Cooja;

/// <summary>Turns a simulation's radio medium into links, or a rule for them. Defaults are Cooja's own.</summary>
internal sealed class CoojaMediumReader
{
    private const double MinRange = 1e-6;

    private readonly XmlInput _xml;
    private readonly GraphBuilder _graph;
    private readonly TopologySettings _topology;
    private readonly RadioModel? _model;
    private readonly MediumFields _fields;
    private readonly List<string> _ignoredInEdges = [];

    /// <param name="path">The file, for messages.</param>
    /// <param name="xml">Its content.</param>
    /// <param name="graph">Holds the motes already.</param>
    /// <param name="topology">The scenario's keys.</param>
    /// <param name="model">The scenario's <c>radio.model</c>, if it has one.</param>
    public CoojaMediumReader(
        string path,
        XmlInput xml,
        GraphBuilder graph,
        TopologySettings topology,
        RadioModel? model
    )
    {
        _xml = xml;
        _graph = graph;
        _topology = topology;
        _model = model;
        var (medium, where) = xml.Select("simconf/simulation/radiomedium").FirstOrDefault();
        _fields = new MediumFields(medium, where ?? path);
    }

    /// <summary>The fields that <see cref="Read"/> had no use for.</summary>
    public IEnumerable<string> Ignored => _fields.Unread.Concat(_ignoredInEdges);

    private string Name => _fields.ClassName;

    /// <summary>Whether the scenario's model has a loss and an interference of its own.</summary>
    private bool IsReplaced => _model is RadioModel.LogNormal or RadioModel.Sinr;

    /// <summary>Whether the scenario says how far the motes reach. The SINR model has a default for that.</summary>
    private bool LinksByDistance =>
        _model == RadioModel.Sinr || (_model != RadioModel.Links && _topology.Range is not null);

    public TopologyReading Read()
    {
        if (Name.StartsWith("UDGM", StringComparison.Ordinal))
            return ReadUnitDisk();
        return Name switch
        {
            "LogisticLoss" => ReadLogisticLoss(),
            "MRM" => ReadRayTracer(),
            "SilentRadioMedium" => WithoutLinks(),
            _ when _fields.Element("edge") is not null => ReadDirectedGraph(),
            "DirectedGraphMedium" => WithoutLinks(),
            _ => OnlyPositions("wsnemu does not have this file's radio medium"),
        };
    }

    private TopologyReading ReadUnitDisk()
    {
        double range = _fields.Number(MinRange, TopologySettings.MaxDistance, "transmitting_range") ?? 50;
        if (IsReplaced)
            return OnlyRange(range);
        if (Name is not ("UDGM" or "UDGMConstantLoss"))
            Warn($"Cooja has no medium {InputException.Quote(Name)} of its own, so it is read as UDGM.");
        double interference = _fields.Number(0, TopologySettings.MaxDistance, "interference_range") ?? 100;
        var medium = new Udgm(
            _fields.Ratio("success_ratio_tx", "success_ratio"),
            _fields.Ratio("success_ratio_rx"),
            IsLossConstant: Name == "UDGMConstantLoss",
            InterferenceInRanges: Math.Max(1, interference / range)
        );
        return With(range, medium);
    }

    private TopologyReading ReadLogisticLoss()
    {
        double? range = _fields.Number(MinRange, TopologySettings.MaxDistance, "transmitting_range");
        if (IsReplaced)
            return OnlyRange(range);
        if ((range ?? _topology.Range) is null)
        {
            throw new InputException(
                _fields.Where,
                "this LogisticLoss has no transmitting_range, so its range follows from radios that the file does not "
                    + "describe. Give the distance at which the signal falls to their sensitivity, as in --range 100."
            );
        }

        if (_fields.IsTrue("enable_time_variation"))
            Warn("enable_time_variation is ignored, so each link keeps the path loss that it starts with.");

        // The version without a range has none of the next three fields, and delivers 1% at the sensitivity.
        double transmitRatio = range is null ? 1 : _fields.Ratio("success_ratio_tx");
        double marginAtRangeDb = range is null
            ? -Math.Log(99)
            : (_fields.Decibels("rx_sensitivity") ?? -100) - (_fields.Decibels("rssi_inflection_point") ?? -92);
        var medium = new LogisticLoss(
            transmitRatio,
            marginAtRangeDb,
            _fields.Number(0, 100, "path_loss_exponent") ?? 3,
            _fields.Number(0, 100, "awgn_sigma") ?? 3
        );
        return With(range, medium);
    }

    private TopologyReading ReadDirectedGraph()
    {
        _ignoredInEdges.AddRange(DgrmEdges.Read(_xml, _graph, _topology.Channel));
        TopologyReading reading = Build();
        Deployment deployment = reading.Deployment;
        return reading with
        {
            Deployment = deployment with { MeasuredLinks = deployment.MeasuredLinks ?? [], WeakLinksInterfere = true },
            HasChannels = true,
        };
    }

    private TopologyReading ReadRayTracer()
    {
        const string NoRayTracer = "wsnemu does not trace MRM's rays";
        if (LinksByDistance)
            return OnlyPositions(NoRayTracer);
        if (MrmFreeSpace.Read(_fields) is not { } freeSpace)
        {
            throw new InputException(
                _fields.Where,
                $"{NoRayTracer} among obstacles. For links by distance, give --range."
            );
        }

        if (_model != RadioModel.Links)
        {
            throw new InputException(
                _fields.Where,
                $"MRM has no range. Give one, as in --range {freeSpace.HalfDeliveryDistance:0.###}, where it delivers "
                    + "half of all frames. For its own probability on each link, --set radio.model=links."
            );
        }

        TopologyReading reading = Build();
        var links = freeSpace.Links(reading.Deployment.Positions!, _fields.Where);
        return reading with { Deployment = reading.Deployment with { MeasuredLinks = links, HasProbabilities = true } };
    }

    private TopologyReading WithoutLinks()
    {
        if (LinksByDistance)
            return OnlyPositions($"no mote hears another on this {Name}");
        Warn($"no mote hears another on this {Name}. For links by distance, give --range.");
        TopologyReading reading = Build();
        return reading with { Deployment = reading.Deployment with { MeasuredLinks = [] } };
    }

    private TopologyReading OnlyPositions(string reason)
    {
        Warn($"only the motes' positions are read, because {reason}.");
        return Build();
    }

    private TopologyReading OnlyRange(double? range)
    {
        Warn($"radio.model is {SettingText.Of(_model!)}, so the loss and interference of this {Name} are ignored.");
        return With(range, medium: null);
    }

    private TopologyReading With(double? range, CoojaMedium? medium)
    {
        TopologyReading reading = Build();
        return reading with { Deployment = reading.Deployment with { Range = range, Medium = medium } };
    }

    private TopologyReading Build() => _graph.Build($"a Cooja simulation on {(Name == "" ? "no radio medium" : Name)}");

    private void Warn(string warning) => _graph.Warnings.Add($"{_fields.Where}: {warning}");
}
