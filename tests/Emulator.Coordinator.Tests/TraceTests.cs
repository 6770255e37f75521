using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Coordinator.Tests;

public class TraceTests
{
    [Theory]
    [MemberData(nameof(RoughScenarios.Seeds), MemberType = typeof(RoughScenarios))]
    public async Task Rows_add_up_to_the_result_and_are_the_same_on_any_split(int seed)
    {
        RunSetup setup = RoughScenarios.Setup(seed);

        Recording run = await Lab.Run(setup with { Trace = true });

        AssertAddsUp(run);
        AssertSameRows(run, await Lab.Run(setup with { Trace = true }, threads: 2));
        Assert.Equal((await Lab.Run(setup)).Result.Digest, run.Result.Digest);
        var sent = run
            .Transmissions.Where(row => row.Dropped is null)
            .ToDictionary(row => (row.Order.Sender, row.Order.Counter));
        Assert.All(run.Receptions, copy =>
            Assert.True(sent[(copy.Order.Sender, copy.Order.Counter)].Order.Time < copy.Order.Time)
        );
    }

    [Fact]
    public async Task An_election_that_fills_the_trace_many_times_loses_no_row_and_no_role()
    {
        var scenario = new Scenario
        {
            Topology = new() { Nodes = 1000, Degree = 20 },
            Traffic = new() { Broadcasts = 1 },
        };
        RunSetup setup = Lab.Setup(scenario) with { Trace = true, KeepsTimeline = true };

        Recording run = await Lab.Run(setup);

        Assert.True(run.Receptions.Count > 3 * FrameTracer.MaxRows);
        AssertAddsUp(run);
        Recording split = await Lab.Run(setup, threads: 3);
        AssertSameRows(run, split);
        Assert.NotEmpty(run.Timeline!.Trace!.Roles);
        Assert.Equal(run.Timeline.Trace.Roles, split.Timeline!.Trace!.Roles);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task Rows_are_written_long_before_their_horizon(int threads)
    {
        const int Rounds = 1000;
        var recording = new Recording();
        int writtenByLastRound = 0;
        var script = new Script
        {
            Boot = sensor => sensor.SetTimer(1, SimTime.Zero),
            Timer = (sensor, round) =>
            {
                sensor.Transmit(new Ping(round));
                if (round < Rounds)
                    sensor.SetTimer(round + 1, SimTime.FromMilliseconds(1));
                else if (sensor.IsSource)
                    writtenByLastRound = recording.Receptions.Count;
            },
        };
        RunSetup setup = Lab.Setup(
            new Scenario
            {
                Protocol = script,
                Traffic = new() { Broadcasts = 1 },
            },
            Lab.Line(30),
            30
        );

        await Lab.Run(setup with { Trace = true }, LocalPlacement.Props(threads), recording: recording);

        // The regions wait for the coordinator, so it is never more than a few full traces behind.
        Assert.Equal(Rounds * 30 * 29, recording.Receptions.Count);
        Assert.InRange(recording.Receptions.Count - writtenByLastRound, 0, 4 * threads * FrameTracer.MaxRows);
    }

    [Fact]
    public async Task A_narrowed_trace_is_that_part_of_the_whole()
    {
        RunSetup setup = RoughScenarios.Setup(6) with { Trace = true };
        SimTime from = SimTime.FromSeconds(30);
        SimTime until = SimTime.FromSeconds(60);

        Recording whole = await Lab.Run(setup);
        Recording part = await Lab.Run(setup with { TraceFrom = from, TraceUntil = until });

        Assert.NotEmpty(part.Deliveries);
        whole.Transmissions.RemoveAll(row => row.Order.Time < from || row.Order.Time >= until);
        whole.Receptions.RemoveAll(row => row.Order.Time < from || row.Order.Time >= until);
        whole.Deliveries.RemoveAll(row => row.Time < from || row.Time >= until);
        AssertSameRows(whole, part);
    }

    private static void AssertSameRows(Recording expected, Recording actual)
    {
        // Frames that hold lists do not compare by value.
        Assert.Equal(
            expected.Transmissions.Select(row => (row with { Frame = null! }, row.Kind)),
            actual.Transmissions.Select(row => (row with { Frame = null! }, row.Kind))
        );
        Assert.True(
            expected
                .Receptions.Select(row => row with { Frame = null! })
                .SequenceEqual(actual.Receptions.Select(row => row with { Frame = null! }))
        );
        Assert.Equal(expected.Deliveries, actual.Deliveries);
    }

    private static void AssertAddsUp(Recording run)
    {
        Assert.Equal(run.Result.Frames.Data, Count(isData: true));
        Assert.Equal(run.Result.Frames.Control, Count(isData: false));
        Assert.Equal(run.Sensors.Sum(row => row.Delivered), run.Deliveries.Count(row => row.Latency is not null));

        FrameCounts Count(bool isData)
        {
            var frames = run
                .Transmissions.Where(row => (row.Broadcast != 0) == isData)
                .ToLookup(row => row.Dropped is null);
            var copies = run.Receptions.Where(row => (row.Broadcast != 0) == isData).ToLookup(row => row.Outcome);
            return new FrameCounts(
                frames[true].Count(),
                copies[CopyOutcome.Heard].Count(),
                frames[true].Sum(row => row.Bytes),
                copies[CopyOutcome.Lost].Count(),
                copies[CopyOutcome.Collided].Count(),
                frames[false].Count()
            );
        }
    }
}
