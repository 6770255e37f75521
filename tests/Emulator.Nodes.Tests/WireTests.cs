using System.Collections.Immutable;
using CsCheck;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Serialization;

namespace Emulator.Nodes.Tests;

public class WireTests
{
    private enum Mood : byte
    {
        Calm,
        Loud = 200,
    }

    [Fact]
    public void A_frame_reads_back_as_it_was_written()
    {
        var frames = Gen.Select(
                Gen.Long,
                Gen.ULong,
                Gen.Double,
                Gen.String[Gen.Char['\0', '\uD7FF'], 0, 9],
                Gen.Int.Nullable(),
                Gen.Enum<Mood>(),
                Gen.Int[0, 500]
            )
            .Select(
                (a, b, c, text, id, mood, number) =>
                    new Everything(
                        a,
                        b,
                        ((Int128)a << 64) + b,
                        c,
                        text,
                        id is { } i ? new SensorId(i) : null,
                        mood,
                        number == 0 ? null : new Broadcast(number)
                    )
            );
        Assert.All(frames.Cases(500), frame => Assert.Equal(frame, RoundTrip(frame)));
        Assert.Equal<SensorId>(
            [new(3), new(70_000)],
            ((Neighbours)RoundTrip(new Neighbours([new(3), new(70_000)]))).Ids
        );
    }

    [Fact]
    public void A_neighbour_list_costs_what_it_weighs()
    {
        var meter = new FrameMeter(payloadBytes: 32, bytes => bytes);
        Assert.Equal(12 + 1, meter.Measure(new Neighbours([])).Bytes);
        Assert.Equal(12 + 1 + 1 + 2 + 3, meter.Measure(new Neighbours([new(63), new(64), new(10_000)])).Bytes);
    }

    [Fact]
    public void A_frame_with_a_broadcast_is_data_and_pays_for_the_payload()
    {
        var meter = new FrameMeter(payloadBytes: 32, bytes => bytes);
        var data = meter.Measure(new Pair(new Broadcast(7), null));
        var control = meter.Measure(new Pair(null, null));
        Assert.Equal((12 + 1 + 32, 7), (data.Bytes, data.Broadcast));
        Assert.Equal((12 + 2, 0), (control.Bytes, control.Broadcast));
        Assert.NotEqual(data.Hash, control.Hash);
    }

    [Fact]
    public void No_frame_can_carry_anything_for_free()
    {
        Frame[] cheats =
        [
            new Pair(new Broadcast(1), new Broadcast(2)),
            new Smuggler(1) { Extra = 2 },
            new Mutable([1]),
            new Chain(1, null),
        ];
        Assert.All(cheats, frame =>
            Assert.Throws<NotSupportedException>(() => new FrameMeter(0, bytes => bytes).Measure(frame))
        );
    }

    [Fact]
    public void A_false_length_is_refused_before_anything_is_allocated() =>
        Assert.Throws<InvalidDataException>(() =>
            FrameKind.OfRecord(typeof(Neighbours)).Codec.Read(new WireReader([0xFF, 0xFF, 0xFF, 0xFF, 0x07]))
        );

    private static Frame RoundTrip(Frame frame)
    {
        var codec = FrameKind.Of(frame).Codec;
        var writer = new WireWriter();
        codec.Write(writer, frame);
        return codec.Read(new WireReader(writer.Written.ToArray()));
    }

    private sealed record Everything(
        long A,
        ulong B,
        Int128 C,
        double D,
        string Text,
        SensorId? Id,
        Mood Mood,
        Broadcast? Broadcast
    ) : Frame;

    private sealed record Neighbours(ImmutableArray<SensorId> Ids) : Frame;

    private sealed record Pair(Broadcast? First, Broadcast? Second) : Frame;

    private sealed record Mutable(int[] Items) : Frame;

    private sealed record Chain(int Link, Chain? Next) : Frame;

    private sealed record Smuggler(int Declared) : Frame
    {
        public int Extra { get; init; }
    }
}
