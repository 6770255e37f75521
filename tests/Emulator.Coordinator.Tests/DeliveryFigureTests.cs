using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Common;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Coordinator.Tests;

public class DeliveryFigureTests
{
    [Theory]
    [InlineData(10_000)]
    [InlineData(1)] // Ten broadcasts are on their way at once.
    public async Task A_line_of_eleven_has_deliveries_of_one_to_ten_hops(int intervalMs)
    {
        var scenario = new Scenario
        {
            Protocol = new FloodingSettings(),
            Traffic = new()
            {
                Broadcasts = 20,
                Interval = SimTime.FromMilliseconds(intervalMs),
                Deadline = SimTime.FromSeconds(1),
            },
        };

        RunResult result = (await Lab.Run(Lab.Setup(scenario, Lab.Line(11), 1), threads: 3)).Result;

        Assert.Equal(new Distribution(5.5, 5, 10, 10, 10), result.Broadcasts.Hops);
        Assert.Equal(new Distribution(0.0055, 0.005, 0.01, 0.01, 0.01), result.Broadcasts.LatencyS);
    }

    [Fact]
    public async Task Hops_are_remembered_for_a_broadcast_that_is_forwarded_after_newer_ones()
    {
        var held = new System.Collections.Concurrent.ConcurrentDictionary<(SensorId, int), Data>();
        var script = new Script
        {
            Originate = (sensor, broadcast) => sensor.Transmit(new Data(broadcast)),
            Frame = (sensor, sender, frame) =>
            {
                int number = ((Data)frame).Broadcast.Number;
                if (sender.Index < sensor.Id.Index && held.TryAdd((sensor.Id, number), (Data)frame))
                    sensor.SetTimer(number, SimTime.FromSeconds(10 - (2 * number)));
            },
            Timer = (sensor, number) =>
            {
                sensor.Deliver(held[(sensor.Id, number)].Broadcast);
                sensor.Transmit(held[(sensor.Id, number)]);
            },
        };
        var traffic = new TrafficSettings
        {
            Broadcasts = 4,
            Interval = SimTime.FromSeconds(1),
            Deadline = SimTime.FromSeconds(60),
        };

        Recording run = await Lab.Run(Lab.Setup(new Scenario { Protocol = script, Traffic = traffic }, Lab.Line(4), 1));

        Assert.Equal(new Distribution(2, 2, 3, 3, 3), run.Result.Broadcasts.Hops);
    }

    [Fact]
    public async Task Kinds_sensors_and_events_add_up_to_the_totals_of_a_lossy_run_with_crashes()
    {
        var scenario = new Scenario
        {
            Topology = new()
            {
                Nodes = 60,
                Width = 90,
                Height = 90,
                Range = 25,
            },
            Radio = new() { Mac = Mac.Csma, Loss = 0.15 },
            Energy = new() { Initial = 3000, Charge = Charge.All },
            Traffic = new() { Broadcasts = 40 },
            Faults =
            [
                new()
                {
                    At = SimTime.FromSeconds(95),
                    Crash = new() { Relays = 3 },
                    For = SimTime.FromSeconds(60),
                },
            ],
        };

        Recording run = await Lab.Run(Lab.Setup(scenario), threads: 2);

        RunResult result = run.Result;
        var (data, control) = result.Frames;
        KindMetrics[] kinds = [.. result.Frames.ByKind.Values];
        Assert.InRange(kinds.Length, 4, 30);
        Assert.Equal(data.Sent + control.Sent, kinds.Sum(kind => kind.Sent));
        Assert.Equal(data.Bytes + control.Bytes, kinds.Sum(kind => kind.Bytes));
        Assert.Equal(data.Heard + control.Heard, kinds.Sum(kind => kind.Heard));
        Assert.Equal(result.Energy.Data + result.Energy.Control, kinds.Sum(kind => kind.Energy));
        Assert.Equal(run.Broadcasts.Sum(row => row.Reached - 1), run.Sensors.Sum(sensor => sensor.Delivered));
        Assert.Equal(run.Broadcasts.Sum(row => row.Alive - row.Reached), run.Sensors.Sum(sensor => sensor.Missed));
        Assert.Contains(run.Sensors, sensor => sensor.Missed > 0);
        Assert.Equal(result.Backbone!.Elections, run.Events.Count(row => row.Event == "election"));
        Assert.Equal(result.Backbone.Repairs, run.Events.Count(row => row.Event == "repair"));
        Assert.Equal(result.Backbone.First, run.Events.First(row => row.Event == "settled").Sensors);
    }

    [Fact]
    public void Many_different_values_are_rounded_to_four_digits_in_any_order()
    {
        long[] values = [.. Enumerable.Range(1, 2 * Histogram.MaxExactValues).Select(value => (long)value)];
        Histogram rising = new(),
            falling = new();
        Array.ForEach(values, value => rising.Add(value, 1));
        Array.ForEach([.. values.Reverse()], value => falling.Add(value, 1));

        Assert.Equal(new Distribution(65_536.5, 65_540, 124_500, 129_800, 131_072), rising.Summarize());
        Assert.Equal(rising.Summarize(), falling.Summarize());
    }
}
