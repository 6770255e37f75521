using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// Takes part in the latest election that this sensor has heard of. After the sensor has finished, it drops the
/// <see cref="Election"/> to save memory, and keeps only what it needs to answer NACKs.
/// </summary>
internal sealed class ElectionParticipant(Sensor sensor, JitterQueue queue, LinkEstimator? links)
{
    private readonly RetryTimer _retry = queue.IsLossy
        ? new BackoffRetryTimer(sensor, queue)
        : new LosslessRetryTimer(sensor, queue);

    private RetransmitBuffer? _sent;
    private Election? _running;
    private int _reportRetriesLeft;

    public bool HasFinished => _running is null;

    /// <summary>Whether the radio is lossy, or an election frame is known to have been lost.</summary>
    public bool HasSeenLoss => _retry is not LosslessRetryTimer { HasSeenLoss: false };

    public bool IsNew(long election) => _sent is null || election > _sent.Election;

    /// <summary>Whether that election, or a later one, gave this sensor a layer.</summary>
    public bool HasRanked(long election) => _sent is { Rank: not null } && _sent.Election >= election;

    public Discovery Join(long election, Func<ElectionContext, RelaySelection> createSelection, OrderKey key)
    {
        int probes = _sent is null && links is not null ? queue.Tuning.Probes : queue.Tuning.RefreshProbes;
        _sent = new RetransmitBuffer(sensor, queue, election);
        var context = new ElectionContext(sensor, queue, _sent, new NeighbourTable());
        Discovery discovery = queue.IsLossy
            ? new ProbeDiscovery(context, key, links, probes)
            : new HelloDiscovery(context, key);
        _running = new Election(context, discovery, createSelection(context), _retry);
        return discovery;
    }

    /// <summary>Returns this sensor's role if the frame has ended its part in the election.</summary>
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

        if (frame is NackFrame request && request.For(sensor.Id) is not null)
            _sent.Answer(sender, request);
        else if (frame is Ack ack && ack.To == sensor.Id)
            _reportRetriesLeft = 0;
        return null;
    }

    /// <summary>Returns this sensor's role if the timer has ended its part in the election.</summary>
    public Role? OnTimer(int timer)
    {
        if (_running is null)
        {
            if (timer == TimerIds.Retry && _reportRetriesLeft > 0)
                ResendReport();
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
        _reportRetriesLeft = queue.IsLossy && _sent.Done is not null ? queue.Tuning.NackRetries : 0;
        if (_reportRetriesLeft > 0)
            AwaitAck();
        return role;
    }

    private void ResendReport()
    {
        _reportRetriesLeft--;
        queue.Send(_sent!.Done!, _sent.Redundancy);
        AwaitAck();
    }

    private void AwaitAck() => sensor.SetTimer(TimerIds.Retry, queue.HopTime * 3);
}
