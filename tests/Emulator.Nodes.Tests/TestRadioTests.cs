using Emulator.Nodes.Api;
using Emulator.Nodes.Testing;

namespace Emulator.Nodes.Tests;

public class TestRadioTests
{
    private static readonly SensorId Second = new(1);
    private static readonly SimTime Long = SimTime.FromSeconds(1);

    private readonly List<SendResult> _results = [];
    private readonly List<string> _heard = [];

    private Script Unicast =>
        new()
        {
            Originate = (sensor, _) => sensor.Send(new Ping(0), Second),
            SendCompleted = (_, result) => _results.Add(result),
            Frame = (sensor, _, _) => _heard.Add($"{sensor.Id.Index} heard"),
            Overhear = (sensor, _, _, _) => _heard.Add($"{sensor.Id.Index} overheard"),
        };

    [Theory]
    [InlineData(0, SendOutcome.Acknowledged, 1)]
    [InlineData(2, SendOutcome.Acknowledged, 3)]
    [InlineData(4, SendOutcome.NoAck, 4)]
    public void Lost_acks_cause_retries_whose_copies_are_not_handed_up(int lostAcks, SendOutcome outcome, int tries)
    {
        var network = new TestNetwork(Unicast, [(0, 1), (0, 2)]);
        network.Channel = (from, _, _) => from == Second && lostAcks-- > 0 ? [] : [network.LongestHop];

        network.Originate();
        network.RunFor(Long);

        Assert.Equal([(outcome, tries)], _results.Select(result => (result.Outcome, result.Transmissions)));
        Assert.Equal(["1 heard", "2 overheard"], _heard);
    }

    [Fact]
    public void A_busy_channel_gives_a_frame_up()
    {
        var network = new TestNetwork(Unicast, [(0, 1)]) { IsChannelBusy = (_, _) => true };

        network.Originate();
        network.RunFor(Long);

        Assert.Equal(SendOutcome.ChannelBusy, Assert.Single(_results).Outcome);
        Assert.Empty(_heard);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(5, true)]
    public void A_frame_can_be_withdrawn_during_the_access_delay(int delayMs, bool isWithdrawn)
    {
        Script script = Unicast with
        {
            Originate = (sensor, _) => Assert.Equal(isWithdrawn, sensor.Withdraw(sensor.Send(new Ping(0)))),
        };
        var network = new TestNetwork(script, [(0, 1)]) { AccessDelay = SimTime.FromMilliseconds(delayMs) };

        network.Originate();
        network.RunFor(Long);

        Assert.Equal(isWithdrawn ? (0, 0) : (1, 1), (_heard.Count, _results.Count));
    }

    [Fact]
    public void Signal_strength_follows_from_the_gain_and_the_power()
    {
        SignalStrength? signal = null;
        var script = new Script
        {
            Originate = (sensor, _) => sensor.Send(new Ping(0), powerDbm: -5),
            Frame = (sensor, _, _) => signal = sensor.Signal,
        };
        var network = new TestNetwork(script, [(0, 1)]) { GainDb = (_, _) => -80, NoiseDbm = -100 };

        network.Originate();
        network.RunFor(Long);

        Assert.Equal(new SignalStrength(-85, 15), signal);
    }

    [Fact]
    public void Storage_survives_a_reboot()
    {
        var script = new Script
        {
            Boot = sensor => sensor.Storage["sum"] = (sensor.Storage["sum"] ?? 0) + sensor.BootCount,
        };
        var network = new TestNetwork(script, [(0, 1)]);

        network.RunFor(Long);
        network.Sensors[1].Crash();
        network.Sensors[1].Reboot();
        network.RunFor(Long);

        Assert.Equal([1, 3], network.Sensors.Select(sensor => sensor.Storage["sum"]));
    }
}
