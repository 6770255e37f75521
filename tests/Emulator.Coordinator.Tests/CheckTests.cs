using Akka.Actor;
using Akka.Configuration;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Actors;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Emcds;

namespace Emulator.Coordinator.Tests;

/// <summary>Each check is shown a protocol that deserves to fail it, on five sensors in a line.</summary>
public class CheckTests
{
    [Theory]
    [InlineData(new[] { 0, 1, 3 }, "not connected", new[] { "4" })]
    [InlineData(new[] { 0, 1 }, "no able relay in range", new[] { "4", "5" })]
    [InlineData(new[] { 1, 2, 3 }, "source is not", new[] { "1" })]
    public async Task A_broken_backbone_is_a_violation_that_names_its_time_and_sensors(
        int[] relays,
        string message,
        string[] sensors
    )
    {
        Recording run = await Run(new Claiming(relays), new TrafficSettings { Broadcasts = 2 });

        Violation violation = Assert.Single(run.Result.Violations);
        Assert.Equal(("backbone", 1m, Ending.Broadcasts), (violation.Check, violation.TimeS, run.Result.Ended));
        Assert.Equal(sensors, violation.Sensors);
        Assert.Contains(message, violation.Message);
        Assert.Contains(run.Events, row => row.Event == "violation");
    }

    [Fact]
    public async Task A_relay_that_cannot_pay_for_forwarding_connects_nobody()
    {
        var scenario = new Scenario
        {
            Protocol = new Claiming([0, 1, 2, 3]),
            Traffic = new() { Broadcasts = 1 },
        };
        var result = (await Lab.Run(Lab.Setup(scenario, Lab.Line(5), 1, [0, 9, 4, 9, 9]))).Result;
        Assert.Equal(["4"], Assert.Single(result.Violations).Sensors);
    }

    [Fact]
    public async Task A_violation_can_stop_the_run()
    {
        var result = (
            await Run(new Claiming([0]), new TrafficSettings(), new CheckSettings { OnViolation = OnViolation.Stop })
        ).Result;
        Assert.Equal((Ending.Violation, 0), (result.Ended, result.Broadcasts.Sent));
    }

    [Fact]
    public async Task A_hundred_broadcasts_that_reach_nobody_end_the_run()
    {
        var result = (await Run(new Claiming([0, 1, 2, 3]), new TrafficSettings())).Result;

        Assert.Equal((Ending.Violation, 1), (result.Ended, result.Judged.Backbones));
        Assert.Equal(("progress", 1000m), (Assert.Single(result.Violations).Check, result.Violations[0].TimeS));
    }

    [Fact]
    public async Task Checks_can_be_switched_off()
    {
        var result = (
            await Run(
                new Claiming([0]),
                new TrafficSettings { Broadcasts = 150 },
                new CheckSettings { Backbone = false, Progress = false }
            )
        ).Result;
        Assert.Equal((Ending.Broadcasts, 0, 0), (result.Ended, result.Violations.Count, result.Judged.Backbones));
    }

    [Fact]
    public async Task A_protocol_that_throws_ends_the_run_with_its_sensor_time_and_stack()
    {
        var result = (await Run(new Claiming([0, 1, 2, 3]) { ThrowsOnBroadcast = 3 }, new TrafficSettings())).Result;

        Violation violation = Assert.Single(result.Violations);
        Assert.Equal(
            (Ending.Violation, "protocol", 30m, "1"),
            (result.Ended, violation.Check, violation.TimeS, violation.Sensors.Single())
        );
        Assert.Contains("out of ideas", violation.Message);
        Assert.Contains("OnOriginate", result.Execution.ProtocolStack);
    }

    [Fact]
    public async Task Delivery_is_judged_outside_the_grace_of_a_change_and_names_who_was_missed()
    {
        // The relay in the middle reboots without its role at 26 s, and EMCDS never gives it another.
        FaultSettings reboot = new()
        {
            At = SimTime.FromSeconds(25),
            For = SimTime.FromSeconds(1),
            Crash = new() { Ids = ["3"] },
        };
        var scenario = new Scenario
        {
            Protocol = new EmcdsSettings(),
            Faults = [reboot],
            Traffic = new() { Broadcasts = 9, Deadline = SimTime.FromSeconds(1) },
            Checks = new() { Delivery = 1 },
        };

        Recording run = await Lab.Run(Lab.Setup(scenario, Lab.Line(5), 1), threads: 2);
        var result = run.Result;
        var lenient = (
            await Lab.Run(Lab.Setup(scenario with { Checks = new() { Delivery = 0.5m } }, Lab.Line(5), 1))
        ).Result;
        var repaired = (
            await Lab.Run(Lab.Setup(scenario with { Protocol = new MebsSettings() }, Lab.Line(5), 1))
        ).Result;

        Assert.Equal(
            ["delivery 80 4 5", "delivery 90 4 5"],
            result.Violations.Select(found => $"{found.Check} {found.TimeS} {string.Join(' ', found.Sensors)}")
        );
        Assert.Equal((4, 0), (result.Judged.Broadcasts, lenient.Violations.Count));
        Assert.True(result.Recovery is [(Fault: 1, TimeS: null, BroadcastsMissed: 7, ControlFrames: 0)]);
        Assert.Equal(
            [(80, 8), (90, 9)],
            run.Events.Where(row => row.Event == "violation").Select(row => ((int)row.TimeS, row.Broadcast))
        );
        Assert.True(
            repaired
                is {
                    Violations: [],
                    Recovery: [{ TimeS: 0, BroadcastsMissed: 0 }],
                    Backbone: { Repairs: 1, Elections: 1 }
                }
        );
    }

    [Fact]
    public async Task Nothing_is_checked_during_a_loss_fault()
    {
        var scenario = new Scenario
        {
            Faults = [new() { At = SimTime.Zero, Loss = 0.9 }],
            Traffic = new() { Broadcasts = 20 },
            Checks = new() { Delivery = 1 },
        };
        Assert.True(
            (await Lab.Run(Lab.Setup(scenario, Lab.Line(5), 1))).Result
                is { Violations: [], Judged: { Backbones: 0, Broadcasts: 0 } }
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_protocol_that_transmits_without_bound_is_stopped(bool byEchoing)
    {
        var script = new Script
        {
            Boot = sensor =>
            {
                do sensor.Transmit(new Ping(0));
                while (!byEchoing);
            },
            Frame = (sensor, _, frame) => sensor.Transmit(frame),
        };

        var result = (
            await Lab.Run(Lab.Setup(new Scenario { Protocol = script }, Lab.Line(20), 30), threads: 2)
        ).Result;

        Assert.Equal(Ending.Violation, result.Ended);
        Assert.Contains("transmits without bound", result.Violations[0].Message);
    }

    [Fact]
    public async Task A_handler_that_never_returns_is_reported_with_its_sensor_and_time()
    {
        using var release = new ManualResetEventSlim();
        var script = new Script
        {
            Boot = sensor => sensor.SetTimer(0, SimTime.FromSeconds(sensor.Id.Index == 3 ? 7 : 99)),
            Timer = (_, _) => release.Wait(),
        };
        var system = ActorSystem.Create(
            "impatient",
            ConfigurationFactory.ParseString("wsnemu.handler-timeout = 2s").WithFallback(RuntimeConfig.Load())
        );

        var result = await new Emulation(system).RunAsync(
            Lab.Setup(new Scenario { Protocol = script }, Lab.Line(5), 1),
            new RunHost(LocalPlacement.Props(2)),
            default
        );
        release.Set();
        await system.Terminate();

        Violation violation = Assert.Single(result.Violations);
        Assert.Equal(
            (Ending.Violation, "protocol", 7m, "4"),
            (result.Ended, violation.Check, violation.TimeS, violation.Sensors.Single())
        );
    }

    [Fact]
    public async Task A_constructor_that_never_returns_is_reported_and_does_not_block_later_runs()
    {
        using var release = new ManualResetEventSlim();
        var hanging = new Script { Create = sensor => release.Wait(sensor.Id.Index == 3 ? Timeout.Infinite : 0) };
        var config = ConfigurationFactory.ParseString("wsnemu.handler-timeout = 2s").WithFallback(RuntimeConfig.Load());
        var system = ActorSystem.Create("impatient", config);
        var traffic = new TrafficSettings { Broadcasts = 1 };

        RunSetup setup = Lab.Setup(new Scenario { Protocol = hanging, Traffic = traffic }, Lab.Line(5), 1);
        RunResult first = await new Emulation(system).RunAsync(setup, new RunHost(LocalPlacement.Props(2)), default);
        Recording second = await Lab.Run(Lab.Setup(new Scenario { Traffic = traffic }, Lab.Line(5), 1), threads: 2);
        release.Set();
        await system.Terminate();

        Violation violation = Assert.Single(first.Violations);
        Assert.Equal(("protocol", "4"), (violation.Check, violation.Sensors.Single()));
        Assert.Equal(1, second.Result.Broadcasts.Complete);
    }

    [Theory]
    [InlineData(10, null)]
    [InlineData(9, "The delivery check judged only 4 of 9 broadcasts")]
    public async Task A_check_that_skips_more_than_it_judges_is_inconclusive(int broadcasts, string? warning)
    {
        // The five broadcasts from 30 s to 70 s are within the grace of this fault.
        var scenario = new Scenario
        {
            Faults = [new() { At = SimTime.FromSeconds(25), Duplicate = 0.1 }],
            Traffic = new() { Broadcasts = broadcasts, Deadline = SimTime.FromSeconds(1) },
            Checks = new() { Delivery = 1 },
        };

        var result = (await Lab.Run(Lab.Setup(scenario, Lab.Line(5), 1))).Result;

        Assert.Equal(new Judged(Backbones: 0, Broadcasts: 5), result.Skipped);
        Assert.Equal(warning is null ? [] : ["delivery"], result.InconclusiveChecks);
        Assert.Equal(warning, result.Warnings.SingleOrDefault()?.Split(':')[0]);
    }

    [Fact]
    public async Task A_backbone_that_was_built_under_noise_leaves_its_check_inconclusive()
    {
        var scenario = new Scenario
        {
            Faults = [new() { At = SimTime.Zero, Delay = new SimTime(1) }],
            Traffic = new() { Broadcasts = 2 },
        };

        var result = (await Lab.Run(Lab.Setup(scenario, Lab.Line(5), 1))).Result;

        Assert.Equal(["backbone"], result.InconclusiveChecks);
        Assert.StartsWith("The backbone check judged no backbone out of 1:", result.Warnings[^1]);
    }

    [Fact]
    public async Task A_progress_violation_cites_the_election_of_its_own_time()
    {
        // The source calls an election every 15 s, so it has called three more by the last broadcast's deadline.
        var script = new Script
        {
            Boot = sensor =>
            {
                if (sensor.IsSource)
                    sensor.SetTimer(0, SimTime.FromSeconds(15));
            },
            Timer = (sensor, _) =>
            {
                sensor.DeclareElection(sensor.Now.Microseconds);
                sensor.SetTimer(0, SimTime.FromSeconds(15));
            },
        };

        Recording run = await Lab.Run(Lab.Setup(new Scenario { Protocol = script }, Lab.Line(5), 1));

        Violation violation = Assert.Single(run.Result.Violations);
        Assert.Equal((1000, 100), (violation.TimeS, run.Events.Single(row => row.Event == "violation").Broadcast));
        Assert.Contains("The election that began at 990 s has not settled.", violation.Message);
    }

    private static Task<Recording> Run(Claiming protocol, TrafficSettings traffic, CheckSettings? checks = null) =>
        Lab.Run(
            Lab.Setup(
                new Scenario
                {
                    Protocol = protocol,
                    Traffic = traffic,
                    Checks = checks ?? new(),
                },
                Lab.Line(5),
                1
            ),
            threads: 2
        );

    [Protocol("claiming", "Declares the given relays and never transmits.", HasBackbone = true)]
    private sealed record Claiming(int[] Relays) : ProtocolSettings
    {
        public int ThrowsOnBroadcast { get; init; }

        public override Protocol CreateProtocol(Sensor sensor) => new Claimant(sensor, this);
    }

    private sealed class Claimant(Sensor sensor, Claiming settings) : Protocol(sensor)
    {
        public override void OnBoot()
        {
            Sensor.SetTimer(0, SimTime.FromMilliseconds(Sensor.IsSource ? 1000 : 500));
            if (Sensor.IsSource)
                Sensor.DeclareElection(1);
        }

        public override void OnTimer(int timer)
        {
            Sensor.DeclareRole(1, settings.Relays.Contains(Sensor.Id.Index), null);
            if (Sensor.IsSource)
                Sensor.DeclareSettled(1);
        }

        public override void OnFrame(SensorId sender, Frame frame) { }

        public override void OnOriginate(Broadcast broadcast)
        {
            if (broadcast.Number == settings.ThrowsOnBroadcast)
                throw new InvalidOperationException("out of ideas");
        }
    }
}
