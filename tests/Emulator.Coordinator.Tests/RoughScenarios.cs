using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Common;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Coordinator.Tests;

/// <summary>Small runs in which much goes wrong, over every radio and MAC.</summary>
internal static class RoughScenarios
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, Lab.Seeds(24))];

    public static RunSetup Setup(int seed)
    {
        RadioModel model = (seed / 4 % 3) switch
        {
            0 => RadioModel.UnitDisk,
            1 => RadioModel.Sinr,
            _ => RadioModel.LogNormal,
        };
        var scenario = new Scenario
        {
            Seed = seed + 1,
            Topology = new()
            {
                Nodes = 40,
                Width = 100,
                Height = 100,
                Range = 25,
            },
            Radio = new()
            {
                Model = model,
                Mac = (Mac)(seed % 4),
                Loss = 0.1,
            },
            Mobility = seed % 5 == 4 ? new MobilitySettings() : null,
            Energy = new() { Initial = seed % 2 == 0 ? 60 : 100_000 },
            Traffic = new() { Broadcasts = 12 },
            Faults =
            [
                new()
                {
                    At = SimTime.Zero,
                    Join = new() { Fraction = 0.1m },
                    After = Seconds(35),
                },
                new()
                {
                    At = Seconds(20.003),
                    Crash = new() { Fraction = 0.2m },
                    For = Seconds(25),
                },
                new()
                {
                    At = Seconds(45),
                    Mute = new() { Fraction = 0.3m },
                    For = Seconds(20),
                },
                new()
                {
                    At = Seconds(65),
                    Jam = new()
                    {
                        X = 50,
                        Y = 50,
                        Radius = 20,
                    },
                    For = Seconds(10),
                },
                new()
                {
                    At = Seconds(75),
                    Split = new() { X = 60 },
                    For = Seconds(10),
                },
                new()
                {
                    At = Seconds(85),
                    Duplicate = 0.3,
                    For = Seconds(10),
                },
                new()
                {
                    At = Seconds(95),
                    Delay = Seconds(4),
                    For = Seconds(20),
                },
            ],
        };
        return Lab.Setup(
            (seed % 3, seed / 12 % 2) switch
            {
                (0, 0) or (1, 1) => scenario,
                (1, 0) or (2, 1) => scenario with { Protocol = new FloodingSettings() },
                _ => scenario with { Protocol = new UnicastFloodSettings() },
            }
        );
    }

    public static SimTime Seconds(double seconds) => new((long)Math.Round(seconds * 1e6));

    [Protocol("unicast-flood", "Sends each broadcast to every neighbour in turn, with acknowledgements.")]
    private sealed record UnicastFloodSettings : ProtocolSettings
    {
        public override Protocol CreateProtocol(Sensor sensor) => new UnicastFlood(sensor);
    }

    private sealed class UnicastFlood(Sensor sensor) : Protocol(sensor)
    {
        private readonly List<SensorId> _neighbours = [];
        private readonly HashSet<int> _seen = [];

        public override void OnBoot() => Sensor.SetTimer(0, Seconds(5 * Sensor.Random("hello", 0)));

        public override void OnTimer(int timer) => Sensor.Transmit(new Ping(0));

        public override void OnOriginate(Broadcast broadcast) => OnFrame(Sensor.Id, new Data(broadcast));

        public override void OnFrame(SensorId sender, Frame frame)
        {
            if (frame is not Data data)
            {
                _neighbours.Add(sender);
            }
            else if (_seen.Add(data.Broadcast.Number))
            {
                Sensor.Deliver(data.Broadcast);
                _neighbours.FindAll(each => each != sender).ForEach(neighbour => Sensor.Send(data, neighbour));
            }
        }
    }
}
