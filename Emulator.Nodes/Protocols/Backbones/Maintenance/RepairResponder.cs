using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// The answering half of local repair. The asker's preferred neighbours answer first, then relays, then anyone, and a
/// sensor that overhears an answer cancels its own. One that answers a sensor in want of a relay becomes that relay.
/// </summary>
internal sealed class RepairResponder(RepairContext context)
{
    /// <summary>After so many answers that have not helped an asker, it probably does not hear this sensor.</summary>
    private const int MaxUnheardAnswers = 3;

    private readonly Sensor _sensor = context.Sensor;
    private readonly JitterQueue _queue = context.Queue;
    private readonly SortedSet<int> _toResend = [];

    // For each asker: the beat that it is stuck at, and how often this sensor has answered it there.
    private readonly Dictionary<SensorId, (Beat Last, int Answers)> _askers = [];
    private SensorId _asker;
    private bool _mustSendBeat;
    private bool _isRelayWanted;
    private SimTime? _due;

    /// <summary>By then every answer to that frame has been sent.</summary>
    public static SimTime MaxAnswerDelay(Solicit solicit, JitterQueue queue) =>
        (Slot(queue) * solicit.Preferred.Length) + (LocalRepair.AnswerWindow(queue) * (solicit.IsOpen ? 5 : 0));

    public void Hear(SensorId asker, Solicit solicit)
    {
        int rank = solicit.Preferred.IndexOf(_sensor.Id);
        bool isRelay = context.Forwarder.IsRelay;
        if ((rank < 0 && !solicit.IsOpen) || !_sensor.IsAble || !(isRelay || context.MayAdopt))
            return;
        int[] held =
        [
            .. (context.Cache?.Recent ?? []).Where(number =>
                (number > solicit.Last.Broadcast || solicit.Gaps.Contains(number))
                && context.Cache!.Find(number)?.HasExpired(_sensor) == false
                && !context.Forwarder.IsAboutToSend(number)
            ),
        ];
        Beat last = context.Heartbeat.Last;
        bool isAhead =
            last.IsAfter(solicit.Last)
            && context.Heartbeat.IsReached
            && !context.Forwarder.IsAboutToSend(last.Broadcast);
        if (held.Length == 0 && !isAhead)
            return;
        if (!_askers.TryGetValue(asker, out var past) || past.Last != solicit.Last)
            _askers[asker] = past = (solicit.Last, 0);
        bool seemsUnheard = past.Answers >= MaxUnheardAnswers;
        _asker = asker;
        _toResend.UnionWith(held);
        _mustSendBeat |= isAhead && (last.SkippedIntervals > 0 || !held.Contains(last.Broadcast));
        _isRelayWanted |= solicit.WantsRelay && isAhead && (!seemsUnheard || rank >= 0);

        SimTime window = LocalRepair.AnswerWindow(_queue);
        SimTime wait =
            (Slot(_queue) * (rank >= 0 ? rank : solicit.Preferred.Length))
            + (
                rank >= 0 ? _queue.RandomDelay(new SimTime(Slot(_queue).Microseconds / 2))
                : seemsUnheard ? (window * 4) + _queue.RandomDelay(window)
                : isRelay ? _queue.RandomDelay(window)
                : window + _queue.RandomDelay(window * 3)
            );
        _due = SimTime.Min(_due ?? _sensor.Now + wait, _sensor.Now + wait);
        _sensor.SetTimer(TimerIds.Answer, SimTime.Max(_due.Value - _sensor.Now, SimTime.Zero));
    }

    /// <summary>A neighbour has sent that beat, with its broadcast or without.</summary>
    public void Overhear(Beat beat, bool hasBroadcast)
    {
        if (hasBroadcast)
            _toResend.Remove(beat.Broadcast);
        if (context.Heartbeat.Last.IsAfter(beat))
            return;
        _mustSendBeat = false;
        _isRelayWanted = false;
    }

    /// <summary>Sends what is still owed, and returns whether this sensor is now to relay for the asker.</summary>
    public bool OnTimer()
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
            _askers[_asker] = _askers[_asker] with { Answers = _askers[_asker].Answers + 1 };
        bool isAdopted = _isRelayWanted;
        _toResend.Clear();
        _mustSendBeat = false;
        _isRelayWanted = false;
        _due = null;
        return isAdopted;
    }

    /// <summary>Time for one neighbour to answer and for the next to hear it.</summary>
    private static SimTime Slot(JitterQueue queue) => new(LocalRepair.AnswerWindow(queue).Microseconds / 4);
}
