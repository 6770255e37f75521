using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// One sensor's part in one election. It files each frame under its sender, lets the protocol's rule go as far as it
/// can, and reports to its parent when it and all its children have finished (a convergecast), so that the source
/// learns of the end. It sends NACKs for what does not come, and goes on without a neighbour that does not answer.
/// </summary>
internal sealed class Election
{
    private const int LastFramesPerNeighbour = 4;

    /// <summary>So many fit in one 802.15.4 frame.</summary>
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
        ref Neighbour sender = ref Neighbours.Entry(from);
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
            Discovery.Admit(sender);

        // Frames come in order on a perfect radio, and a rank names every neighbour.
        _retry.Hear(
            showsLoss: frame is not (Hello or Ask or Pending or Withdraw) && !sender.TakesPart,
            isNews: !before.IsGone && (sender.Flags, sender.LastAskedStep) != (before.Flags, before.LastAskedStep)
        );
        if (
            frame is NackFrame ask
            && ask.For(Sensor.Id) is not null
            && Discovery.MayAnswer(from, ask)
            && Sent.Answer(from, ask)
        )
        {
            _retry.Hear(showsLoss: true, isNews: false);
        }
    }

    /// <summary>
    /// Does all that can be done with what has been heard. Returns the sensor's role when it has finished.
    /// </summary>
    public Role? Advance()
    {
        // Its neighbours would otherwise have to find out by asking, which costs them far more.
        if (Sensor.Battery < _costToWithdraw)
            return GiveUp();
        if (!Discovery.IsComplete)
            return null;
        if (Neighbours.TryReorder(Sent.Rank!, Sensor.Id))
        {
            _retry.ExtraDelay = _selection.ExtraRetryDelay;
            _selection.Restart();
        }

        Decision? decision = _selection.Advance();
        return _selection.IsOrphan ? GiveUp()
            : decision is null ? null
            : Finish(decision.Value);
    }

    public void OnRetryTimer()
    {
        List<Nack> nacks = [.. ListNacks().DistinctBy(nack => nack.From).Take(MaxNacksPerFrame)];
        bool wasIgnored = nacks.Exists(nack => Neighbours.Entry(nack.From).Unanswered > SilentRetries(nack.From));
        if (!_retry.Expire(Sent.Count, nacks.Count, wasIgnored))
            return;
        if (_retry.IsExhausted)
        {
            nacks.ForEach(nack => Neighbours.Exclude(ref Neighbours.Entry(nack.From)));
            return;
        }

        for (int i = 0; i < nacks.Count; i++)
        {
            ref Neighbour neighbour = ref Neighbours.Entry(nacks[i].From);
            Neighbour before = neighbour;
            neighbour.IsGone = ++neighbour.Unanswered > _retry.MaxUnanswered(neighbour);
            Neighbours.Update(before, neighbour);
            nacks[i] = nacks[i] with { RequiresReply = neighbour.Unanswered > SilentRetries(neighbour.Id) };
        }

        // One that has not ranked may be waiting for this very sensor's rank.
        if (nacks.Exists(nack => nack is { Step: Step.Rank, RequiresReply: true }))
            Sent.Repeat(Step.Rank);
        _selection.BeforeNacking(nacks);
        int copies = nacks.Max(nack => Discovery.CopiesFor(nack.From));
        NackFrame ask =
            copies > 1 ? new WeakAsk(Sent.Election, [.. nacks], (byte)copies) : new Ask(Sent.Election, [.. nacks]);
        _context.Queue.Send(ask, nacks.Exists(nack => nack.RequiresReply) ? copies : 1);
    }

    /// <summary>
    /// On a weak or unproven link, a neighbour's own NACK is no sign that this sensor's have arrived. But one that was
    /// given up and still waits for this sensor gets another chance.
    /// </summary>
    private bool ShowsLinkWorks(in Neighbour sender, ElectionFrame frame) =>
        !_context.Queue.IsLossy ? sender.Has(NeighbourFlags.HearsMe)
        : sender.IsGone && frame is NackFrame ask && ask.For(Sensor.Id) is not null ? true
        : !sender.Has(NeighbourFlags.Rank) ? frame is Unranked
        : frame is not NackFrame || !IsWeak(sender.Id);

    /// <summary>Two copies are common on good links too, where collisions lower every estimate.</summary>
    private bool IsWeak(SensorId neighbour) => Discovery.CopiesFor(neighbour) > 2;

    /// <summary>Over a weak link, silence more likely means loss than that there is nothing to send.</summary>
    private int SilentRetries(SensorId neighbour) => IsWeak(neighbour) ? 0 : _retry.SilentRetries;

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
                sender.Add(NeighbourFlags.Member | NeighbourFlags.Pruned);
                break;
            case Stay stay:
                sender.Add(NeighbourFlags.Member | NeighbourFlags.Stays);
                sender.Depth = stay.Depth;
                break;
            case Done done when done.To == Sensor.Id && !sender.Has(NeighbourFlags.Done):
                sender.Add(NeighbourFlags.Done);
                _subtree += done.Metrics;
                break;
            case NackFrame ask when ask.For(Sensor.Id) is { } nack:
                sender.LastAskedStep = nack.Step;
                sender.Add(NeighbourFlags.HearsMe);
                break;
            case Withdraw:
                sender.Add(NeighbourFlags.Withdrawn);
                break;
        }
    }

    private List<Nack> ListNacks()
    {
        var nacks = new List<Nack>();
        Discovery.ListNacks(nacks);
        if (Discovery.IsComplete)
            _selection.ListNacks(nacks);
        return nacks;
    }

    private Energy ControlCost(int sent, int heard) =>
        (Sensor.CostToTransmit(FrameClass.Control, Sensor.DataFrameBytes) * sent)
        + (Sensor.CostToReceive(FrameClass.Control, Sensor.DataFrameBytes) * heard);

    private Role GiveUp()
    {
        Sensor.CancelTimer(TimerIds.Retry);
        Sent.Withdraw();
        return new Role(Sent.Election, IsRelay: false, Role.RelayCostOf(Sensor, copies: 1)) { HasWithdrawn = true };
    }

    private Role Finish(Decision decision)
    {
        bool isRelay = decision.IsRelay;
        int copies = isRelay && Sensor.PaysForEveryCopy ? Neighbours.CountWith(NeighbourFlags.Stays) : 1;
        Energy relayCost = Role.RelayCostOf(Sensor, copies);

        // Where control frames cost energy: this sensor's `done`, a later report, and its neighbours' last frames.
        Energy reserve = ControlCost(sent: 2, heard: LastFramesPerNeighbour * Neighbours.Count);
        bool isSpent = Sensor.Battery < relayCost + reserve;
        if (isRelay && !Sensor.IsSource)
            _subtree += new BackboneMetrics(_selection.EnergyBudget.Quanta, relayCost.Quanta, decision.Depth, isSpent);
        _subtree += new BackboneMetrics(0, 0, 0, decision.HasLostRelay);
        Sensor.CancelTimer(TimerIds.Retry);
        Sensor.DeclareRole(Sent.Election, isRelay, decision.Parent);
        if (decision.ReportsTo is { } parent)
            Sent.Send(Step.Done, new Done(Sent.Election, parent, _subtree));
        return new Role(Sent.Election, isRelay, relayCost, _subtree)
        {
            Filter = decision.Filter,
            Neighbours = isRelay ? Neighbours.Addresses() : [],
        };
    }
}
