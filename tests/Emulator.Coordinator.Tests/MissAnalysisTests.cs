using Emulator.Coordinator.Diagnosis;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Traffic;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Common;
using static Emulator.Coordinator.Tests.RoughScenarios;

namespace Emulator.Coordinator.Tests;

public class MissAnalysisTests
{
    [Theory]
    [MemberData(nameof(Seeds), MemberType = typeof(RoughScenarios))]
    public async Task Every_miss_has_a_cause_that_the_full_trace_bears_out(int seed)
    {
        RunSetup setup = Setup(seed);

        Recording run = await Lab.Run(setup with { Explains = 0 }, threads: 1 + (seed % 2));
        Recording traced = await Lab.Run(setup with { Trace = true });

        Assert.Equal(traced.Result.Digest, run.Result.Digest);
        var misses = run.Histories.SelectMany(each => each.Missed, (analysis, sensor) => (analysis, sensor)).ToList();
        Assert.NotEmpty(misses);
        Assert.Equal(
            run.Sensors.Select(row => row.Missed ?? 0),
            run.Sensors.Select(row => misses.Count(miss => miss.sensor == row.Sensor))
        );
        long delivered = run.Sensors.Sum(row => row.Delivered ?? 0);
        Assert.Equal(run.Result.Broadcasts.DeliveryRatio, (double)delivered / (delivered + misses.Count));
        var copies = traced.Receptions.ToLookup(row => (row.Broadcast, row.Order.Sender.Index, row.Receiver.Index));
        var frames = traced.Transmissions.ToLookup(row => (row.Broadcast, row.Order.Sender.Index));
        foreach (var (analysis, sensor) in misses)
        {
            Explanation answer = new Explainer(analysis).Explain(sensor);
            var (cause, kind, from, to) = analysis.StopFor(sensor);
            var overLink = copies[(answer.Broadcast, from, to)].Where(row => row.Order.Time < analysis.History.Until);
            Assert.Equal((cause, setup.Network.Id(sensor)), (answer.Cause, answer.Chain[^1].Sensor));
            if (cause is MissCause.Lost or MissCause.Collided)
            {
                Assert.Contains(overLink, row =>
                    $"{row.Outcome}" == $"{cause}" && row.Order.Time.Seconds == answer.TimeS
                );
            }

            if (cause == MissCause.Dropped)
                Assert.Contains(frames[(answer.Broadcast, from)], row => row.Dropped is not null);
            if (cause == MissCause.NotForwarded)
                Assert.DoesNotContain(overLink, row => row.Header.Sequence == 0 || row.Header.Destination.Index == to);

            // Only the delay fault and a long queue of trains keep a copy on its way for so long.
            if (kind == StopKind.InFlight)
                Assert.True(analysis.History.Until.Seconds - answer.TimeS < 4.3m, string.Join(' ', answer.Lines));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    [InlineData(19)]
    public async Task One_broadcast_alone_gets_the_answers_that_it_gets_in_the_whole_run(int seed)
    {
        RunSetup setup = Setup(seed);
        Recording whole = await Lab.Run(setup with { Explains = 0 });

        foreach (int number in (int[])[2, 5, 7, 10])
        {
            SimTime stop = HistoryRecorder.WatchEnd(
                setup.Scenario.Traffic,
                new InjectionSchedule(setup.Scenario).ClosingTimeOf(number)
            );
            Recording alone = await Lab.Run(setup with { Explains = number, InterruptAt = stop }, threads: 2);
            Assert.Equal(Lines(whole.Histories.Skip(number - 1).Take(1)), Lines(alone.Histories));
        }

        static IEnumerable<string> Lines(IEnumerable<MissAnalysis> histories) =>
            histories.SelectMany(each => each.Missed.SelectMany(sensor => new Explainer(each).Explain(sensor).Lines));
    }

    [Theory]
    [InlineData(RadioModel.UnitDisk, Mac.Aloha)]
    [InlineData(RadioModel.Sinr, Mac.Aloha)]
    [InlineData(RadioModel.UnitDisk, Mac.Lpl)]
    public async Task A_collision_upstream_is_traced_to_the_hidden_sender(RadioModel model, Mac mac)
    {
        // 1 and 3 are hidden from each other, and 4 hears only its parent 2.
        Position[] positions = [new(0, 0), new(20, 0), new(39, 0), new(20, 20)];
        var script = new Script
        {
            Boot = sensor =>
            {
                sensor.DeclareRole(0, isRelay: sensor.Id.Index < 2, sensor.Id.Index == 3 ? new SensorId(1) : null);
                if (sensor.Id.Index == 2)
                    sensor.SetTimer(0, Seconds(9.9999));
            },
            Timer = (sensor, _) => sensor.Transmit(new Ping(1)),
            Originate = (sensor, broadcast) => sensor.Transmit(new Data(broadcast)),
        };
        var radio = new RadioSettings
        {
            Model = model,
            Mac = mac,
            ShadowingDb = model == RadioModel.Sinr ? 0 : null,
        };

        Explanation answer = await Ask(new Scenario { Protocol = script, Radio = radio }, positions, 22, sensor: 3);

        Assert.Equal(MissCause.Collided, answer.Cause);
        Assert.Equal(["1", "2", "3"], answer.Sensors);
        Assert.StartsWith(
            "Its parent 2 never had it: the copy from 1 collided there with a frame from 3, at 10.",
            answer.Lines[1]
        );
    }

    [Fact]
    public async Task A_copy_that_is_not_delivered_is_ignored_and_one_that_finds_the_radio_off_is_down()
    {
        var script = new Script
        {
            Boot = sensor => sensor.SwitchRadio(isOn: sensor.Id.Index != 2),
            Originate = (sensor, broadcast) => sensor.Transmit(new Data(broadcast)),
        };
        var scenario = new Scenario { Protocol = script };

        Explanation ignored = await Ask(scenario, Lab.Line(3), 2, sensor: 1);
        Explanation asleep = await Ask(scenario, Lab.Line(3), 2, sensor: 2);

        Assert.Equal((MissCause.Ignored, "2", 10.001m), (ignored.Cause, Assert.Single(ignored.Sensors), ignored.TimeS));
        Assert.Equal((MissCause.Down, "3"), (asleep.Cause, Assert.Single(asleep.Sensors)));
        Assert.Equal("Its radio was off when the copy from 1 came, at 10.001 s.", asleep.Lines[1]);
    }

    [Fact]
    public async Task A_frame_that_finds_the_queue_full_is_dropped()
    {
        var script = new Script
        {
            Originate = (sensor, broadcast) =>
            {
                for (int i = 0; i < 64; i++)
                    sensor.Transmit(new Ping(i));
                sensor.Transmit(new Data(broadcast));
            },
        };

        Explanation answer = await Ask(
            new()
            {
                Protocol = script,
                Radio = new() { Mac = Mac.Csma },
            },
            Lab.Line(3),
            1,
            2
        );

        Assert.Equal((MissCause.Dropped, "1"), (answer.Cause, Assert.Single(answer.Sensors)));
        Assert.EndsWith("because its MAC's queue was full.", answer.Lines[1]);
    }

    private static async Task<Explanation> Ask(Scenario scenario, Position[] positions, double range, int sensor)
    {
        RunSetup setup = Lab.Setup(scenario with { Traffic = new() { Broadcasts = 1 } }, positions, range);
        return new Explainer((await Lab.Run(setup with { Explains = 1 })).Histories.Single()).Explain(sensor);
    }
}
