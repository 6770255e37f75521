using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Relaying;

namespace Emulator.Nodes.Protocols.Elections;

/// <summary>Takes part in the latest election that this sensor has heard of, and answers NACKs after its end.</summary>
internal sealed class Elector(Sensor sensor, JitterQueue queue, LinkEstimator? links)
{
    private readonly RetryTimer _retry =
        queue.IsLossy ? new BackoffRetryTimer(sensor, queue) : new LosslessRetryTimer(sensor, queue);

    private RetransmitBuffer? _sent;
    private Election? _running;

    public bool HasFinished => _running is null;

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
        if (_running is not null)
        {
            _running.Hear(sender, frame);
            return Advance(_running);
        }

        foreach (Nack nack in frame is Ask ask ? ask.Nacks : [])
        {
            if (nack.From == sensor.Id)
                _sent.Answer(sender, nack);
        }

        return null;
    }

    /// <summary>Returns this sensor's role if the timer has ended its part.</summary>
    public Role? OnTimer(int timer)
    {
        if (timer == TimerIds.Discovery)
            _running?.Discovery.OnTimer();
        else if (timer == TimerIds.Retry)
            _running?.OnRetryTimer();
        return _running is null ? null : Advance(_running);
    }

    private Role? Advance(Election election)
    {
        Role? role = election.Advance();
        _running = role is null ? election : null;
        return role;
    }
}
