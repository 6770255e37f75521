using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;
using static Emulator.Coordinator.Tests.RadioTests;

namespace Emulator.Coordinator.Tests.Radio;

public class AcknowledgedFrameTests
{
    private static readonly SensorId Second = new(1);

    public static TheoryData<Mac> Macs => [.. Enum.GetValues<Mac>()];

    public static TheoryData<Mac, double> MacsAndRatios
    {
        get
        {
            var cases = new TheoryData<Mac, double>();
            foreach (Mac mac in Enum.GetValues<Mac>())
            {
                cases.Add(mac, 0.3);
                cases.Add(mac, 0.7);
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(MacsAndRatios))]
    public async Task Four_tries_give_the_expected_share_of_acks_and_no_frame_is_handed_up_twice(Mac mac, double p)
    {
        const int Frames = 3000;
        var results = new List<SendResult>();
        var heard = new List<Frame>();
        var script = new Script
        {
            Originate = (sensor, broadcast) => sensor.Send(new Ping(broadcast.Number), Second),
            SendCompleted = (_, result) => results.Add(result),
            Frame = (_, _, frame) => heard.Add(frame),
        };

        await RadioLab.RunOnLinks(RadioLab.Scenario(script, new() { Mac = mac }, Frames), (0, 1, p));

        Frame[] acknowledged = [.. results.Where(result => !result.IsGivenUp).Select(result => result.Frame)];
        Assert.Equal(Frames, results.Count);
        AssertShare(1 - Math.Pow(1 - (p * p), 4), acknowledged.Length, Frames);
        AssertShare(1 - Math.Pow(1 - p, 4), heard.Count, Frames);
        Assert.Equal(heard, heard.Distinct());
        Assert.Empty(acknowledged.Except(heard));
        Assert.All(results.Where(result => result.IsGivenUp), result =>
            Assert.Equal((SendOutcome.NoAck, 4), (result.Outcome, result.Transmissions))
        );
    }

    [Theory]
    [InlineData(Mac.Ideal)]
    [InlineData(Mac.Csma)]
    public async Task Other_neighbours_overhear_an_addressed_frame_and_do_not_acknowledge_it(Mac mac)
    {
        var script = new Script
        {
            Originate = (sensor, _) => sensor.Send(new Ping(0), Second),
            Frame = (sensor, _, _) => sensor.Count($"heard_by_{sensor.Id.Index}"),
            Overhear = (sensor, _, to, _) => sensor.Count($"overheard_by_{sensor.Id.Index}_for_{to.Index}"),
        };

        Recording run = await RadioLab.RunOnLinks(
            RadioLab.Scenario(script, new() { Mac = mac }, 1),
            (0, 1, 1),
            (0, 2, 1)
        );

        Assert.Equal(["heard_by_1", "overheard_by_2_for_1"], run.Result.Counters.Keys.Order());
        Assert.Equal([1, 1, 0], run.Sensors.Select(sensor => sensor.ControlSent));
    }

    [Theory]
    [MemberData(nameof(Macs))]
    public async Task Every_frame_of_a_burst_gets_exactly_one_outcome(Mac mac)
    {
        const int Burst = 300;
        var ids = new List<SendId>();
        var results = new List<SendResult>();
        var script = new Script
        {
            Originate = (sensor, broadcast) =>
            {
                for (int i = 0; i < Burst && broadcast.Number == 1; i++)
                    ids.Add(sensor.Send(new Ping(i), i % 2 == 0 ? Second : null));
            },
            SendCompleted = (_, result) => results.Add(result),
        };

        Recording run = await RadioLab.RunOnLinks(RadioLab.Scenario(script, new() { Mac = mac }, 10), (0, 1, 1));

        Assert.Equal(ids, results.Select(result => result.Id).OrderBy(id => id.Number));
        Assert.Equal(
            run.Result.Frames.Control.Dropped,
            results.Count(result => result.Outcome == SendOutcome.QueueFull)
        );
        Assert.Equal(mac != Mac.Ideal, results.Exists(result => result.Outcome == SendOutcome.QueueFull));
        Assert.All(results.Where(result => result.Outcome != SendOutcome.QueueFull), result =>
            Assert.Equal(result.Destination is null ? SendOutcome.Sent : SendOutcome.Acknowledged, result.Outcome)
        );
    }

    [Theory]
    [InlineData(Mac.Csma)]
    [InlineData(Mac.Lpl)]
    public async Task A_queued_frame_can_be_withdrawn_and_one_that_has_gone_cannot(Mac mac)
    {
        var withdrawals = new List<bool>();
        var heard = new List<Frame>();
        var script = new Script
        {
            Originate = (sensor, _) =>
            {
                SendId[] sends = [.. Enumerable.Range(0, 3).Select(i => sensor.Send(new Ping(i)))];
                withdrawals.AddRange([sensor.Withdraw(sends[0]), sensor.Withdraw(sends[2]), sensor.Withdraw(sends[2])]);
            },
            SendCompleted = (sensor, result) => withdrawals.Add(sensor.Withdraw(result.Id)),
            Frame = (_, _, frame) => heard.Add(frame),
        };

        await RadioLab.RunOnLinks(RadioLab.Scenario(script, new() { Mac = mac }, 1), (0, 1, 1));

        Assert.Equal([true, true, false, false], withdrawals);
        Assert.Equal([new Ping(1)], heard);
    }

    [Fact]
    public async Task Storage_and_the_boot_count_survive_a_crash_and_a_sensor_knows_its_position()
    {
        var boots = new List<(int, long?, Location?)>();
        var script = new Script
        {
            Boot = sensor =>
            {
                if (sensor.Id != Second)
                    return;
                boots.Add((sensor.BootCount, sensor.Storage["booted_at"], sensor.Position));
                sensor.Storage["booted_at"] = sensor.Now.Microseconds;
            },
        };
        Scenario scenario = RadioLab.Scenario(script, RadioLab.Sinr, 3) with
        {
            Faults =
            [
                new()
                {
                    At = SimTime.FromSeconds(5),
                    Crash = new() { Ids = ["2"] },
                    For = SimTime.FromSeconds(2),
                },
            ],
        };

        await RadioLab.Run(scenario, new(0, 0), new(3, 4));

        Assert.Equal([(1, null, new Location(3, 4, 0)), (2, 0, new Location(3, 4, 0))], boots);
    }
}
