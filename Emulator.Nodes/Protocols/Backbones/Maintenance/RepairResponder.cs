using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// The answering half of local repair. The requester's preferred neighbours answer first, then relays, then anyone, and
/// a sensor that overhears an answer cancels its own. One that answers a request for a relay becomes that relay.
/// </summary>
internal sealed class RepairResponder(RepairContext context)
{
    /// <summary>After this many answers that have not helped a requester, it probably cannot hear them.</summary>
    private const int MaxUnheardAnswers = 3;

    private readonly Sensor _sensor = context.Sensor;
    private readonly JitterQueue _queue = context.Queue;
    private readonly SortedSet<int> _toResend = [];

    // For each requester: the beat that it is stuck at, and how often this sensor has answered it there.
    private readonly Dictionary<SensorId, (Beat Last, int Answers)> _requesters = [];
    private SensorId _lastRequester;
    private bool _mustSendBeat;
    private bool _isRelayWanted;
    private SimTime? _answerAt;

    /// <summary>The time within which every answer to that frame is sent.</summary>
    public static SimTime MaxAnswerDelay(Solicit solicit, RepairContext context) =>
        (context.AnswerSlot * solicit.Preferred.Length) + (context.AnswerWindow * (solicit.IsOpen ? 5 : 0));

    public void Hear(SensorId requester, Solicit solicit)
    {
        bool isPreferred = solicit.Preferred.Contains(_sensor.Id);
        bool mayRelay = _sensor.IsAble && (context.Forwarder.IsRelay || context.MayAdopt);
        if (!mayRelay || !(isPreferred || solicit.IsOpen))
            return;
        int[] resendable = [.. (context.Cache?.Recent ?? []).Where(number => CanResend(number, solicit))];
        Beat last = context.Heartbeat.Last;
        bool isAhead =
            last.IsAfter(solicit.Last)
            && context.Heartbeat.IsReached
            && !context.Forwarder.IsAboutToSend(last.Broadcast);
        if (resendable.Length == 0 && !isAhead)
            return;

        if (!_requesters.TryGetValue(requester, out var past) || past.Last != solicit.Last)
            _requesters[requester] = (solicit.Last, Answers: 0);
        bool seemsUnheard = _requesters[requester].Answers >= MaxUnheardAnswers;
        _lastRequester = requester;
        _toResend.UnionWith(resendable);
        _mustSendBeat |= isAhead && (last.SkippedIntervals > 0 || !resendable.Contains(last.Broadcast));
        _isRelayWanted |= solicit.WantsRelay && isAhead && (!seemsUnheard || isPreferred);

        SimTime answerAt = _sensor.Now + AnswerDelay(solicit, seemsUnheard);
        _answerAt = SimTime.Min(_answerAt ?? answerAt, answerAt);
        _sensor.SetTimer(TimerIds.Answer, SimTime.Max(_answerAt.Value - _sensor.Now, SimTime.Zero));
    }

    /// <summary>Cancels the answers that a neighbour has given by sending that beat.</summary>
    public void Overhear(Beat beat, bool hasBroadcast)
    {
        if (hasBroadcast)
            _toResend.Remove(beat.Broadcast);
        if (context.Heartbeat.Last.IsAfter(beat))
            return;
        _mustSendBeat = false;
        _isRelayWanted = false;
    }

    /// <summary>Sends the answers that remain, and returns whether this sensor is to relay for the requester.</summary>
    public bool SendAnswers()
    {
        foreach (int number in _toResend)
        {
            if (context.Cache!.Find(number) is not { } packet)
                continue;
            _sensor.Count("broadcasts_resent");
            context.Forwarder.Transmit(packet, CopyFlags.Resent);
        }

        if (_mustSendBeat)
            _sensor.Transmit(new Reply(context.NextSequence(), context.Heartbeat.Last));
        if (_mustSendBeat || _toResend.Count > 0)
        {
            var (last, answers) = _requesters[_lastRequester];
            _requesters[_lastRequester] = (last, answers + 1);
        }

        bool isRelayWanted = _isRelayWanted;
        _toResend.Clear();
        _mustSendBeat = false;
        _isRelayWanted = false;
        _answerAt = null;
        return isRelayWanted;
    }

    private bool CanResend(int number, Solicit solicit)
    {
        bool isLacking = number > solicit.Last.Broadcast || solicit.Gaps.Contains(number);
        return isLacking
            && context.Cache!.Find(number) is { } packet
            && !packet.HasExpired(_sensor)
            && !context.Forwarder.IsAboutToSend(number);
    }

    /// <summary>Each preferred neighbour has a slot. Relays follow, then other sensors, then the unheard.</summary>
    private SimTime AnswerDelay(Solicit solicit, bool seemsUnheard)
    {
        SimTime slot = context.AnswerSlot;
        int preference = solicit.Preferred.IndexOf(_sensor.Id);
        if (preference >= 0)
            return (slot * preference) + _queue.RandomDelay(new SimTime(slot.Microseconds / 2));

        SimTime afterPreferred = slot * solicit.Preferred.Length;
        SimTime window = context.AnswerWindow;
        if (seemsUnheard)
            return afterPreferred + (window * 4) + _queue.RandomDelay(window);
        if (context.Forwarder.IsRelay)
            return afterPreferred + _queue.RandomDelay(window);
        return afterPreferred + window + _queue.RandomDelay(window * 3);
    }
}
