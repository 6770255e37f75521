using System.Numerics;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// The asking half of local repair: NACKs with suppression. It knows when the next broadcast is due, and solicits it
/// when it is overdue. Relays ask before other sensors, and nobody repeats what a neighbour has just asked, so one loss
/// upstream causes few frames. A "round" is the series of attempts in one interval.
/// </summary>
internal sealed class RepairRequester(RepairContext context)
{
    /// <summary>Before this attempt, only the preferred neighbours answer.</summary>
    private const int FirstOpenAttempt = 3;

    private const int MaxPreferred = 6;

    /// <summary>After this many unanswered rounds the sensor is most likely cut off, and asks once a round.</summary>
    private const int MaxFullRounds = 2;

    private readonly Sensor _sensor = context.Sensor;
    private readonly JitterQueue _queue = context.Queue;
    private SimTime _nextBeatAt;

    /// <summary>A moving average of how long broadcasts take to get here.</summary>
    private SimTime? _usualAge;

    /// <summary>A bit for each recent interval in which the relays did not bring the beat, the latest lowest.</summary>
    private uint _misses;
    private bool _isOverdue;
    private int _silentRounds;
    private int _attempt;
    private bool _hasAskedThisRound;
    private Solicit? _lastSolicit;

    /// <summary>Whether the last answer came from outside the preferred neighbours, as after movement.</summary>
    private bool _distrustsEstimates;

    private BackboneTuning Tuning => _queue.Tuning;

    /// <summary>How late a beat may be before it is overdue.</summary>
    private SimTime GracePeriod =>
        _queue.IsLossy
            ? SimTime.Max(
                new SimTime((long)(_sensor.TrafficInterval.Microseconds * Tuning.RepairDelay)),
                _queue.DataHopTime * 4
            )
            : context.Heartbeat.Timeout - _sensor.TrafficInterval;

    private bool WantsRelay
    {
        get
        {
            if (!context.MayAdopt)
                return false;

            // Where links do not fade, a neighbour that is no relay answers only if no relay is in range.
            if (!_sensor.FramesCanFade && (!_queue.IsLossy || context.Cache is not null))
                return true;
            int recentMisses = BitOperations.PopCount(_misses << (32 - Tuning.History));
            return recentMisses >= context.MissThreshold(Tuning.AdoptMisses);
        }
    }

    private int[] Gaps => [.. context.Cache?.UnexpiredGaps ?? []];

    public void ExpectBeatAt(SimTime time)
    {
        _nextBeatAt = time;
        _isOverdue = false;
        _silentRounds = 0;
        _attempt = 0;
        _hasAskedThisRound = false;
        _lastSolicit = null;
        SetTimer(Gaps.Length > 0 ? _queue.DataHopTime + _queue.RandomDelay(GracePeriod) : null);
    }

    /// <summary>Records a new beat, and predicts the next.</summary>
    /// <param name="sender">The neighbour that brought it.</param>
    /// <param name="age">Its age, if it came with a broadcast.</param>
    /// <param name="isAnswer">Whether it came only because someone asked.</param>
    public void OnNewBeat(SensorId sender, SimTime? age, bool isAnswer)
    {
        // An overdue beat has its bit already. If the relays bring it late, it was lost further upstream and is no
        // miss.
        _misses = _isOverdue ? _misses & ~1u : _misses << 1;
        if (isAnswer)
            _misses |= 1;
        if (isAnswer && _lastSolicit is { } solicit)
            _distrustsEstimates = solicit.IsOpen && !solicit.Preferred.Contains(sender);

        if (age is { } knownAge)
            ExpectBeatAt(_sensor.Now - knownAge + UpdateUsualAge(knownAge) + _sensor.TrafficInterval);
        else
            ExpectBeatAt(_isOverdue ? _nextBeatAt : _sensor.Now + _sensor.TrafficInterval);
    }

    /// <summary>
    /// Suppression: if a neighbour asks for the same thing, this sensor waits for the answer to that.
    /// </summary>
    public void Overhear(Solicit solicit)
    {
        bool asksForTheSame =
            solicit.Last == context.Heartbeat.Last
            && !Gaps.Except(solicit.Gaps).Any()
            && solicit.WantsRelay == WantsRelay;
        if (!asksForTheSame || !_isOverdue || _attempt >= Tuning.RepairAttempts - 1)
            return;
        if (!_sensor.FramesCanFade)
            _attempt++;
        SetTimer(RetryDelay(solicit));
    }

    public void OnTimer()
    {
        if (_sensor.Now >= _nextBeatAt + GracePeriod)
            BecomeOverdue();
        int[] gaps = Gaps;
        bool hasAttemptsLeft =
            _attempt < Tuning.RepairAttempts && !(_hasAskedThisRound && _silentRounds > MaxFullRounds);
        bool hasReasonToAsk = _isOverdue ? WantsRelay || context.Cache is not null : gaps.Length > 0;
        if (hasAttemptsLeft && hasReasonToAsk)
            SendSolicit(gaps);
        else
            SetTimer(nextAttempt: null);
    }

    /// <summary>The average rises slowly, so that one repair upstream does not delay the next one here.</summary>
    private SimTime UpdateUsualAge(SimTime age)
    {
        SimTime usual = _usualAge ?? age;
        long change = SimTime.Min(age - usual, _queue.DataHopTime).Microseconds;
        _usualAge = usual + new SimTime(change < 0 ? change / 2 : change / 4);
        return _usualAge.Value;
    }

    private void SendSolicit(int[] gaps)
    {
        bool isOpen = context.Links is null || _distrustsEstimates || _silentRounds > 1 || _attempt >= FirstOpenAttempt;
        IEnumerable<SensorId> preferred = context.Links?.Best(Math.Min(2 + (2 * _attempt), MaxPreferred)) ?? [];
        _lastSolicit = new Solicit(
            context.NextSequence(),
            context.Heartbeat.Last,
            [.. gaps],
            [.. preferred],
            isOpen,
            WantsRelay && _isOverdue
        );
        _sensor.Transmit(_lastSolicit);
        _attempt++;
        _hasAskedThisRound = true;
        SetTimer(RetryDelay(_lastSolicit));
    }

    private void BecomeOverdue()
    {
        _misses = (_misses << 1) | 1;
        _isOverdue = true;
        _silentRounds++;
        _attempt = 0;
        _hasAskedThisRound = false;
        while (_nextBeatAt + GracePeriod <= _sensor.Now)
            _nextBeatAt += _sensor.TrafficInterval;
    }

    private SimTime RetryDelay(Solicit solicit) =>
        RepairResponder.MaxAnswerDelay(solicit, context)
        + _queue.DataHopTime
        + _queue.RandomDelay(context.AnswerWindow * 2);

    /// <summary>Sets the timer to the next attempt, or to when the next beat is overdue if that is sooner.</summary>
    private void SetTimer(SimTime? nextAttempt)
    {
        SimTime untilOverdue = SimTime.Max(_nextBeatAt + GracePeriod - _sensor.Now, SimTime.Zero);

        // Relays ask first, because their repair also serves the sensors below them.
        SimTime stagger = context.Forwarder.IsRelay
            ? _queue.RandomDelay(new SimTime(GracePeriod.Microseconds / 2))
            : GracePeriod + _queue.RandomDelay(GracePeriod);
        SimTime wait = untilOverdue + SimTime.Min(stagger, new SimTime(_sensor.TrafficInterval.Microseconds / 2));
        _sensor.SetTimer(TimerIds.Solicit, SimTime.Min(nextAttempt ?? wait, wait));
    }
}
