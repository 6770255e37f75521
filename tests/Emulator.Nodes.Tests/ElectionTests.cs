using CsCheck;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Balanced;
using Emulator.Nodes.Protocols.Backbones.Elections;
using Emulator.Nodes.Protocols.Backbones.Emcds;
using Emulator.Nodes.Protocols.Backbones.TwoHop;
using Emulator.Nodes.Protocols.Backbones.Wan;
using Emulator.Nodes.Testing;

namespace Emulator.Nodes.Tests;

public class ElectionTests
{
    private static readonly SimTime HopTime = SimTime.FromMilliseconds(1);
    private static readonly SimTime RunTime = SimTime.FromSeconds(19);

    // Each sensor is placed within range of an earlier one, its anchor, so the network is connected.
    private static readonly Gen<(int Anchor, int Dx, int Dy)> Placements = Gen.Select(
        Gen.Int[0, 1000],
        Gen.Int[-70, 70],
        Gen.Int[-70, 70]
    );

    private static readonly Gen<(int, int)[]> Networks = Placements.Array[1, 60].Select(UnitDiskLinks);

    [Fact]
    public void Late_reordered_and_repeated_frames_do_not_change_the_backbone()
    {
        foreach (var (seed, links) in Networks.Cases(150).Index())
        {
            var reference = new TestNetwork(new EmcdsSettings(), links);
            var disturbed = new TestNetwork(new EmcdsSettings(), links)
            {
                Channel = DelayAndDuplicate(seed, frame => frame is Hello or Rank ? 1 : 40),
            };

            foreach (TestNetwork network in (TestNetwork[])[reference, disturbed])
            {
                foreach (TestSensor sensor in network.Sensors.Where((_, index) => index > 0 && (index + seed) % 7 == 0))
                    sensor.Battery = new Energy(1);
                network.RunFor(RunTime);
            }

            Assert.Equal([1], disturbed.Sensors[0].Settled);
            Assert.Equal(Roles(reference), Roles(disturbed));
        }
    }

    [Theory]
    [InlineData(typeof(EmcdsSettings))]
    [InlineData(typeof(WanSettings))]
    [InlineData(typeof(BalancedSettings))]
    public void When_hellos_are_delayed_too_every_parent_leads_to_the_source_and_a_broadcast_reaches_everyone(
        Type protocol
    )
    {
        foreach (var (seed, links) in Networks.Cases(100).Index())
        {
            var network = new TestNetwork(Settings(protocol), links)
            {
                LongestHop = SimTime.FromMilliseconds(9),
                Channel = DelayAndDuplicate(seed, _ => 9),
            };
            network.Originate();

            network.RunFor(SimTime.FromSeconds(9));

            Assert.Equal([1], network.Sensors[0].Settled);
            Assert.All(network.Sensors.Skip(1), sensor => Assert.Equal([1], sensor.Delivered));
            for (int start = 1; start < network.Sensors.Count; start++)
            {
                for (int sensor = start, hops = 0; sensor != 0; hops++)
                {
                    int parent = network.Sensors[sensor].Parent!.Value.Index;
                    Assert.Contains((Math.Min(parent, sensor), Math.Max(parent, sensor)), links);
                    Assert.True(network.Sensors[parent].IsRelay == true && hops < network.Sensors.Count);
                    sensor = parent;
                }
            }
        }
    }

    [Theory]
    [InlineData(typeof(EmcdsSettings), "Rank Mis Offer Connect Member Fallback Stay Done")]
    [InlineData(typeof(WanSettings), "Mis Connect Member Stay Done")]
    [InlineData(typeof(WuLiSettings), "Links Connect Stay Prune Done")]
    [InlineData(typeof(MprSettings), "Links Selection")]
    [InlineData(typeof(BalancedSettings), "Rank Claim Stay Connect Done")]
    public void A_lost_frame_is_asked_for_again(Type protocol, string kinds)
    {
        foreach (string kind in kinds.Split(' '))
        {
            int toLose = 2;
            var network = new TestNetwork(Settings(protocol), [(0, 1), (1, 2), (2, 3)])
            {
                Channel = (_, _, frame) => frame.GetType().Name == kind && toLose-- > 0 ? [] : [HopTime],
            };

            network.RunFor(RunTime);

            Assert.Equal([1], network.Sensors[0].Settled);
            Assert.Equal([true, true, true, false], network.Sensors.Select(sensor => sensor.IsRelay));
            Assert.True(toLose <= 0, kind);
        }
    }

    [Fact]
    public void A_neighbour_that_cannot_hear_is_left_out()
    {
        var network = new TestNetwork(new EmcdsSettings(), [(0, 1), (1, 2), (0, 2)])
        {
            Channel = (from, to, _) => (from.Index, to.Index) == (0, 2) ? [] : [HopTime],
        };

        network.RunFor(RunTime);

        Assert.Equal([1], network.Sensors[0].Settled);
        Assert.Equal((false, new SensorId(1)), Roles(network)[2]);
    }

    [Fact]
    public void A_sensor_that_is_not_able_extends_no_layer()
    {
        var network = new TestNetwork(new EmcdsSettings(), [(0, 1), (1, 2)]);
        network.Sensors[1].Battery = new Energy(1);

        network.RunFor(RunTime);

        Assert.Equal([1], network.Sensors[0].Settled);
        Assert.Equal([true, false, null], network.Sensors.Select(sensor => sensor.IsRelay));
    }

    private static (int, int)[] UnitDiskLinks((int Anchor, int Dx, int Dy)[] placements)
    {
        List<(int X, int Y)> points = [(0, 0)];
        List<(int, int)> links = [];
        foreach (var (anchor, dx, dy) in placements)
        {
            var (x, y) = points[anchor % points.Count];
            for (int earlier = 0; earlier < points.Count; earlier++)
            {
                if (double.Hypot(x + dx - points[earlier].X, y + dy - points[earlier].Y) <= 100)
                    links.Add((earlier, points.Count));
            }

            points.Add((x + dx, y + dy));
        }

        return [.. links];
    }

    private static ProtocolSettings Settings(Type protocol) => (ProtocolSettings)Activator.CreateInstance(protocol)!;

    private static (bool?, SensorId?)[] Roles(TestNetwork network) =>
        [.. network.Sensors.Select(sensor => (sensor.IsRelay, sensor.Parent))];

    /// <summary>Delays each copy at random, and may repeat it much later.</summary>
    private static Func<SensorId, SensorId, Frame, IEnumerable<SimTime>> DelayAndDuplicate(
        int seed,
        Func<Frame, int> maxDelayMs
    )
    {
        var random = new Random(seed);
        return (_, _, frame) =>
        {
            List<SimTime> copies = [SimTime.FromMilliseconds(random.Next(1, maxDelayMs(frame) + 1))];
            while (random.NextDouble() < 0.3)
                copies.Add(copies[^1] + SimTime.FromMilliseconds(random.Next(200)));
            return copies;
        };
    }
}
