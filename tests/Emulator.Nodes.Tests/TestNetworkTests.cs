using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Testing;

namespace Emulator.Nodes.Tests;

public class TestNetworkTests
{
    [Theory]
    [InlineData("reserved event", "one of wsnemu's own events")]
    [InlineData("election", "Only the source")]
    [InlineData("settled", "Only the source")]
    [InlineData("default array", "default ImmutableArray<Int32>")]
    [InlineData("endless frames", "transmits without bound")]
    [InlineData("endless timers", "timers fired without time passing")]
    public void A_call_that_throws_in_a_run_throws_here_too(string mistake, string message)
    {
        Action<Sensor> make = mistake switch
        {
            "reserved event" => sensor => sensor.Record("death", "mine"),
            "election" => sensor => sensor.DeclareElection(1),
            "settled" => sensor => sensor.DeclareSettled(1),
            "default array" => sensor => sensor.Transmit(new Numbers(default)),
            "endless frames" => sensor => Array.ForEach(new int[5000], number => sensor.Transmit(new Ping(number))),
            _ => sensor => sensor.SetTimer(0, SimTime.Zero),
        };
        var network = new TestNetwork(new Script { Boot = make, Timer = (sensor, _) => make(sensor) }, [(0, 1)]);

        Assert.Contains(message, Assert.ThrowsAny<Exception>(() => network.RunFor(SimTime.FromSeconds(1))).Message);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 2)]
    public void Encoding_frames_shows_that_arrays_compare_by_reference(bool encodesFrames, int distinctFrames)
    {
        var sent = new Numbers([1, 2, 3]);
        var received = new HashSet<Frame>();
        var script = new Script
        {
            Originate = (sensor, _) => sensor.Transmit(sent),
            Frame = (_, _, frame) => received.Add(frame),
        };
        var network = new TestNetwork(script, [(0, 1)]) { EncodesFrames = encodesFrames };

        network.Originate();
        network.Originate();
        network.RunFor(SimTime.FromSeconds(1));

        Assert.Equal(distinctFrames, received.Count);
        Assert.All(received, frame => Assert.Equal([1, 2, 3], ((Numbers)frame).Items.ToArray()));
    }

    internal sealed record Numbers(ImmutableArray<int> Items) : Frame;
}
