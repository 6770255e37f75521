using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Common;
using static Emulator.Coordinator.Tests.RadioTests;

namespace Emulator.Coordinator.Tests.Radio;

/// <summary>Reception by signal to interference and noise. The shares are those of the closed formula.</summary>
public class SinrTests
{
    private const int Frames = 4000;

    private static readonly RadioSettings Aloha = RadioLab.Sinr with { Mac = Mac.Aloha };

    [Theory]
    [InlineData(0, 1.615e-4)]
    [InlineData(-1, 1.149e-3)]
    [InlineData(-3.01, 1.658e-2)]
    public void The_bit_error_rate_is_that_of_the_standard(double sinrDb, double expected) =>
        Assert.Equal(expected, OqpskErrors.BitErrorRate(sinrDb), expected / 1000);

    [Theory]
    [InlineData(100, 0.984)]
    [InlineData(116.45, 0.500)]
    [InlineData(125, 0.106)]
    public async Task A_frame_of_20_bytes_alone_arrives_as_its_distance_says(double metres, double expected)
    {
        // The third sensor keeps the receiver in the network when its own link is too weak to count.
        Recording run = await RadioLab.Run(Short(CountAtSensor1, Aloha), new(0, 0), new(metres, 0), new(60, 0));

        AssertShare(expected, run.Result.Counters["from_0"], Frames);
    }

    [Theory]
    [InlineData(1, 0.967)]
    [InlineData(2, 0.031)]
    public async Task A_frame_survives_one_equally_strong_interferer_but_not_two(int interferers, double expected)
    {
        Position[] around = [new(5, 0), new(0, 0), new(0, 5), new(0, -5)];

        Recording run = await RadioLab.Run(Short(Interfering(delayUs: 0), Aloha), around[..(2 + interferers)]);

        AssertShare(expected, run.Result.Counters["from_0"], Frames);
        Assert.DoesNotContain("from_2", run.Result.Counters.Keys);
    }

    [Fact]
    public async Task Only_the_bits_that_interferers_overlap_are_at_risk()
    {
        // The interferers begin halfway through the frame's 26 bytes on the air.
        Script script = Interfering(delayUs: 13 * 32);

        Recording run = await RadioLab.Run(Short(script, Aloha), new(5, 0), new(0, 0), new(0, 5), new(0, -5));

        AssertShare(Math.Sqrt(0.031), run.Result.Counters["from_0"], Frames);
    }

    [Theory]
    [InlineData(2, 40, Frames)]
    [InlineData(40, 2, 0)]
    public async Task A_receiver_keeps_to_the_first_frame_however_strong_the_second(
        double first,
        double second,
        int heard
    )
    {
        Recording run = await RadioLab.Run(
            Short(Interfering(delayUs: 100), Aloha),
            new(first, 0),
            new(0, 0),
            new(-second, 0)
        );

        Assert.Equal(heard, run.Result.Counters.GetValueOrDefault("from_0"));
        Assert.Equal(0, run.Result.Counters.GetValueOrDefault("from_2"));
    }

    [Theory]
    [InlineData(2, 40, "from_0")]
    [InlineData(40, 2, "from_2")]
    public async Task Of_two_frames_that_start_together_the_stronger_is_received(
        double first,
        double second,
        string heard
    )
    {
        Recording run = await RadioLab.Run(
            Short(Interfering(delayUs: 0), Aloha),
            new(first, 0),
            new(0, 0),
            new(-second, 0)
        );

        Assert.Equal(new KeyValuePair<string, long>(heard, Frames), Assert.Single(run.Result.Counters));
    }

    [Fact]
    public async Task A_signal_too_weak_to_be_heard_still_interferes()
    {
        // At 170 m a signal is 6.6 dB under the noise, and so lowers the SINR by 0.86 dB.
        Position[] line = [new(-100, 0), new(0, 0), new(170, 0), new(85, 0)];
        Script script = Interfering(delayUs: 0, lastInterferer: 2);

        Recording run = await RadioLab.Run(Short(script, Aloha), line);

        AssertShare(OqpskErrors.FrameSuccessRate(0.309 - 0.858, 208), run.Result.Counters["from_0"], Frames);
    }

    [Fact]
    public async Task A_protocol_reads_the_strength_of_a_frame_which_follows_the_power_that_it_was_sent_at()
    {
        var heard = new List<SignalStrength?>();
        var script = new Script
        {
            Boot = sensor => Assert.Null(sensor.Signal),
            Originate = (sensor, broadcast) => sensor.Send(new Data(broadcast), powerDbm: -7 * (broadcast.Number - 1)),
            Frame = (sensor, _, _) => heard.Add(sensor.Signal),
        };

        await RadioLab.Run(RadioLab.Scenario(script, RadioLab.Sinr, 2), new(0, 0), new(10, 0));

        Assert.Equal([-76.68, -83.68], heard.Select(signal => Math.Round(signal!.Value.RssiDbm, 2)));
        Assert.Equal([30.31, 23.31], heard.Select(signal => Math.Round(signal!.Value.SnrDb, 2)));
    }

    [Fact]
    public async Task A_model_without_signal_strength_gives_none()
    {
        var heard = new List<(SignalStrength?, double?)>();
        Script script = RadioLab.Beacon with
        {
            Frame = (sensor, _, _) => heard.Add((sensor.Signal, sensor.MaxPowerDbm)),
        };

        await RadioLab.RunOnLinks(RadioLab.Scenario(script, new(), 1), (0, 1, 1));

        Assert.Equal([(null, null)], heard);
    }

    [Theory]
    [InlineData(0, 17.4)]
    [InlineData(-10, 11.2)]
    [InlineData(-25, 8.5)]
    public async Task A_frame_costs_the_current_that_the_chip_draws_at_its_power(double powerDbm, double milliamps)
    {
        async Task<double> CostAt(double dbm)
        {
            Energy before = default;
            Energy cost = default;
            var script = new Script
            {
                Boot = sensor =>
                {
                    before = sensor.Battery;
                    if (!sensor.IsSource)
                        sensor.Send(new Ping(0), powerDbm: dbm);
                },
                SendCompleted = (sensor, _) => cost = before - sensor.Battery,
            };
            Scenario scenario = RadioLab.Scenario(script, Aloha, 1) with
            {
                Energy = new() { Model = EnergyModel.Cc2420, DutyCycle = 0 },
            };
            Recording run = await RadioLab.Run(scenario, new(0, 0), new(10, 0));
            Assert.Empty(run.Result.Violations);
            return cost.Quanta;
        }

        Assert.Equal(milliamps / 16.5, await CostAt(powerDbm) / await CostAt(-1), 0.005);
    }

    [Fact]
    public async Task Fading_has_the_stated_deviation_and_forgets_its_past_in_the_stated_time()
    {
        var rssi = new List<double>();
        Script script = RadioLab.Beacon with { Frame = (sensor, _, _) => rssi.Add(sensor.Signal!.Value.RssiDbm) };
        RadioSettings radio = Aloha with { FadingDb = 3, FadingTime = SimTime.FromSeconds(80) };

        await RadioLab.Run(RadioLab.Scenario(script, radio, 8000), new(0, 0), new(10, 0));

        double[] offsets = [.. rssi.Select(dbm => dbm + 76.68)];
        double Covariance(int lag) => offsets.Zip(offsets.Skip(lag), (a, b) => a * b).Average();
        Assert.Equal(0, offsets.Average(), 0.4);
        Assert.Equal(3, Math.Sqrt(Covariance(0)), 0.3);
        Assert.InRange(Covariance(1) / Covariance(0), 0.85, 1);
        Assert.InRange(Covariance(16) / Covariance(0), -0.12, 0.12);
    }

    private static Script CountAtSensor1 =>
        RadioLab.Beacon with
        {
            Frame = (sensor, sender, _) => sensor.Count($"from_{sender.Index}", sensor.Id.Index == 1 ? 1 : 0),
        };

    /// <summary>Sensors from 2 up send a frame of 20 bytes that long after each of the source's.</summary>
    private static Script Interfering(long delayUs, int lastInterferer = int.MaxValue) =>
        RadioLab.Beacon with
        {
            Boot = sensor =>
            {
                if (sensor.Id.Index >= 2 && sensor.Id.Index <= lastInterferer)
                    sensor.SetTimer(0, sensor.TrafficInterval + new SimTime(delayUs));
            },
            Timer = (sensor, _) =>
            {
                sensor.Transmit(new Padding("12345678"));
                if (sensor.Now < sensor.TrafficInterval * Frames)
                    sensor.SetTimer(0, sensor.TrafficInterval);
            },
            Frame = (sensor, sender, _) =>
            {
                if (sensor.Id.Index == 1)
                    sensor.Count($"from_{sender.Index}");
            },
        };

    /// <summary>The source's frames have 20 bytes.</summary>
    private static Scenario Short(Script script, RadioSettings radio)
    {
        Scenario scenario = RadioLab.Scenario(script, radio, Frames);
        return scenario with { Traffic = scenario.Traffic with { PayloadBytes = 8 } };
    }

    private sealed record Padding(string Text) : Frame;
}
