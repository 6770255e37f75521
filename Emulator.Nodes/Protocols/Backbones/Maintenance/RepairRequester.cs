using System.Numerics;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// The asking half of local repair. It knows when the next broadcast is due, and solicits it when it is overdue. Relays
/// ask before other sensors, and nobody repeats what a neighbour has just asked, so one loss upstream makes few frames.
/// </summary>
internal sealed class RepairRequester(RepairContext context)
{
    /// <summary>Before this attempt, only the preferred neighbours answer.</summary>
    private const int FirstOpenAttempt = 3;

    private const int MaxPreferred = 6;

    /// <summary>After so many intervals with no answer, it is most likely cut off, and asks once an interval.</summary>
    private const int MaxFullRounds = 2;

    private readonly Sensor _sensor = context.Sensor;
    private readonly JitterQueue _queue = context.Queue;

    /// <summary>When the next beat should come.</summary>
    private SimTime _expected;
    private SimTime? _usualAge;

    /// <summary>A bit for each recent interval in which the relays did not bring the beat, the latest lowest.</summary>
    private uint _misses;
    private bool _isOverdue;
    private int _silentRounds;
    private int _attempt;
    private bool _hasAsked;
    private Solicit? _asked;
    private bool _distrustsEstimates;

    private BackboneTuning Tuning => _queue.Tuning;

    private SimTime GracePeriod =>
        _queue.IsLossy
            ? SimTime.Max(
                new SimTime((long)(_sensor.TrafficInterval.Microseconds * Tuning.RepairDelay)),
                _queue.DataHopTime * 4
            )
            : context.Heartbeat.Timeout - _sensor.TrafficInterval;

    /// <summary>Where a link never fades, a neighbour that is no relay answers only if no relay is in range.</summary>
    private bool WantsRelay =>
        context.MayAdopt
        && (
            (!_sensor.FramesCanFade && (!_queue.IsLossy || context.Cache is not null))
            || BitOperations.PopCount(_misses << (32 - Tuning.History)) >= context.MissThreshold(Tuning.AdoptMisses)
        );

    private int[] Gaps => [.. context.Cache?.UnexpiredGaps ?? []];

    /// <summary>No beat is to be expected before then.</summary>
    public void Expect(SimTime time)
    {
        _expected = time;
        _isOverdue = false;
        _silentRounds = 0;
        BeginRound();
    }

    /// <summary>A new beat has come.</summary>
    /// <param name="sender">From whom.</param>
    /// <param name="age">Its age, if it came with a broadcast.</param>
    /// <param name="isAnswer">Whether it came only because someone asked.</param>
    public void Hear(SensorId sender, SimTime? age, bool isAnswer)
    {
        // A beat that the relays bring late was lost further upstream.
        _misses = (_isOverdue ? _misses & ~1u : _misses << 1) | (isAnswer ? 1u : 0);
        if (isAnswer && _asked is { } asked)
            _distrustsEstimates = asked.IsOpen && !asked.Preferred.Contains(sender);
        SimTime next = _expected;
        if (age is { } known)
        {
            // The usual age follows slowly, so that a repair upstream does not delay the next one here.
            SimTime change = SimTime.Min(known - (_usualAge ??= known), _queue.DataHopTime);
            _usualAge +=
                change < SimTime.Zero ? new SimTime(change.Microseconds / 2) : new SimTime(change.Microseconds / 4);
            next = _sensor.Now - known + _usualAge.Value + _sensor.TrafficInterval;
        }
        else if (!_isOverdue)
        {
            next = _sensor.Now + _sensor.TrafficInterval;
        }

        Expect(next);
    }

    /// <summary>A neighbour's answer may serve this sensor too, so it waits for that.</summary>
    public void Overhear(Solicit solicit)
    {
        if (
            solicit.Last != context.Heartbeat.Last
            || Gaps.Except(solicit.Gaps).Any()
            || solicit.WantsRelay != WantsRelay
        )
        {
            return;
        }

        if (!_isOverdue || _attempt >= Tuning.RepairAttempts - 1)
            return;
        _attempt += _sensor.FramesCanFade ? 0 : 1;
        SetTimer(RetryDelay(solicit));
    }

    public void OnTimer()
    {
        if (_sensor.Now >= _expected + GracePeriod)
            BecomeOverdue();
        int[] gaps = Gaps;
        bool hasAttempts = _attempt < Tuning.RepairAttempts && !(_hasAsked && _silentRounds > MaxFullRounds);
        if (!hasAttempts || !(_isOverdue ? WantsRelay || context.Cache is not null : gaps.Length > 0))
        {
            SetTimer(null);
            return;
        }

        bool isOpen = context.Links is null || _distrustsEstimates || _silentRounds > 1 || _attempt >= FirstOpenAttempt;
        IEnumerable<SensorId> preferred = context.Links?.Best(Math.Min(2 + (2 * _attempt), MaxPreferred)) ?? [];
        _asked = new Solicit(
            context.NextSequence(),
            context.Heartbeat.Last,
            [.. gaps],
            [.. preferred],
            isOpen,
            WantsRelay && _isOverdue
        );
        _sensor.Transmit(_asked);
        _attempt++;
        _hasAsked = true;
        SetTimer(RetryDelay(_asked));
    }

    private void BecomeOverdue()
    {
        _misses = (_misses << 1) | 1;
        _isOverdue = true;
        _silentRounds++;
        _attempt = 0;
        _hasAsked = false;
        while (_expected + GracePeriod <= _sensor.Now)
            _expected += _sensor.TrafficInterval;
    }

    private void BeginRound()
    {
        _attempt = 0;
        _hasAsked = false;
        _asked = null;
        SetTimer(Gaps.Length > 0 ? _queue.DataHopTime + _queue.RandomDelay(GracePeriod) : null);
    }

    private SimTime RetryDelay(Solicit solicit) =>
        RepairResponder.MaxAnswerDelay(solicit, _queue)
        + _queue.DataHopTime
        + _queue.RandomDelay(LocalRepair.AnswerWindow(_queue) * 2);

    /// <summary>Sets the timer to the next attempt, or to when the next beat is overdue if that is sooner.</summary>
    private void SetTimer(SimTime? nextAttempt)
    {
        SimTime overdue = _expected + GracePeriod - _sensor.Now;
        SimTime stagger = context.Forwarder.IsRelay
            ? _queue.RandomDelay(new SimTime(GracePeriod.Microseconds / 2))
            : GracePeriod + _queue.RandomDelay(GracePeriod);
        stagger = SimTime.Min(stagger, new SimTime(_sensor.TrafficInterval.Microseconds / 2));
        SimTime wait = SimTime.Max(overdue, SimTime.Zero) + stagger;
        _sensor.SetTimer(TimerIds.Solicit, SimTime.Min(nextAttempt ?? wait, wait));
    }
}
