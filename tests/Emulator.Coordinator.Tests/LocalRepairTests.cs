using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Tests;

public class LocalRepairTests
{
    // Sensors 2 and 3 each join the source to 4.
    private static readonly Position[] Diamond = [new(0, 0), new(1, 0.1), new(1, -0.1), new(2, 0)];

    [Theory]
    [InlineData("mebs", Mac.Ideal)]
    [InlineData("balanced", Mac.Ideal)]
    [InlineData("mebs", Mac.Csma)]
    public async Task Crashed_relays_are_replaced_within_three_intervals_by_a_few_frames(string name, Mac mac)
    {
        Scenario faultFree = Scenario(name, mac) with
        {
            Topology = new() { Nodes = 200, Degree = 14 },
        };
        Scenario crash = faultFree with
        {
            Faults =
            [
                new()
                {
                    At = Seconds(65),
                    Crash = new() { Relays = 3 },
                },
            ],
        };

        RunResult[] without = await Lab.ForEachSeed(faultFree, 4, async setup => (await Lab.Run(setup)).Result);
        RunResult[] with = await Lab.ForEachSeed(crash, 4, async setup => (await Lab.Run(setup)).Result);

        Assert.All(with, run => Assert.True(run is { Backbone.Elections: 1, Recovery: [{ TimeS: <= 30 }] }));
        Assert.Contains(with, run => run.Backbone!.Repairs > 0);
        Assert.All(with.Zip(without), runs =>
            Assert.True(runs.First.Frames.Control.Sent - runs.Second.Frames.Control.Sent < 200)
        );
    }

    [Theory]
    [InlineData(Mac.Ideal)]
    [InlineData(Mac.Csma)]
    public async Task An_adopted_relay_serves_while_it_is_needed_and_then_retires(Mac mac)
    {
        FaultSettings cut = new()
        {
            At = Seconds(25),
            Cut =
            [
                ["2", "4"],
            ],
            For = Seconds(150),
        };

        Recording run = await Lab.Run(
            Lab.Setup(Scenario("mebs", mac, 50) with { Faults = [cut] }, Diamond, range: 1.1)
        );

        Assert.True(run.Result.Backbone is { First: ["1", "2"], Elections: 1, Repairs: 1 });
        Assert.All(run.Broadcasts[4..17], row => Assert.Equal((4, 3), (row.Reached, row.Transmissions)));
        Assert.All(run.Broadcasts[40..], row => Assert.Equal((4, 2), (row.Reached, row.Transmissions)));
    }

    [Theory]
    [InlineData(Mac.Ideal)]
    [InlineData(Mac.Csma)]
    public async Task Emcds_never_repairs(Mac mac)
    {
        FaultSettings crash = new()
        {
            At = Seconds(25),
            Crash = new() { Ids = ["2"] },
        };
        Scenario scenario = Scenario("emcds", mac) with { Faults = [crash] };

        RunResult result = (await Lab.Run(Lab.Setup(scenario, Diamond, range: 1.1))).Result;

        Assert.True(result is { Broadcasts.Complete: 2, Backbone: { Elections: 1, Repairs: 0 } });
    }

    [Theory]
    [InlineData(Mac.Ideal)]
    [InlineData(Mac.Csma)]
    public async Task A_region_that_missed_the_election_gets_another(Mac mac)
    {
        FaultSettings split = new()
        {
            At = SimTime.Zero,
            Split = new() { X = 50 },
            For = Seconds(45),
        };
        Scenario scenario = Scenario("mebs", mac) with
        {
            Topology = new()
            {
                Nodes = 80,
                Width = 100,
                Height = 100,
            },
            Faults = [split],
        };

        Recording run = await Lab.Run(Lab.Setup(scenario));

        Assert.Equal(2, run.Result.Backbone!.Elections);
        Assert.Equal(80, run.Broadcasts[^1].Reached);
    }

    [Theory]
    [InlineData(Mac.Ideal)]
    [InlineData(Mac.Csma)]
    public async Task A_relay_that_the_requester_cannot_hear_gives_way_to_a_neighbour_that_it_can(Mac mac)
    {
        FaultSettings cut = new()
        {
            At = Seconds(25),
            Cut =
            [
                ["2", "4"],
            ],
            OneWay = true,
        };

        Recording run = await Lab.Run(Lab.Setup(Scenario("mebs", mac) with { Faults = [cut] }, Diamond, range: 1.1));

        Assert.All(run.Broadcasts[6..], row => Assert.Equal(4, row.Reached));
    }

    [Fact]
    public async Task A_sensor_that_hears_nobody_keeps_no_relay_from_retiring()
    {
        FaultSettings cutOff = new()
        {
            At = Seconds(25),
            Cut =
            [
                ["2", "4"],
                ["3", "4"],
            ],
            OneWay = true,
        };
        Scenario scenario = Scenario("mebs", Mac.Csma, 60) with { Faults = [cutOff] };

        Recording run = await Lab.Run(Lab.Setup(scenario, Diamond, range: 1.1));

        Assert.All(run.Broadcasts[40..], row => Assert.Equal(2, row.Transmissions));
    }

    [Fact]
    public async Task Many_sensors_that_reboot_cause_no_election()
    {
        FaultSettings reboot = new()
        {
            At = Seconds(25),
            Crash = new() { Fraction = 0.4m },
            For = Seconds(20),
        };

        Recording run = await Lab.Run(Lab.Setup(Scenario("mebs", Mac.Ideal) with { Faults = [reboot] }));

        Assert.Equal(1, run.Result.Backbone!.Elections);
        Assert.Equal(300, run.Broadcasts[^1].Reached);
    }

    private static Scenario Scenario(string name, Mac mac, int broadcasts = 16) =>
        new()
        {
            Protocol = BuiltInProtocol.Named(name),
            Radio = new() { Mac = mac },
            Energy = new() { Initial = 1_000_000, Charge = Charge.All },
            Traffic = new() { Broadcasts = broadcasts },
        };

    private static SimTime Seconds(int seconds) => SimTime.FromSeconds(seconds);
}
