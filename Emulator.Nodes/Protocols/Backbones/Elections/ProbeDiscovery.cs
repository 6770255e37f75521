using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// Discovery on a lossy radio. A sensor sends a train of probes, reports what it has heard of the others', and lists in
/// its rank the links that it will use. A link counts only if both ends list it. Layers spread over good links first,
/// and a weak link stays only if it is the one that gives a sensor its layer.
/// </summary>
/// <param name="context">This sensor in this election.</param>
/// <param name="key">The sensor's key in the order, from the build's number and its degree.</param>
/// <param name="estimator">Null where only collisions lose frames, so that every link is good.</param>
/// <param name="probes">How many probes to send.</param>
internal sealed class ProbeDiscovery(
    ElectionContext context,
    Func<int, int, long> key,
    LinkEstimator? estimator,
    int probes
) : Discovery(context, key)
{
    /// <summary>A report that is lost is not asked for.</summary>
    private const int ReportCopies = 3;

    /// <summary>The share of frames that may be lost on the weakest link in spite of their copies.</summary>
    private const double MaxLoss = 0.25;

    private const int MaxRedundancy = 5;

    private readonly LinkGraph? _graph = estimator is null
        ? null
        : new LinkGraph(context.Sensor.Id, context.Queue.Tuning);

    private readonly int _probes = probes;
    private int _probesLeft = probes;
    private int _reportsLeft = estimator is null ? 0 : ReportCopies;
    private LinkReport? _report;
    private SimTime _lastProbe;
    private bool _hasChosenLinks;
    private bool _awaitsGoodLink;

    private SimTime ProbeSpacing => Sensor.LongestHop + (Queue.ShortFrameJitter * (estimator is null ? 1 : 2));

    public override void Begin() => Sensor.SetTimer(TimerIds.Discovery, Queue.RandomDelay(ProbeSpacing));

    public override void BeginAtSource(int build)
    {
        Build = build;
        Layer = 0;
    }

    public override int CopiesFor(SensorId neighbour)
    {
        double lossOfOne = 1 - Pdr(neighbour);
        int copies = 1;
        for (double loss = lossOfOne; loss > MaxLoss && copies < MaxRedundancy; loss *= lossOfOne)
            copies++;
        return copies;
    }

    public override void Hear(ref Neighbour sender, ElectionFrame frame)
    {
        base.Hear(ref sender, frame);
        if (frame is Probe probe)
        {
            estimator?.Hear(
                sender.Id,
                probe.Sequence,
                probe.ToFollow,
                maxFirstGap: Math.Max(1, _probes - probe.ToFollow)
            );
            _lastProbe = Sensor.Now;
        }
        else if (frame is LinkReport report && !_hasChosenLinks)
        {
            _graph!.Add(sender.Id, report);
        }

        // At the edge of a dense network, a sensor must keep to its neighbours' slower pace.
        int listed = frame switch
        {
            LinkReport theirs => theirs.Heard.Length,
            Rank theirs => theirs.Heard.Length,
            _ => 0,
        };
        Queue.Contenders = Math.Max(
            Queue.Contenders,
            Math.Max(_hasChosenLinks ? 0 : Neighbours.All.Length, listed * 3 / 4)
        );
        bool isLate = _hasChosenLinks && !sender.Has(NeighbourFlags.Heard);
        bool leavesMeOut = frame is Rank rank
            ? !rank.Lists(Sensor.Id)
            : frame is Decline decline && decline.To == Sensor.Id;
        if (isLate || leavesMeOut)
            sender.Add(NeighbourFlags.Excluded);
        if (leavesMeOut && _hasChosenLinks)
            SetRedundancy();
    }

    public override void Admit(in Neighbour neighbour)
    {
        if (!_hasChosenLinks || Sent.Rank is not null || !neighbour.Has(NeighbourFlags.Able))
            return;
        if (IsGood(neighbour.Id))
        {
            // Waits a hop for a better offer.
            if (Layer is null)
                Sensor.SetTimer(TimerIds.Discovery, Queue.HopTime);
            Layer = Math.Min(Layer ?? int.MaxValue, neighbour.Layer + 1);
        }
        else if (Layer is null && !_awaitsGoodLink)
        {
            // The weaker the link the longer the wait, so that the best link into a region is the one that is used.
            _awaitsGoodLink = true;
            double wait = Queue.HopTime.Microseconds * Queue.Tuning.WeakLinkWait / Pdr(neighbour.Id);
            Sensor.SetTimer(TimerIds.Discovery, new SimTime((long)wait));
        }
    }

    /// <summary>An asker that has been left out would wait in vain for a sensor that may never rank.</summary>
    public override bool MayAnswer(SensorId asker, NackFrame ask)
    {
        if (Sent.Rank is not null || !Neighbours.Entry(asker).Has(NeighbourFlags.Excluded))
            return true;
        Sent.Reply(new Decline(Sent.Election, asker), ask.AnswerCopies);
        return false;
    }

    public override void ListNacks(List<Nack> nacks)
    {
        if (_hasChosenLinks)
            base.ListNacks(nacks);
    }

    protected override void OnTimerBeforeRank()
    {
        if (_hasChosenLinks)
        {
            TakeLayer();
            return;
        }

        SimTime untilQuiet = _lastProbe + (ProbeSpacing * 2) - Sensor.Now;
        if (_probesLeft > 0)
            SendProbe();
        else if (untilQuiet > SimTime.Zero)
            Sensor.SetTimer(TimerIds.Discovery, untilQuiet);
        else if (_reportsLeft > 0)
            SendReport();
        else
            ChooseLinks();
    }

    private double Pdr(SensorId neighbour) => _graph?.Pdr(neighbour) ?? 1;

    private bool IsGood(SensorId neighbour) => _graph?.IsGood(neighbour) ?? true;

    private void SendProbe()
    {
        Sensor.Transmit(new Probe(Sent.Election, estimator?.NextSequence() ?? 0, --_probesLeft));
        _lastProbe = Sensor.Now;
        Sensor.SetTimer(
            TimerIds.Discovery,
            new SimTime(ProbeSpacing.Microseconds / 2) + Queue.RandomDelay(ProbeSpacing)
        );
    }

    private void SendReport()
    {
        if (_report is null)
        {
            (int Address, double Pdr)[] links =
            [
                .. Neighbours
                    .Addresses()
                    .Select(address => (Address: address, Pdr: estimator!.Pdr(new SensorId(address))))
                    .Where(link => link.Pdr >= Queue.Tuning.FaintLink),
            ];
            _report = new LinkReport(
                Sent.Election,
                [.. links.Select(link => link.Address)],
                [.. links.Select(link => (byte)(100 * link.Pdr))]
            );
            _graph!.Add(Sensor.Id, _report);
        }

        Queue.Send(_report);
        Sensor.SetTimer(TimerIds.Discovery, Queue.HopTime * (--_reportsLeft > 0 ? 1 : 2));
    }

    private void ChooseLinks()
    {
        _hasChosenLinks = true;
        HashSet<SensorId>? chosen = _graph?.Choose();
        foreach (ref Neighbour neighbour in Neighbours.All)
        {
            if (chosen?.Contains(neighbour.Id) == false)
                Neighbours.Exclude(ref neighbour);
            else if (neighbour.TakesPart && !Sensor.IsSource)
                Admit(neighbour);
        }

        SetRedundancy();
        if (Sensor.IsSource)
            SendRank();
    }

    private void TakeLayer()
    {
        Neighbour? weakParent = Layer is null ? BestOffer() : null;
        _awaitsGoodLink = false;
        if ((Layer ??= weakParent?.Layer + 1) is null)
            return;
        foreach (ref Neighbour neighbour in Neighbours.All)
        {
            if (neighbour.Has(NeighbourFlags.Rank) && !IsGood(neighbour.Id) && neighbour.Id != weakParent?.Id)
                Neighbours.Exclude(ref neighbour);
        }

        SetRedundancy();
        SendRank();
    }

    /// <summary>
    /// Sends frames often enough to cross the weakest link in use, which is quicker than waiting for NACKs.
    /// </summary>
    private void SetRedundancy()
    {
        Sent.Redundancy = Neighbours
            .Addresses(unless: NeighbourFlags.Excluded)
            .Select(address => CopiesFor(new SensorId(address)))
            .DefaultIfEmpty(1)
            .Max();
    }

    private Neighbour? BestOffer() =>
        Neighbours
            .All.ToArray()
            .Where(neighbour => neighbour.TakesPart && neighbour.Has(NeighbourFlags.Able))
            .OrderByDescending(neighbour => Pdr(neighbour.Id))
            .Cast<Neighbour?>()
            .FirstOrDefault();
}
