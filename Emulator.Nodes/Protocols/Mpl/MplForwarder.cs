using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Common;

namespace Emulator.Nodes.Protocols.Mpl;

/// <summary>
/// The Multicast Protocol for Low-Power and Lossy Networks, with RFC 7731's section numbers. A "seed" is the origin of
/// a broadcast.
/// </summary>
internal sealed class MplForwarder : Protocol
{
    // Each buffered broadcast uses the timer with its number, which is never 0.
    private const int ControlTimer = 0;

    private const string SequenceKey = "mpl-sequence";

    private readonly MplSettings _settings;
    private readonly TrickleParameters _dataTrickle;
    private readonly TrickleTimer? _control;

    /// <summary>The seed set, by address, with the time of each seed's last new broadcast.</summary>
    private readonly SortedList<int, (SeedInfo Info, SimTime Renewed)> _seeds = [];

    /// <summary>The buffered message set, in order of acceptance.</summary>
    private readonly List<Message> _buffer = [];

    public MplForwarder(Sensor sensor, MplSettings settings)
        : base(sensor)
    {
        _settings = settings;
        _dataTrickle = settings.DataTrickle(sensor);
        if (settings.ControlExpirations > 0)
            _control = new TrickleTimer(sensor, ControlTimer, settings.ControlTrickle(sensor));
    }

    /// <summary>An empty control message lets a sensor that boots late catch up.</summary>
    public override void OnBoot() => _control?.Reset();

    /// <summary>Section 8. The sequence is stored, or a seed's broadcasts would look old after it reboots.</summary>
    public override void OnOriginate(Broadcast broadcast)
    {
        int sequence = (int)(Sensor.Storage[SequenceKey] ?? 0);
        Sensor.Storage[SequenceKey] = sequence + 1;
        Accept(new MplData(broadcast, Sensor.Id, sequence, IsLargest: true), forwards: true);
    }

    public override void OnFrame(SensorId sender, Frame frame)
    {
        if (frame is MplData data)
            Hear(data);
        else if (frame is MplControl control)
            Hear(control);
    }

    public override void OnTimer(int timer)
    {
        if (timer == ControlTimer)
        {
            if (!_control!.OnTimer())
                return;
            ForgetExpired();
            Sensor.Transmit(new MplControl([.. _seeds.Values.Select(seed => seed.Info)]));
        }
        else if (_buffer.Find(each => each.Data.Broadcast.Number == timer) is { } message && message.Timer.OnTimer())
        {
            MplData data = message.Data;
            bool isLargest = !_buffer.Exists(each => each.Data.Seed == data.Seed && each.Data.Sequence > data.Sequence);
            Sensor.Transmit(data with { IsLargest = isLargest });
        }
    }

    /// <summary>Sections 9.2 and 9.3.</summary>
    private void Hear(MplData data)
    {
        foreach (Message message in _buffer)
        {
            if (message.Data.Seed != data.Seed)
                continue;
            if (message.Data.Sequence == data.Sequence)
                message.Timer.HearConsistent();
            else if (data.IsLargest && data.Sequence < message.Data.Sequence && message.Timer.IsRunning)
                message.Timer.Reset();
        }

        if (!InfoOf(data.Seed).Lacks(data.Sequence))
            return;
        Sensor.Deliver(data.Broadcast);
        Accept(data, _settings.Proactive);
    }

    /// <summary>Section 10.3.</summary>
    private void Hear(MplControl control)
    {
        FreeOldMessages();
        bool isConsistent = !control.Seeds.Any(theirs =>
            theirs.Buffered != 0 && theirs.HasNewsFor(InfoOf(theirs.Seed))
        );
        foreach (Message message in _buffer)
        {
            // The default value, which stands for a seed that the neighbour does not list, lacks everything.
            if (!control.Seeds.FirstOrDefault(theirs => theirs.Seed == message.Data.Seed).Lacks(message.Data.Sequence))
                continue;
            isConsistent = false;
            message.Timer.Reset();
        }

        if (isConsistent)
            _control?.HearConsistent();
        else
            _control?.Reset();
    }

    private SeedInfo InfoOf(SensorId seed) =>
        _seeds.TryGetValue(seed.Index, out var entry) ? entry.Info : new SeedInfo(seed, MinSequence: 0, Buffered: 0);

    private void Accept(MplData data, bool forwards)
    {
        ForgetExpired();

        // A new entry leaves room for earlier broadcasts, which may still be on their way.
        int lowest = data.Sequence - _settings.Buffer + 1;
        _seeds[data.Seed.Index] = (InfoOf(data.Seed).From(lowest).With(data.Sequence), Sensor.Now);
        Evict(data.Seed, lowest);
        var message = new Message(data, new TrickleTimer(Sensor, data.Broadcast.Number, _dataTrickle), Sensor.Now);
        _buffer.Add(message);
        if (forwards)
            message.Timer.Reset();
        if (_buffer.Count > _settings.Buffer)
            Evict(_buffer[0].Data.Seed, _buffer[0].Data.Sequence + 1);
        _control?.Reset();
    }

    /// <summary>Raises a seed's lowest acceptable sequence number, and frees the broadcasts below it.</summary>
    private void Evict(SensorId seed, int minSequence)
    {
        var (info, renewed) = _seeds[seed.Index];
        _seeds[seed.Index] = (info.From(minSequence), renewed);
        foreach (Message message in _buffer.FindAll(each => each.Data.Seed == seed && each.Data.Sequence < minSequence))
        {
            message.Timer.Stop();
            _buffer.Remove(message);
        }
    }

    /// <summary>
    /// Broadcasts are freed after half of a seed's lifetime. Otherwise the first sensor to forget the seed would accept
    /// them again from its neighbours.
    /// </summary>
    private void FreeOldMessages()
    {
        while (_buffer is [var oldest, ..] && (Sensor.Now - oldest.Accepted) * 2 > _settings.SeedLifetime)
            Evict(oldest.Data.Seed, oldest.Data.Sequence + 1);
    }

    private void ForgetExpired()
    {
        FreeOldMessages();
        for (int i = _seeds.Count - 1; i >= 0; i--)
        {
            if (Sensor.Now - _seeds.GetValueAtIndex(i).Renewed > _settings.SeedLifetime)
                _seeds.RemoveAt(i);
        }
    }

    private sealed record Message(MplData Data, TrickleTimer Timer, SimTime Accepted);
}
