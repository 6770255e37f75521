using System.Collections.Immutable;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Common;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Coordinator.Tests;

/// <summary>
/// One flood over three sensors 10 m apart, injected at 10 s, in a run that ends at 20 s. A frame has 44 bytes and
/// takes 1.6 ms. The middle sensor sends one and hears two, and the last sends one and hears one.
/// </summary>
public class EnergyTests
{
    private static readonly Position[] Line = [new(0, 0), new(10, 0), new(20, 0)];
    private static readonly TrafficSettings OneFlood = new() { Broadcasts = 1, Deadline = SimTime.FromSeconds(5) };

    [Fact]
    public Task Unit() => Expect(new() { Charge = Charge.All }, middle: 4 + 2, last: 4 + 1, idle: 0);

    [Fact]
    public Task Range_power() =>
        Expect(
            new() { Model = EnergyModel.RangePower, Alpha = 2.5 },
            middle: 316.227766m + 1,
            last: 316.227766m + 1,
            idle: 0
        );

    // 352 bits at 50 nJ to hear, and at 50 nJ + 100 pJ * 10^2 to send.
    [Fact]
    public Task First_order() =>
        Expect(
            new() { Model = EnergyModel.FirstOrder },
            middle: 21.12e-6m + (2 * 17.6e-6m),
            last: 21.12e-6m + 17.6e-6m,
            idle: 0
        );

    // The amplifier takes 10 pJ * range^2 per bit up to 87.7 m, and 0.0013 pJ * range^4 beyond.
    [Theory]
    [InlineData(10, 1_000)]
    [InlineData(87, 75_690)]
    [InlineData(90, 85_293)]
    [InlineData(200, 2_080_000)]
    public async Task First_order_with_multipath(double range, int amplifierPicojoules)
    {
        var scenario = new Scenario
        {
            Protocol = new FloodingSettings(),
            Energy = new() { Model = EnergyModel.FirstOrderMultipath },
            Traffic = OneFlood,
        };

        RunResult result = (await Lab.Run(Lab.Setup(scenario, Line[..2], range))).Result;

        Assert.Equal(352 * (50_000 + 50_000 + amplifierPicojoules) * 1e-12m, result.Energy.Spent);
        Assert.Equal((0.5m, 0m), (result.Energy.Initial, result.Energy.Idle));
    }

    [Theory]
    [InlineData("Cc2420", 1, 17.4, 18.8, 0.020)]
    [InlineData("Cc2420", 0.01, 17.4, 18.8, 0.020)]
    [InlineData("Cc2650", 1, 6.1, 5.9, 0.001)]
    [InlineData("Cc2650", 0, 6.1, 5.9, 0.001)]
    public Task A_chip(string model, decimal duty, decimal sendMa, decimal hearMa, decimal sleepMa)
    {
        const decimal Airtime = 0.0016m,
            WattsPerMa = 0.003m;
        decimal send = sendMa * WattsPerMa * Airtime;
        decimal hear = hearMa * WattsPerMa * Airtime;
        decimal idleWatts = ((duty * hearMa) + ((1 - duty) * sleepMa)) * WattsPerMa;
        decimal middleIdle = idleWatts * (20 - (3 * Airtime));
        decimal lastIdle = idleWatts * (20 - (2 * Airtime));
        return Expect(
            new() { Model = Enum.Parse<EnergyModel>(model), DutyCycle = duty },
            send + (2 * hear) + middleIdle,
            send + hear + lastIdle,
            middleIdle + lastIdle
        );
    }

    [Fact]
    public async Task A_sensor_that_only_listens_dies_at_the_exact_microsecond()
    {
        // It listens at 56.4 mW, and is dead below the 90.24 µJ of one reception: after (0.1 J - 90.24 µJ) / 56.4 mW =
        // 1.7714496 s.
        var scenario = new Scenario
        {
            Protocol = new Script(),
            Energy = new() { Model = EnergyModel.Cc2420, Initial = 0.1m },
        };

        Recording run = await Lab.Run(Lab.Setup(scenario, Lab.Line(2), 1));

        Assert.Equal(1.771450m, run.Events.Single(row => row.Event == "death").TimeS);
        Assert.Equal(0.0564m * 1.771450m, run.Result.Energy.Idle);
    }

    [Fact]
    public async Task With_its_radio_off_a_sensor_sleeps_and_hears_nothing()
    {
        var sleeper = new Script
        {
            Boot = sensor => sensor.SwitchRadio(sensor.IsSource),
            Originate = (sensor, broadcast) => sensor.Transmit(new Data(broadcast)),
        };

        var result = (
            await Lab.Run(
                Lab.Setup(
                    new Scenario
                    {
                        Protocol = sleeper,
                        Energy = new() { Model = EnergyModel.Cc2420 },
                        Traffic = OneFlood,
                    },
                    Lab.Line(2),
                    1
                )
            )
        ).Result;

        Assert.Equal((0, 60e-6m * 20), (result.Frames.Data.Heard, result.Energy.Spent));
    }

    [Theory]
    [InlineData("Unit", 3000)]
    [InlineData("RangePower", 400_000)]
    [InlineData("FirstOrder", 0.05)]
    [InlineData("FirstOrderMultipath", 0.02)]
    [InlineData("Cc2420", 6)]
    [InlineData("Cc2650", 2)]
    public async Task The_ledger_balances_under_every_fault(string model, decimal initial)
    {
        var some = new Targets { Fraction = 0.2m };
        FaultSettings[] faults =
        [
            new() { Crash = some },
            new() { Crash = new() { Relays = 2 } },
            new() { Drain = some, Amount = initial / 2 },
            new() { Drain = some, Amount = initial * 2 },
            new()
            {
                Cut =
                [
                    ["2", "3"],
                ],
            },
            new() { Split = new() { X = 30 } },
            new()
            {
                Jam = new()
                {
                    X = 20,
                    Y = 20,
                    Radius = 15,
                },
            },
            new() { Loss = 0.3 },
            new() { Duplicate = 0.3 },
            new() { Delay = SimTime.FromMilliseconds(7) },
            new() { Clock = some, Drift = -0.1m },
        ];
        var scenario = new Scenario
        {
            Topology = new()
            {
                Nodes = 30,
                Width = 60,
                Height = 60,
                Range = 25,
            },
            Radio = new() { Mac = model == "Unit" ? Mac.Ideal : Mac.Csma },
            Energy = new()
            {
                Model = Enum.Parse<EnergyModel>(model),
                Initial = initial,
                Charge = Charge.All,
            },
            Traffic = new() { Broadcasts = 15 },
            Mobility = new(),
            Faults =
            [
                .. faults.Select(
                    (fault, i) =>
                        fault with
                        {
                            At = SimTime.FromSeconds(5 + (9 * i)),
                            For = fault.Drain is null ? SimTime.FromSeconds(25) : null,
                        }
                ),
            ],
        };

        Recording run = await Lab.Run(Lab.Setup(scenario), threads: 3);

        EnergyMetrics energy = run.Result.Energy;
        Assert.Equal(
            29 * initial,
            energy.Data + energy.Control + energy.Idle + energy.Drained + run.Sensors.Sum(sensor => sensor.EnergyLeft)
        );
        Assert.True(energy is { Control: > 0, Drained: > 0 } && run.Result.Lifetime.FirstDeath is not null);
        Assert.DoesNotContain(run.Result.Violations, violation => violation.Check == "protocol");
        Assert.Equal(run.Result.Digest, (await Lab.Run(Lab.Setup(scenario))).Result.Digest);
    }

    [Theory]
    [InlineData(EnergyModel.FirstOrder, 200_000, null, null, "energy.model")]
    [InlineData(EnergyModel.FirstOrderMultipath, 10_000, null, null, "energy.model")]
    [InlineData(EnergyModel.RangePower, 200_000, null, null, "energy.model")]
    [InlineData(EnergyModel.Unit, 10, 3_000_000_000, null, "energy.transmit")]
    [InlineData(EnergyModel.Unit, 10, null, 3_000_000_000, "energy.receive")]
    public void A_broadcast_that_costs_more_than_can_be_counted_is_refused(
        EnergyModel model,
        double range,
        uint? transmit,
        uint? receive,
        string key
    )
    {
        var scenario = new Scenario
        {
            Radio = new() { Mac = Mac.Csma },
            Energy = new()
            {
                Model = model,
                Transmit = transmit,
                Receive = receive,
            },
            Traffic = new() { PayloadBytes = 1_000_000 },
        };

        var refusal = Assert.Throws<ScenarioException>(() => Lab.Setup(scenario, Line, range).Validated());

        Assert.Equal(key, refusal.Key);
        Assert.Contains("one broadcast of 1,000,000 bytes", refusal.Message);
    }

    [Fact]
    public async Task A_frame_that_costs_more_than_can_be_counted_is_dropped_and_costs_nothing()
    {
        // A broadcast costs 1,408 J here. The large frame costs 3.2e19 pJ, which would wrap around to a negative
        // number.
        var script = new Script
        {
            Boot = sensor =>
            {
                if (!sensor.IsSource)
                    sensor.Transmit(new Blob([.. new byte[1_000_000]]));
            },
        };
        var energy = new EnergySettings { Model = EnergyModel.FirstOrder, Initial = 1_000_000 };

        RunResult result = (
            await Lab.Run(
                Lab.Setup(
                    new Scenario
                    {
                        Protocol = script,
                        Energy = energy,
                        Traffic = OneFlood,
                    },
                    Line,
                    200_000
                )
            )
        ).Result;

        Assert.Equal((0, 2, 0), (result.Frames.Control.Sent, result.Frames.Control.Dropped, result.Energy.Spent));
    }

    private sealed record Blob(ImmutableArray<byte> Bytes) : Frame;

    private static async Task Expect(EnergySettings energy, decimal middle, decimal last, decimal idle)
    {
        var setup = Lab.Setup(
            new Scenario
            {
                Protocol = new FloodingSettings(),
                Energy = energy,
                Traffic = OneFlood,
            },
            Line,
            10
        );

        Recording run = await Lab.Run(setup);

        Assert.Equal(
            [null, middle, last],
            run.Sensors.Select(sensor => setup.Scenario.Energy.Initial - sensor.EnergyLeft)
        );
        Assert.Equal(
            (middle + last - idle, 0, idle),
            (run.Result.Energy.Data, run.Result.Energy.Control, run.Result.Energy.Idle)
        );
    }
}
