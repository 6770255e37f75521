using System.Text.Json;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Timelines;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Tests;

public class TimelineTests
{
    private static readonly Scenario Small = new()
    {
        Topology = new()
        {
            Nodes = 40,
            Width = 80,
            Height = 80,
        },
        Energy = new() { Initial = 100 },
    };

    private static readonly Scenario MobileWithFault = Small with
    {
        Energy = new()
        {
            Model = EnergyModel.Cc2420,
            Initial = 0.08m,
            DutyCycle = 0.01m,
        },
        Radio = new() { Loss = 0.05 },
        Mobility = new() { Step = Seconds(5) },
        Traffic = new() { Broadcasts = 14 },
        Faults =
        [
            new()
            {
                At = Seconds(35),
                Crash = new() { Relays = 1 },
                For = Seconds(20),
            },
        ],
    };

    [Fact]
    public async Task Keeping_a_timeline_changes_no_result_and_every_split_sees_the_same()
    {
        RunSetup setup = Lab.Setup(MobileWithFault) with { Trace = true };
        Recording withoutTimeline = await Lab.Run(setup);
        Recording one = await Lab.Run(setup with { KeepsTimeline = true });
        Recording three = await Lab.Run(setup with { KeepsTimeline = true }, threads: 3);

        Assert.Null(withoutTimeline.Timeline);
        Assert.Contains(withoutTimeline.Events, row => row.Event == "death");
        Assert.Equal(Outcome(withoutTimeline), Outcome(one));
        Assert.Equal(JsonSerializer.Serialize(one.Timeline), JsonSerializer.Serialize(three.Timeline));

        static string Outcome(Recording run) =>
            JsonSerializer.Serialize(
                new
                {
                    Result = run.Result with
                    {
                        Execution = null!,
                    },
                    run.Sensors,
                    run.Events,
                }
            );
    }

    [Fact]
    public async Task Each_moment_has_the_living_and_the_backbone_that_the_next_broadcast_found()
    {
        Recording run = await RunWithTimeline(Lab.Setup(Small));
        Timeline timeline = run.Timeline!;

        Assert.InRange(run.Backbones.Count, 3, 99);
        Assert.All(run.Broadcasts, row =>
        {
            Moment moment = timeline.Moments.Single(moment => moment.TimeS == row.Time.Seconds);
            Assert.Equal(row.Alive, moment.States.Count(state => !((SensorState)state).HasFlag(SensorState.Dead)));
            BackboneTree tree = timeline.Backbones[moment.Backbone!.Value];
            Assert.Equal(
                run.Backbones.FindLast(build => build.Broadcast <= row.Number)!.Relays,
                tree.Relays.Select(relay => timeline.Sensors.Ids[relay])
            );
            Assert.All(tree.Parents.Where(parent => parent >= 0), parent => Assert.Contains(parent, tree.Relays));
        });
        Assert.Equal(run.Sensors.Select(row => (double)(row.EnergyLeft ?? 0)), timeline.Moments[^1].Energy);
        Assert.Equal((double)run.Result.Energy.Left / 39, timeline.Samples[^1].MeanEnergy!.Value, tolerance: 1e-6);
    }

    [Fact]
    public async Task Roles_that_no_election_settles_are_shown_from_the_broadcast_that_found_them()
    {
        var script = new Script
        {
            Boot = sensor => sensor.DeclareRole(0, isRelay: sensor.Id.Index < 2, parent: null),
            Originate = (sensor, broadcast) => sensor.Transmit(new Carrier(broadcast)),
        };
        Recording run = await RunWithTimeline(
            Lab.Setup(
                new Scenario
                {
                    Protocol = script,
                    Traffic = new() { Broadcasts = 2 },
                },
                Lab.Line(3),
                range: 1
            )
        );

        BackboneTree tree = Assert.Single(run.Timeline!.Backbones);
        Assert.Equal(10, tree.SinceS);
        Assert.Equal([0, 1], tree.Relays);
    }

    [Fact]
    public async Task A_long_run_keeps_no_more_and_still_shows_its_one_bad_broadcast()
    {
        var scenario = new Scenario
        {
            Energy = new() { Initial = 1_000_000 },
            Traffic = new() { Broadcasts = 5000 },
            Faults =
            [
                new()
                {
                    At = Seconds(43_209),
                    Loss = 1,
                    For = Seconds(2),
                },
            ],
        };
        Recording run = await RunWithTimeline(Lab.Setup(scenario, Lab.Line(3), range: 1));
        Timeline timeline = run.Timeline!;

        Assert.InRange(timeline.Moments.Count, 512, 1100);
        Assert.InRange(timeline.Samples.Count, 512, 1100);
        Assert.InRange(timeline.Delivery.Count, 512, 1024);
        Assert.InRange(timeline.Horizons, 5000, 5010);
        Assert.Contains(timeline.Moments, moment => moment.TimeS == 43_210);
        Assert.Equal(run.Broadcasts.Sum(row => row.Reached - 1), timeline.Delivery.Sum(span => span.Reached));
        Assert.Equal(0, timeline.Delivery.Single(span => span.First <= 4321 && span.Last >= 4321).Worst);
        Assert.Contains("Each step of the delivery chart sums 8 broadcasts.", timeline.Thinning);
    }

    [Fact]
    public async Task Thinning_keeps_both_ends_and_each_moments_own_backbone_and_links()
    {
        Timeline full = (await RunWithTimeline(Lab.Setup(MobileWithFault))).Timeline!;
        List<Timeline> thinned = [];
        for (Timeline? next = full.Thinner(); next is not null; next = next.Thinner())
            thinned.Add(next);

        Assert.InRange(thinned[0].Links.Count, 2, full.Links.Count - 1);
        Assert.All(thinned[..^1], thin =>
            Assert.All(thin.Moments, moment =>
                Assert.Equal(Parts(full, full.Moments.Single(old => old.TimeS == moment.TimeS)), Parts(thin, moment))
            )
        );
        Assert.Equal([0, full.Moments[^1].TimeS], thinned[^1].Moments.Select(moment => moment.TimeS));
        Assert.Empty(thinned[^1].Links);

        static (BackboneTree?, LinkRows) Parts(Timeline timeline, Moment moment) =>
            (moment.Backbone is { } tree ? timeline.Backbones[tree] : null, timeline.Links[moment.Links!.Value]);
    }

    [Fact]
    public void The_map_shows_the_sensors_nearest_the_source_and_only_their_links()
    {
        var shown = new DisplayedSensors(
            Lab.Setup(new Scenario { Topology = new() { Source = "5" } }, Lab.Line(9), range: 1).Network,
            capacity: 3
        );

        Assert.Equal([3, 4, 5], shown.Column(sensor => sensor));
        Assert.Equal(
            [
                [1],
                [2],
                [],
            ],
            shown.Rows(Lab.Setup(new Scenario(), Lab.Line(9), range: 1).Network.Links).BothWays
        );
    }

    [Theory]
    [InlineData(11, 1)]
    [InlineData(12, 2)]
    [InlineData(23, 2)]
    [InlineData(24, 4)]
    [InlineData(900, 4)]
    public void A_large_run_of_known_length_skips_only_moments_that_it_would_drop(int broadcasts, int stride)
    {
        RunSetup setup = Lab.Setup(new Scenario { Traffic = new() { Broadcasts = broadcasts } }, Lab.Line(10_000), 1);
        var budget = MapBudget.For(setup.Scenario, setup.Network, sensors: 10_000);

        Assert.Equal(stride, budget.FirstStride);
        Assert.Equal(Kept(firstStride: 1), Kept(budget.FirstStride));

        IEnumerable<int> Kept(int firstStride)
        {
            var moments = new Decimator<int>(budget.Moments, firstStride);
            foreach (int horizon in Enumerable.Range(0, broadcasts + 1))
                moments.Offer(horizon, () => horizon);
            return moments.Items;
        }
    }

    [Fact]
    public void A_layout_unfolds_a_grid_and_keeps_other_components_clear_of_it()
    {
        const int Side = 8;
        int[][] grid =
        [
            .. Enumerable
                .Range(0, Side * Side)
                .Select(i =>
                    ((int[])[i % Side < Side - 1 ? i + 1 : -1, i + Side])
                        .Where(j => j is > 0 and < Side * Side)
                        .ToArray()
                ),
        ];
        int[][] rows = [.. grid, [(Side * Side) + 1], [], []];

        Position[] places = GraphLayout.Place(new LinkRows(rows, Array.ConvertAll(rows, _ => Array.Empty<int>())));

        for (int a = 0; a < rows.Length; a++)
        {
            for (int b = a + 1; b < rows.Length; b++)
                Assert.InRange(Math.Sqrt(places[a].SquaredDistanceTo(places[b])), 0.7, rows[a].Contains(b) ? 1.6 : 99);
        }
    }

    private static SimTime Seconds(int seconds) => new(seconds * 1_000_000L);

    private static Task<Recording> RunWithTimeline(RunSetup setup) => Lab.Run(setup with { KeepsTimeline = true });

    private sealed record Carrier(Broadcast Broadcast) : Frame;
}
