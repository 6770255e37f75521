using Akka.Actor;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Actors;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Protocols.Common;

namespace Emulator.Coordinator.Tests;

public class SynchronisationTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, Lab.Seeds(24))];

    [Theory]
    [MemberData(nameof(Seeds))]
    [InlineData(199)] // Under lpl a train ends after movement has weakened its link.
    public async Task Batches_that_are_delayed_and_reordered_give_the_digest_of_one_region(int seed)
    {
        var random = new Random(seed);
        Mac mac = Enum.GetValues<Mac>()[seed % 4];
        var scenario = new Scenario
        {
            Seed = seed,
            Topology = new() { Nodes = seed % 3 == 0 ? 500 : 60, Degree = 9 },
            Radio = new()
            {
                Model = random.GetItems([RadioModel.UnitDisk, RadioModel.LogNormal, RadioModel.Sinr], 1)[0],
                Mac = mac,
                Jitter = new SimTime(random.Next(2) * 700),
            },
            Energy = new() { Initial = 1_000_000 },
            Protocol = Acknowledging(mac == Mac.Lpl ? 500_000 : random.Next(3) * 5000),
            Traffic = new() { Broadcasts = 3, Interval = SimTime.FromMilliseconds(random.Next(2) == 0 ? 7 : 3000) },
            Mobility = random.Next(3) == 0 ? new() { Speed = 20 } : null,
            Checks = new() { Progress = false },
        };
        RunSetup setup = Lab.Setup(scenario);

        RunResult alone = (await Lab.Run(setup)).Result;
        Props shuffling = Props.Create<ShufflingPlacement>(random.Next(2, 7), seed);
        RunResult split = (await Lab.Run(setup, shuffling)).Result;

        Assert.True(alone.Violations is [], alone.Execution.ProtocolStack);
        Assert.InRange(alone.Frames.Data.Sent, 1, long.MaxValue);
        Assert.Equal(alone.Digest, split.Digest);
    }

    [Theory]
    [InlineData(Mac.Ideal)]
    [InlineData(Mac.Csma)]
    public async Task An_exception_ends_every_split_one_lookahead_later(Mac mac)
    {
        // Nothing crosses a border, so the other regions are free to run far ahead of the one that fails.
        var script = new Script
        {
            Boot = sensor => sensor.SetTimer(0, new SimTime(1000 + (sensor.Id.Index * 137))),
            Timer = (sensor, _) =>
            {
                sensor.Count("timers");
                sensor.SetTimer(0, SimTime.FromMilliseconds(50));
                if (sensor.Id.Index % 100 == 77 && sensor.Now > SimTime.FromSeconds(12))
                    throw new InvalidOperationException("a bug");
            },
        };
        RunSetup setup = Lab.Setup(
            new Scenario
            {
                Protocol = script,
                Radio = new() { Mac = mac },
            }
        );

        foreach (int threads in (int[])[1, 2, 5])
        {
            RunResult result = (await Lab.Run(setup, threads)).Result;

            Violation failure = Assert.Single(result.Violations);
            Assert.Equal((12.011549m, "78"), (failure.TimeS, Assert.Single(failure.Sensors)));
            Assert.Equal(failure.TimeS + (mac == Mac.Ideal ? 0.001m : 0.000192m), result.VirtualTimeS);
            Assert.Equal(72_000 + (mac == Mac.Ideal ? 85 : 79), result.Counters["timers"]);
            Assert.Equal(0, result.Execution.Recoveries);
        }
    }

    /// <summary>
    /// Floods each broadcast after a random wait, and sends whoever brought it an acknowledged frame.
    /// </summary>
    private static Script Acknowledging(long jitterUs) =>
        new()
        {
            Originate = (sensor, broadcast) => sensor.Transmit(new Data(broadcast)),
            Frame = (sensor, sender, frame) =>
            {
                if (frame is not Data(var broadcast) || sensor.Storage[$"{broadcast.Number}"] is not null)
                    return;
                sensor.Storage[$"{broadcast.Number}"] = 1;
                sensor.Deliver(broadcast);
                sensor.Transmit(frame);
                sensor.SetTimer(sender.Index, new SimTime((long)(sensor.Random("wait", broadcast.Number) * jitterUs)));
            },
            Timer = (sensor, timer) => sensor.Send(new Ping(0), new SensorId(timer)),
        };

    /// <summary>Gives each region a host of its own, and delivers the batches between them in a random order.</summary>
    private sealed class ShufflingPlacement(int regions, int seed) : UntypedActor
    {
        private readonly Random _random = new(seed);
        private readonly List<BatchFor> _held = [];
        private IActorRef[] _hosts = [];

        protected override void PreStart() => Context.Parent.Tell(new Capacity(regions));

        protected override SupervisorStrategy SupervisorStrategy() => Supervision.Escalate;

        protected override void OnReceive(object message)
        {
            IActorRef self = Self;
            switch (message)
            {
                case Place place:
                    var environment = new RegionEnvironment(batch => self.Tell(batch), MaySpin: false);
                    _hosts =
                    [
                        .. place.Plans.Select(plan =>
                            Context.ActorOf(RegionHostActor.Props([plan], Context.Parent, environment))
                        ),
                    ];
                    break;
                case BatchFor batch:
                    _held.Add(batch);
                    self.Tell(new Release());
                    break;
                case Release when _random.Next(4) > 0:
                    self.Tell(message);
                    break;
                case Release:
                    int index = _random.Next(_held.Count);
                    _hosts[_held[index].Region].Tell(_held[index]);
                    _held.RemoveAt(index);
                    break;
                case UpdateLinks update:
                    _hosts[update.Region].Tell(update);
                    break;
                default:
                    Array.ForEach(_hosts, host => host.Tell(message));
                    break;
            }
        }

        private sealed record Release;
    }
}
