using System.Collections.Immutable;
using Akka.Actor;
using Akka.TestKit.Xunit2;
using Emulator.Nodes.Actors;
using Emulator.Nodes.Api;
using Emulator.Nodes.Collections;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Power;
using Emulator.Nodes.Protocols.Dissemination;
using Emulator.Nodes.Radio;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Nodes.Tests;

public class RegionActorTests() : TestKit(RuntimeConfig.Load().WithFallback("akka.test.single-expect-default = 60s"))
{
    private static readonly SimTime Hop = SimTime.FromMilliseconds(1);
    private static readonly SimTime Second = SimTime.FromSeconds(1);

    // Three sensors in a line, the source first.
    private static readonly RegionLinks Line = new([], Rows([1], [0, 2], [1]), [], [], [], []);

    [Fact]
    public void A_transmission_reaches_those_in_range_and_nobody_else()
    {
        HorizonReport report = RunLine(
            new Script { Boot = sensor => When(sensor, 0, () => sensor.Transmit(new Ping(1))) }
        );

        TracedReception copy = Assert.Single(report.Trace!.Value.Receptions);
        Assert.Equal((Hop, 0, 1, "ping"), (copy.Order.Time, copy.Order.Sender.Index, copy.Receiver.Index, copy.Kind));
    }

    [Fact]
    public void Events_come_by_time_then_frames_before_timers_then_sender_then_counter()
    {
        HorizonReport report = RunLine(
            new Script
            {
                Boot = sensor =>
                {
                    if (sensor.Id.Index == 1)
                    {
                        sensor.SetTimer(9, Hop);
                        sensor.SetTimer(3, Hop);
                        sensor.SetTimer(5, Hop - new SimTime(1));
                        return;
                    }

                    sensor.Transmit(new Ping(2));
                    sensor.Transmit(new Ping(1));
                },
                Frame = (sensor, sender, frame) => sensor.Record("heard", $"{sender.Index}.{((Ping)frame).Number}"),
                Timer = (sensor, timer) => sensor.Record("timer", $"t{timer}"),
            }
        );

        Assert.Equal(["t5", "0.2", "0.1", "2.2", "2.1", "t9", "t3"], report.Events.Select(note => note.Text));
    }

    [Fact]
    public void A_timer_can_be_moved_cancelled_or_set_inside_its_own_window()
    {
        HorizonReport report = RunLine(
            new Script
            {
                Boot = sensor => When(sensor, 2, () =>
                    {
                        sensor.SetTimer(1, new SimTime(10));
                        sensor.SetTimer(1, new SimTime(5000));
                        sensor.SetTimer(2, new SimTime(20));
                        sensor.CancelTimer(2);
                        sensor.SetTimer(4, Second);
                    }),
                Timer = (sensor, timer) =>
                {
                    sensor.Record("timer", $"{timer}");
                    if (timer == 1)
                        sensor.SetTimer(3, new SimTime(7));
                },
            }
        );

        Assert.Equal([("1", 5000L), ("3", 5007L)], report.Events.Select(note => (note.Text, note.Time.Microseconds)));
    }

    [Fact]
    public void Timers_that_stop_time_are_a_failure_of_that_sensor()
    {
        var script = new Script
        {
            Boot = sensor => When(sensor, 2, () => sensor.SetTimer(0, Hop * 3)),
            Timer = (sensor, _) => sensor.SetTimer(0, SimTime.Zero),
        };
        IActorRef region = Start(Plan(script, Line, 3, battery: 100));

        region.Tell(new Advance(SimTime.Zero, Second, null, default, []));
        Assert.Equal(new RegionPaused(0, Hop * 4, Hop * 3), ExpectMsg<RegionPaused>());
        region.Tell(new StopAt(Hop * 4));

        HorizonReport report = ExpectMsg<HorizonReport>();
        SensorEvent failure = Assert.Single(report.Events);
        Assert.Equal((SensorEventKind.ProtocolThrew, 2, Hop * 3), (failure.Kind, failure.Sensor.Index, failure.Time));
        Assert.Equal(Hop * 4, report.Reached);
    }

    [Theory]
    [InlineData(false, 5, 5)]
    [InlineData(true, 6, 5)]
    public void A_relay_pays_for_one_copy_or_for_all(bool chargesAll, long middlePays, long lastPays)
    {
        IActorRef region = Start(Plan(new FloodingSettings(), Line, 3, battery: 100, chargesAll));

        region.Tell(new Advance(SimTime.Zero, Second, new Broadcast(1), default, []));
        Assert.Equal(middlePays + lastPays, ExpectMsg<HorizonReport>().Data.Spent);
        region.Tell(new CollectFinalState());

        Assert.Equal(
            [100, 100 - middlePays, 100 - lastPays],
            ExpectMsg<FinalStateReport>().Sensors.Select(sensor => sensor.Battery.Quanta)
        );
    }

    [Theory]
    [InlineData(5, 2, 0)] // Both forward with their last energy, and die.
    [InlineData(4, 1, 1)] // The first cannot pay for forwarding.
    [InlineData(1, 1, 1)] // The first spends its last unit receiving, and still got the broadcast.
    [InlineData(0, 0, 0)]
    public void A_sensor_does_what_it_can_pay_for(long battery, int deliveries, int dropped)
    {
        IActorRef region = Start(Plan(new FloodingSettings(), Line, 3, battery));

        region.Tell(new Advance(SimTime.Zero, Second, new Broadcast(1), default, []));

        HorizonReport report = ExpectMsg<HorizonReport>();
        Assert.Equal((deliveries, dropped), (report.Broadcasts.Single().Deliveries, report.Data.Dropped));
    }

    [Fact]
    public void A_region_waits_for_replies_to_its_frames_and_jumps_over_idle_time()
    {
        var peer = CreateTestProbe();
        var links = new RegionLinks(
            [new SensorId(1)],
            Rows([], [0]),
            [Crossing.ToHigher, Crossing.FromHigher],
            [],
            [],
            []
        );
        IActorRef region = Start(Plan(new FloodingSettings(), links, 1, battery: 0) with { Regions = 2 }, peer);

        region.Tell(new Advance(SimTime.Zero, Second, new Broadcast(1), default, []));
        WindowBatch first = peer.ExpectMsg<WindowBatch>();
        Assert.Equal(Hop, Assert.Single(first.Transmissions).Arrival);

        // The peer first promises silence before it has seen that frame, and then answers it much later.
        Transmission answer = first.Transmissions[0] with { Sender = new SensorId(1), Arrival = Hop * 500 };
        Reply(sequence: 0, acknowledged: 0, []);
        Reply(sequence: 1, acknowledged: 1, [answer]);

        HorizonReport report = ExpectMsg<HorizonReport>();
        Assert.Equal((Second, 1), (report.Reached, report.Data.Heard));
        region.Tell(new CollectFinalState());
        Assert.InRange(ExpectMsg<FinalStateReport>().Batches, 2, 4);

        void Reply(long sequence, long acknowledged, ImmutableArray<Transmission> frames) =>
            region.Tell(
                new BatchFor(0, new WindowBatch(1, sequence, 1, acknowledged, SimTime.Never, SimTime.Never, frames))
            );
    }

    [Fact]
    public void A_halt_stops_a_region_short_of_its_horizon()
    {
        IActorRef region = Start(
            Plan(
                new Script { Boot = sensor => sensor.SetTimer(0, Hop), Timer = (sensor, _) => sensor.SetTimer(0, Hop) },
                Line,
                3,
                battery: 9
            )
        );
        SimTime horizon = SimTime.FromSeconds(1_000_000_000);

        region.Tell(new Advance(SimTime.Zero, horizon, null, default, []));
        region.Tell(new Halt());
        SimTime stop = ExpectMsg<RegionPaused>().Clock + Second;
        region.Tell(new StopAt(stop));

        Assert.Equal(stop, ExpectMsg<HorizonReport>().Reached);
    }

    private static void When(Sensor sensor, int index, Action action)
    {
        if (sensor.Id.Index == index)
            action();
    }

    private static CsrRows Rows(params int[][] rows) =>
        new(
            [.. Enumerable.Range(0, rows.Length + 1).Select(row => rows.Take(row).Sum(items => items.Length))],
            [.. rows.SelectMany(items => items)]
        );

    private static RegionPlan Plan(
        ProtocolSettings protocol,
        RegionLinks links,
        int sensors,
        long battery,
        bool chargesAll = false
    ) =>
        new(
            0,
            1,
            new RunConfig(
                1,
                protocol,
                new SensorId(0),
                new RadioConfig(Mac.Ideal, Hop, SimTime.Zero, IsPerfect: true, Fragments: false),
                Second,
                Second,
                32,
                TraceFilter.Everything
            ),
            [
                .. Enumerable
                    .Range(0, sensors)
                    .Select(index => new SensorPlan(new SensorId(index), new Energy(battery), 1, index == 0 ? 0 : 1)),
            ],
            [
                EnergyCosts.Mains,
                new EnergyCosts(
                    new RadioCost(new Energy(4), default),
                    new RadioCost(new Energy(1), default),
                    chargesAll
                ),
            ],
            links
        );

    private IActorRef Start(RegionPlan plan, IActorRef? peer = null)
    {
        IActorRef host = Sys.ActorOf(
            RegionHostActor.Props(
                ImmutableArray.Create(plan),
                TestActor,
                new(batch => peer!.Tell(batch.Batch), MaySpin: false)
            )
        );
        ExpectMsg<RegionReady>();
        return host;
    }

    private HorizonReport RunLine(Script script)
    {
        Start(Plan(script, Line, 3, battery: 100)).Tell(new Advance(SimTime.Zero, Second, null, default, []));
        return ExpectMsg<HorizonReport>();
    }
}
