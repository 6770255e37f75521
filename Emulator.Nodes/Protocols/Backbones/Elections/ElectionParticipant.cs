using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>Takes part in the latest election that this sensor has heard of, and answers NACKs after its end.</summary>
internal sealed class ElectionParticipant(Sensor sensor, JitterQueue queue, LinkEstimator? links)
{
    private readonly RetryTimer _retry = queue.IsLossy
        ? new BackoffRetryTimer(sensor, queue)
        : new LosslessRetryTimer(sensor, queue);

    private RetransmitBuffer? _sent;
    private Election? _running;
    private int _reportsLeft;

    public bool HasFinished => _running is null;

    public bool HasSeenLoss => _retry is not LosslessRetryTimer { HasSeenLoss: false };

    public bool IsNew(long election) => !(election <= _sent?.Election);

    /// <summary>Whether that election gave this sensor a layer.</summary>
    public bool HasRanked(long election) => _sent is { Rank: not null } && _sent.Election >= election;

    public Discovery Join(long election, Func<ElectionContext, RelaySelection> selection, Func<int, int, long> key)
    {
        int probes = _sent is null && links is not null ? queue.Tuning.Probes : queue.Tuning.RefreshProbes;
        _sent = new RetransmitBuffer(sensor, queue, election);
        var context = new ElectionContext(sensor, queue, _sent, new NeighbourTable());
        Discovery discovery = queue.IsLossy
            ? new ProbeDiscovery(context, key, links, probes)
            : new HelloDiscovery(context, key);
        _running = new Election(context, discovery, selection(context), _retry);
        return discovery;
    }

    /// <summary>Returns this sensor's role if the frame has ended its part.</summary>
    public Role? Hear(SensorId sender, ElectionFrame frame)
    {
        if (frame.Election != _sent?.Election)
            return null;
        if (queue.IsLossy && frame is Done done && done.To == sensor.Id)
            queue.Send(new Ack(frame.Election, sender), _sent.Redundancy);
        if (_running is not null)
        {
            _running.Hear(sender, frame);
            return Advance(_running);
        }

        if (frame is NackFrame ask && ask.For(sensor.Id) is not null)
            _sent.Answer(sender, ask);
        else if (frame is Ack ack && ack.To == sensor.Id)
            _reportsLeft = 0;
        return null;
    }

    /// <summary>Returns this sensor's role if the timer has ended its part.</summary>
    public Role? OnTimer(int timer)
    {
        if (_running is null)
        {
            if (timer == TimerIds.Retry && _reportsLeft-- > 0)
            {
                queue.Send(_sent!.Done!, _sent.Redundancy);
                AwaitAck();
            }

            return null;
        }

        if (timer == TimerIds.Discovery)
            _running.Discovery.OnTimer();
        else if (timer == TimerIds.Retry)
            _running.OnRetryTimer();
        return Advance(_running);
    }

    private Role? Advance(Election election)
    {
        if (election.Advance() is not { } role)
            return null;
        _running = null;
        _sent!.HasFinished = true;

        // A parent that has waited long for the report would be slow to ask for it, so it is sent until acknowledged.
        _reportsLeft = queue.IsLossy && _sent.Done is not null ? queue.Tuning.NackRetries : 0;
        if (_reportsLeft > 0)
            AwaitAck();
        return role;
    }

    private void AwaitAck() => sensor.SetTimer(TimerIds.Retry, queue.HopTime * 3);
}
