using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Coordinator.Tests.Radio;

public class LowPowerListeningTests
{
    private static readonly EnergySettings Chip = new() { Model = EnergyModel.Cc2420 };
    private static readonly RadioSettings Lpl = new() { Mac = Mac.Lpl };

    [Theory]
    [InlineData(125, 0.005024)]
    [InlineData(500, 0.001256)]
    public async Task An_idle_radio_is_on_for_two_samples_and_their_start_up_in_each_interval(int ms, double share)
    {
        RadioSettings radio = Lpl with { CheckInterval = SimTime.FromMilliseconds(ms) };

        Recording run = await RadioLab.RunOnLinks(
            RadioLab.Scenario(new Script(), radio, 10) with
            {
                Energy = Chip,
            },
            (0, 1, 1)
        );

        Assert.Equal(share, run.Result.Energy.RadioOnShare!.Value, 1e-6);
        Assert.Equal(share * (double)run.Result.VirtualTimeS, (double)run.Sensors[1].RadioOnS!.Value, 1e-4);
    }

    [Fact]
    public async Task A_broadcast_holds_its_sender_for_a_whole_interval_and_each_listener_hears_it_once()
    {
        var held = new List<double>();
        var delays = new List<double>();
        var script = new Script
        {
            Originate = (sensor, _) => sensor.Send(new Ping(0)),
            SendCompleted = (sensor, _) => held.Add(MillisecondsIntoInterval(sensor)),
            Frame = (sensor, _, _) => delays.Add(MillisecondsIntoInterval(sensor)),
        };

        await RadioLab.RunOnLinks(
            RadioLab.Scenario(script, Lpl, 3),
            [.. Enumerable.Range(1, 100).Select(i => (0, i, 1.0))]
        );

        Assert.All(held, ms => Assert.InRange(ms, 127, 132));
        Assert.Equal(300, delays.Count);
        Assert.All(delays, ms => Assert.InRange(ms, 0, 132));
        Assert.InRange(delays.Average(), 50, 80);
    }

    [Fact]
    public async Task An_addressed_train_stops_at_its_ack_and_costs_about_half_as_much()
    {
        async Task<decimal> TimeSending(SensorId? to)
        {
            var script = new Script
            {
                Boot = sensor => SendLater(sensor),
                Timer = (sensor, _) =>
                {
                    sensor.Send(new Ping(0), to);
                    SendLater(sensor);
                },
            };
            Recording run = await RadioLab.RunOnLinks(
                RadioLab.Scenario(script, Lpl, 100) with
                {
                    Energy = Chip,
                },
                (0, 1, 1)
            );
            SensorRow sender = run.Sensors[1];
            return (sender.RadioOnS!.Value - (0.005024m * run.Result.VirtualTimeS)) / sender.ControlSent!.Value;
        }

        static void SendLater(Sensor sensor)
        {
            if (!sensor.IsSource)
                sensor.SetTimer(0, new SimTime(1_003_700));
        }

        Assert.InRange(await TimeSending(to: null), 0.125m, 0.130m);
        Assert.InRange(await TimeSending(to: new SensorId(0)), 0.058m, 0.070m);
    }

    [Theory]
    [InlineData(RadioModel.UnitDisk)]
    [InlineData(RadioModel.Sinr)]
    public async Task The_trains_of_hidden_senders_collide(RadioModel model)
    {
        // Three senders cannot sense each other. They start 5 ms apart, so single frames would not overlap.
        var script = new Script
        {
            Boot = sensor => sensor.SetTimer(0, SimTime.FromMilliseconds(1000 + (5 * sensor.Id.Index))),
            Timer = (sensor, _) =>
            {
                if (!sensor.IsSource)
                    sensor.Transmit(new Ping(0));
                sensor.SetTimer(0, new SimTime(1_003_700));
            },
        };
        Position[] star = [new(0, 0), new(100, 0), new(-50, 87), new(-50, -87)];
        async Task<FrameCounts> Under(Mac mac)
        {
            var radio = new RadioSettings
            {
                Model = model,
                Mac = mac,
                ShadowingDb = model == RadioModel.Sinr ? 0 : null,
            };
            return (await Lab.Run(Lab.Setup(RadioLab.Scenario(script, radio, 20), star, 120))).Result.Frames.Control;
        }

        FrameCounts single = await Under(Mac.Csma);
        FrameCounts trains = await Under(Mac.Lpl);

        Assert.InRange(single.Heard, 0.95 * single.Sent, single.Sent);
        Assert.InRange(trains.Heard, 0, 0.1 * trains.Sent);
        Assert.InRange(trains.Collided, 0.9 * trains.Sent, trains.Sent);
    }

    [Theory]
    [InlineData(RadioModel.UnitDisk)]
    [InlineData(RadioModel.LogNormal)]
    [InlineData(RadioModel.Sinr)]
    public async Task The_ledger_balances_exactly_while_batteries_run_out(RadioModel model)
    {
        var scenario = new Scenario
        {
            Topology = new()
            {
                Nodes = 40,
                Width = 80,
                Height = 80,
            },
            Radio = Lpl with { Model = model },
            Energy = Chip with { Initial = 0.3m },
            Protocol = new FloodingSettings { Jitter = SimTime.FromSeconds(2) },
            Traffic = new() { Broadcasts = 40 },
            Checks = new() { Progress = false },
        };

        Recording run = await Lab.Run(Lab.Setup(scenario));

        EnergyMetrics energy = run.Result.Energy;
        Assert.NotNull(run.Result.Lifetime.FirstDeath);
        Assert.Empty(run.Result.Violations);
        Assert.Equal(energy.Spent, energy.Data + energy.Control + energy.Idle);
        Assert.Equal(energy.Initial - energy.Spent, run.Sensors.Sum(sensor => sensor.EnergyLeft));
    }

    [Theory]
    [InlineData("mebs", Mac.Csma)]
    [InlineData("mebs", Mac.Lpl)]
    [InlineData("balanced", Mac.Csma)]
    [InlineData("balanced", Mac.Lpl)]
    public async Task Reliable_backbones_settle_and_deliver_under_sinr(string protocol, Mac mac)
    {
        var scenario = new Scenario
        {
            Topology = new()
            {
                Nodes = 80,
                Width = 130,
                Height = 130,
            },
            Radio = new() { Model = RadioModel.Sinr, Mac = mac },
            Energy = Chip with { Initial = 1000 },
            Protocol = BuiltInProtocol.Named(protocol, ("reliable", true)),
            Traffic = new() { Broadcasts = 100, Interval = SimTime.FromSeconds(60) },
        };

        Recording run = await Lab.Run(Lab.Setup(scenario));

        Assert.Empty(run.Result.Violations);
        Assert.InRange(run.Result.Broadcasts.DeliveryRatio!.Value, 0.99, 1);
        Assert.InRange(run.Broadcasts.TakeLast(20).Average(broadcast => broadcast.Transmissions), 1, 40);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(30, false)]
    public async Task Waits_that_are_too_short_for_trains_get_a_warning(int jitterS, bool isWarned)
    {
        var flooding = new FloodingSettings { Jitter = SimTime.FromSeconds(jitterS) };
        Scenario scenario = RadioLab.Scenario(flooding, Lpl, 1) with
        {
            Topology = new() { Nodes = 60, Range = 300 },
        };

        Recording run = await Lab.Run(Lab.Setup(scenario));

        Assert.Equal(isWarned, run.Result.Warnings.Any(warning => warning.Contains("Senders dropped")));
    }

    private static double MillisecondsIntoInterval(Sensor sensor) =>
        sensor.Now.Microseconds % sensor.TrafficInterval.Microseconds / 1000.0;
}
