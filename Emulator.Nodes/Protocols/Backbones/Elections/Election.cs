using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// One sensor's part in one election, which has three phases. <see cref="Elections.Discovery"/> finds the neighbours
/// and their order. A <see cref="RelaySelection"/> decides whether the sensor relays. Then a convergecast tells the
/// source of the end: each sensor reports to its parent when it and all its children have finished. Throughout, the
/// sensor sends NACKs for overdue frames, and goes on without a neighbour that does not answer.
/// </summary>
internal sealed class Election
{
    /// <summary>About how many frames a sensor still hears from each neighbour after it has finished.</summary>
    private const int LastFramesPerNeighbour = 4;

    /// <summary>This many fit in one IEEE 802.15.4 frame.</summary>
    private const int MaxNacksPerFrame = 20;

    private readonly ElectionContext _context;
    private readonly RetryTimer _retry;
    private readonly RelaySelection _selection;
    private readonly Energy _costToWithdraw;
    private BackboneMetrics _subtree;

    /// <summary>Joins the election.</summary>
    public Election(ElectionContext context, Discovery discovery, RelaySelection selection, RetryTimer retry)
    {
        _context = context;
        _selection = selection;
        _retry = retry;
        Discovery = discovery;
        _costToWithdraw = ControlCost(sent: 2, heard: 1);
        Sensor.CancelTimer(TimerIds.Discovery);
        Sensor.CancelTimer(TimerIds.Selection);
        discovery.Begin();
        retry.Begin();
    }

    public Discovery Discovery { get; }

    private Sensor Sensor => _context.Sensor;

    private RetransmitBuffer Sent => _context.Sent;

    private NeighbourTable Neighbours => _context.Neighbours;

    public void Hear(SensorId from, ElectionFrame frame)
    {
        ref Neighbour sender = ref Neighbours.GetOrAdd(from);
        Neighbour before = sender;
        Discovery.Hear(ref sender, frame);
        RecordFrame(ref sender, frame);
        _selection.Hear(ref sender, frame);
        if (ShowsLinkWorks(sender, frame))
        {
            sender.Unanswered = 0;
            sender.IsGone = false;
        }

        sender.IsGone |= sender.Has(NeighbourFlags.Withdrawn | NeighbourFlags.Excluded);
        if (Neighbours.Update(before, sender) && sender.TakesPart)
            Discovery.OnNeighbourRanked(sender);

        // Without loss, only these frames can come from a neighbour before a rank that lists this sensor.
        bool showsLoss = frame is not (Hello or Ask or Pending or Withdraw) && !sender.TakesPart;
        bool hasChanged = sender.Flags != before.Flags || sender.LastAskedStep != before.LastAskedStep;
        _retry.Hear(showsLoss, isNews: hasChanged && !before.IsGone);
        if (frame is NackFrame request && request.For(Sensor.Id) is not null)
            Answer(from, request);
    }

    /// <summary>Takes every step that the frames so far allow. Returns null until the sensor has finished.</summary>
    public Role? Advance()
    {
        // A dying sensor says so. Its neighbours would otherwise find out by NACKs, which cost them far more.
        if (Sensor.Battery < _costToWithdraw)
            return Leave();
        if (!Discovery.IsComplete)
            return null;
        if (Neighbours.TryReorder(Sent.Rank!, Sensor.Id))
        {
            _retry.ExtraDelay = _selection.ExtraRetryDelay;
            _selection.Restart();
        }

        Decision? decision = _selection.Advance();
        if (_selection.IsOrphan)
            return Leave();
        return decision is null ? null : Finish(decision.Value);
    }

    public void OnRetryTimer()
    {
        List<Nack> nacks = ListNacks();
        bool wasIgnored = nacks.Exists(nack => IsReplyRequired(Neighbours.GetOrAdd(nack.From)));
        if (!_retry.Expire(Sent.Count, nacks.Count, wasIgnored))
            return;
        if (_retry.IsExhausted)
        {
            foreach (Nack nack in nacks)
                Neighbours.Exclude(ref Neighbours.GetOrAdd(nack.From));
            return;
        }

        for (int i = 0; i < nacks.Count; i++)
        {
            ref Neighbour neighbour = ref Neighbours.GetOrAdd(nacks[i].From);
            CountUnanswered(ref neighbour);
            nacks[i] = nacks[i] with { RequiresReply = IsReplyRequired(neighbour) };
        }

        SendNacks(nacks);
    }

    private void RecordFrame(ref Neighbour sender, ElectionFrame frame)
    {
        sender.Add(NeighbourFlags.Heard);
        switch (frame)
        {
            case Connect connect:
                sender.Add(NeighbourFlags.Connect);
                if (connect.Parent == Sensor.Id)
                    sender.Add(NeighbourFlags.MyChild);
                break;
            case Prune:
                sender.Add(NeighbourFlags.Pruned);
                break;
            case Stay stay:
                sender.Add(NeighbourFlags.Stays);
                sender.Depth = stay.Depth;
                break;
            case Done done when done.To == Sensor.Id && !sender.Has(NeighbourFlags.Done):
                sender.Add(NeighbourFlags.Done);
                _subtree += done.Metrics;
                break;
            case NackFrame request when request.For(Sensor.Id) is { } nack:
                sender.LastAskedStep = nack.Step;
                sender.Add(NeighbourFlags.HearsMe);
                break;
            case Withdraw:
                sender.Add(NeighbourFlags.Withdrawn);
                break;
        }
    }

    /// <summary>Whether the frame is evidence that this sensor's NACKs reach its sender.</summary>
    private bool ShowsLinkWorks(in Neighbour sender, ElectionFrame frame)
    {
        if (!_context.Queue.IsLossy)
            return sender.Has(NeighbourFlags.HearsMe);

        // A neighbour that was given up and still waits for this sensor gets another chance.
        if (sender.IsGone && frame is NackFrame request && request.For(Sensor.Id) is not null)
            return true;

        // Otherwise, on an unproven or weak link, the neighbour's own NACKs are no such evidence.
        if (!sender.Has(NeighbourFlags.Rank))
            return frame is Unranked;
        return frame is not NackFrame || !IsWeak(sender.Id);
    }

    private void Answer(SensorId requester, NackFrame request)
    {
        if (!Discovery.MayAnswer(requester, request))
            return;
        bool wasLost = Sent.Answer(requester, request);
        if (wasLost)
            _retry.Hear(showsLoss: true, isNews: false);
    }

    /// <summary>Two copies are common on good links too, where collisions lower every estimate.</summary>
    private bool IsWeak(SensorId neighbour) => Discovery.CopiesFor(neighbour) > 2;

    /// <summary>Over a weak link a reply is required at once, because silence there most likely means loss.</summary>
    private bool IsReplyRequired(in Neighbour neighbour) =>
        neighbour.Unanswered > (IsWeak(neighbour.Id) ? 0 : _retry.SilentRetries);

    /// <summary>The first missing frame of each neighbour, as far as one frame has room.</summary>
    private List<Nack> ListNacks()
    {
        var nacks = new List<Nack>();
        Discovery.ListNacks(nacks);
        if (Discovery.IsComplete)
            _selection.ListNacks(nacks);
        return [.. nacks.DistinctBy(nack => nack.From).Take(MaxNacksPerFrame)];
    }

    /// <summary>Counts one more NACK to a neighbour, and gives it up after too many.</summary>
    private void CountUnanswered(ref Neighbour neighbour)
    {
        Neighbour before = neighbour;
        neighbour.Unanswered++;
        neighbour.IsGone = neighbour.Unanswered > _retry.MaxUnanswered(neighbour);
        Neighbours.Update(before, neighbour);
    }

    private void SendNacks(List<Nack> nacks)
    {
        // A neighbour that has not ranked may be waiting for this very sensor's rank.
        if (nacks.Exists(nack => nack is { Step: Step.Rank, RequiresReply: true }))
            Sent.Repeat(Step.Rank);
        _selection.BeforeNacking(nacks);
        int copies = nacks.Max(nack => Discovery.CopiesFor(nack.From));
        NackFrame request =
            copies > 1 ? new WeakAsk(Sent.Election, [.. nacks], (byte)copies) : new Ask(Sent.Election, [.. nacks]);
        _context.Queue.Send(request, nacks.Exists(nack => nack.RequiresReply) ? copies : 1);
    }

    private Energy ControlCost(int sent, int heard) =>
        (Sensor.CostToTransmit(FrameClass.Control, Sensor.DataFrameBytes) * sent)
        + (Sensor.CostToReceive(FrameClass.Control, Sensor.DataFrameBytes) * heard);

    private Role Leave()
    {
        Sensor.CancelTimer(TimerIds.Retry);
        Sent.Withdraw();
        return Role.Withdrawn(Sensor, Sent.Election);
    }

    private Role Finish(Decision decision)
    {
        bool isRelay = decision.IsRelay;
        int copies = isRelay && Sensor.PaysForEveryCopy ? Neighbours.CountWith(NeighbourFlags.Stays) : 1;
        Energy relayCost = Role.RelayCostOf(Sensor, copies);

        // The reserve pays for this sensor's report, a later rebuild request, and its neighbours' last frames.
        Energy reserve = ControlCost(sent: 2, heard: LastFramesPerNeighbour * Neighbours.Count);
        bool isExhausted = Sensor.Battery < relayCost + reserve;
        if (isRelay && !Sensor.IsSource)
        {
            long energy = _selection.EnergyBudget.Quanta;
            _subtree += new BackboneMetrics(energy, relayCost.Quanta, decision.Depth, isExhausted);
        }

        if (decision.HasLostRelay)
            _subtree = _subtree with { HasExhaustedRelay = true };

        Sensor.CancelTimer(TimerIds.Retry);
        Sensor.DeclareRole(Sent.Election, isRelay, decision.Parent);
        if (decision.ReportsTo is { } parent)
            Sent.Send(Step.Done, new Done(Sent.Election, parent, _subtree));
        return new Role(Sent.Election, isRelay, relayCost, _subtree)
        {
            Parent = decision.Parent,
            Filter = decision.Filter,
            Neighbours = isRelay ? Neighbours.Addresses() : [],
        };
    }
}
