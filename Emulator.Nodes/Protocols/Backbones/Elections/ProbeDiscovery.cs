using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// Discovery on a lossy radio. A sensor sends a train of probes, reports what it has heard of the others', and lists in
/// its rank the links that it will use. A link counts only if both ends list it. Layers spread over good links first,
/// and a weak link stays only if it is the one that gives a sensor its layer.
/// </summary>
/// <param name="context">This sensor in this election.</param>
/// <param name="key">Gives this sensor's key in the order.</param>
/// <param name="estimator">Null where only collisions lose frames, so that every link is good.</param>
/// <param name="probes">How many probes to send.</param>
internal sealed class ProbeDiscovery(ElectionContext context, OrderKey key, LinkEstimator? estimator, int probes)
    : Discovery(context, key)
{
    /// <summary>A link report is repeated, because a lost one is never asked for.</summary>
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
    private SimTime _lastProbeAt;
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
            int probesSoFar = Math.Max(1, _probes - probe.ToFollow);
            estimator?.Hear(sender.Id, probe.Sequence, probe.ToFollow, maxFirstGap: probesSoFar);
            _lastProbeAt = Sensor.Now;
        }
        else if (frame is LinkReport report && !_hasChosenLinks)
        {
            _graph!.Add(sender.Id, report);
        }

        CountContenders(frame);
        bool isLate = _hasChosenLinks && !sender.Has(NeighbourFlags.Heard);
        bool leavesMeOut = frame switch
        {
            Rank rank => !rank.Lists(Sensor.Id),
            Decline decline => decline.To == Sensor.Id,
            _ => false,
        };
        if (isLate || leavesMeOut)
            sender.Add(NeighbourFlags.Excluded);
        if (leavesMeOut && _hasChosenLinks)
            SetRedundancy();
    }

    public override void OnNeighbourRanked(in Neighbour neighbour)
    {
        if (!_hasChosenLinks || Sent.Rank is not null || !neighbour.Has(NeighbourFlags.Able))
            return;
        if (IsGood(neighbour.Id))
        {
            // The sensor waits a hop, in case another neighbour gives it a lower layer.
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

    /// <summary>An excluded requester is declined, or it would wait in vain for a sensor that may never rank.</summary>
    public override bool MayAnswer(SensorId requester, NackFrame request)
    {
        if (Sent.Rank is not null || !Neighbours.GetOrAdd(requester).Has(NeighbourFlags.Excluded))
            return true;
        Sent.Reply(new Decline(Sent.Election, requester), request.AnswerCopies);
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

        SimTime untilProbingEnds = _lastProbeAt + (ProbeSpacing * 2) - Sensor.Now;
        if (_probesLeft > 0)
            SendProbe();
        else if (untilProbingEnds > SimTime.Zero)
            Sensor.SetTimer(TimerIds.Discovery, untilProbingEnds);
        else if (_reportsLeft > 0)
            SendReport();
        else
            ChooseLinks();
    }

    private double Pdr(SensorId neighbour) => _graph?.Pdr(neighbour) ?? 1;

    private bool IsGood(SensorId neighbour) => _graph?.IsGood(neighbour) ?? true;

    /// <summary>The neighbours' degrees count too: at the edge of a dense area, a sensor must keep its pace.</summary>
    private void CountContenders(ElectionFrame frame)
    {
        int ownDegree = _hasChosenLinks ? 0 : Neighbours.All.Length;
        int senderDegree = frame switch
        {
            LinkReport report => report.Heard.Length,
            Rank rank => rank.Heard.Length,
            _ => 0,
        };
        Queue.Contenders = Math.Max(Queue.Contenders, Math.Max(ownDegree, senderDegree * 3 / 4));
    }

    private void SendProbe()
    {
        _probesLeft--;
        Sensor.Transmit(new Probe(Sent.Election, estimator?.NextSequence() ?? 0, _probesLeft));
        _lastProbeAt = Sensor.Now;
        Sensor.SetTimer(
            TimerIds.Discovery,
            new SimTime(ProbeSpacing.Microseconds / 2) + Queue.RandomDelay(ProbeSpacing)
        );
    }

    private void SendReport()
    {
        if (_report is null)
        {
            _report = CreateReport();
            _graph!.Add(Sensor.Id, _report);
        }

        _reportsLeft--;
        Queue.Send(_report);
        Sensor.SetTimer(TimerIds.Discovery, Queue.HopTime * (_reportsLeft > 0 ? 1 : 2));
    }

    private LinkReport CreateReport()
    {
        ImmutableArray<int> heard =
        [
            .. Neighbours.Addresses().Where(address => InboundPdr(address) >= Queue.Tuning.FaintLink),
        ];
        return new LinkReport(Sent.Election, heard, [.. heard.Select(address => (byte)(100 * InboundPdr(address)))]);

        double InboundPdr(int address) => estimator!.Pdr(new SensorId(address));
    }

    private void ChooseLinks()
    {
        _hasChosenLinks = true;
        HashSet<SensorId>? chosen = _graph?.ChooseLinks();
        foreach (ref Neighbour neighbour in Neighbours.All)
        {
            if (chosen?.Contains(neighbour.Id) == false)
                Neighbours.Exclude(ref neighbour);
            else if (neighbour.TakesPart && !Sensor.IsSource)
                OnNeighbourRanked(neighbour);
        }

        SetRedundancy();
        if (Sensor.IsSource)
            SendRank();
    }

    /// <summary>Takes the layer that a good link gave, or else that of the best weak link, and ranks.</summary>
    private void TakeLayer()
    {
        Neighbour? weakParent = Layer is null ? BestAbleNeighbour() : null;
        _awaitsGoodLink = false;
        Layer ??= weakParent?.Layer + 1;
        if (Layer is null)
            return;
        foreach (ref Neighbour neighbour in Neighbours.All)
        {
            if (neighbour.Has(NeighbourFlags.Rank) && !IsGood(neighbour.Id) && neighbour.Id != weakParent?.Id)
                Neighbours.Exclude(ref neighbour);
        }

        SetRedundancy();
        SendRank();
    }

    /// <summary>Sends enough copies to cross the weakest link in use, which is quicker than awaiting NACKs.</summary>
    private void SetRedundancy()
    {
        Sent.Redundancy = Neighbours
            .Addresses(unless: NeighbourFlags.Excluded)
            .Select(address => CopiesFor(new SensorId(address)))
            .DefaultIfEmpty(1)
            .Max();
    }

    /// <summary>The able neighbour with the best link. The lower address wins a tie.</summary>
    private Neighbour? BestAbleNeighbour()
    {
        Neighbour? best = null;
        foreach (ref Neighbour neighbour in Neighbours.All)
        {
            if (!neighbour.TakesPart || !neighbour.Has(NeighbourFlags.Able))
                continue;
            if (best is null || Pdr(neighbour.Id) > Pdr(best.Value.Id))
                best = neighbour;
        }

        return best;
    }
}
