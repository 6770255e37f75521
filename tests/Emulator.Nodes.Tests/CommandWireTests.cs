using System.Collections.Immutable;
using System.Text;
using System.Text.Json;
using Emulator.Nodes.Api;
using Emulator.Nodes.External;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Serialization;
using Emulator.Nodes.Testing;

namespace Emulator.Nodes.Tests;

public sealed class CommandWireTests
{
    private const int Cases = 20_000;

    private static readonly string Description = """
        {"wire":1,"name":"all","description":"Text.","has_backbone":true,"files":["a.py"],
        "settings":[{"name":"wait","type":"duration","default":5,"min":0,"max":9},
        {"name":"modes","type":{"list":"string"},"default":["a"],"choices":["a","b"]}],
        "frames":[{"name":"wide","fields":[{"name":"a","type":"uint"},{"name":"b","type":"int128"},
        {"name":"c","type":{"optional":"broadcast"}},{"name":"d","type":{"list":{"record":[
        {"name":"e","type":"float"},{"name":"f","type":{"optional":"string"}},{"name":"g","type":"byte"}]}}}]}]}
        """.ReplaceLineEndings("");

    private const string WideJson =
        """["wide",18446744073709551615,-36893488147419103232,1,[[0.5,"x",7],["-inf",null,0]]]""";

    private static readonly string Reply = $$"""
        {"round":1,"actions":[["transmit",0,{{WideJson}}],["send",0,["wide",1,2,null,[]],1,null],["deliver",0,1],
        ["set_timer",0,3,1000],["cancel_timer",0,3],["switch_radio",0,true],["store",0,"k",4],["count",0,"c",2],
        ["declare_election",0,1],["declare_role",0,1,true,null],["declare_settled",0,1],["declare_repair",0,false],
        ["record",0,"e","m"],["warn",0,"w"]],"ask":["cost_to_transmit",0,true,40]}
        """.ReplaceLineEndings("");

    private static readonly string[] Splices =
    [
        .. """null true [] {} "" -1 1.5 1e999 99999999999999999999 "\ud800" "\u0000" "wire" [[[[ ] , : " \ é""".Split(
            ' '
        ),
    ];

    [Fact]
    public void A_commands_frame_has_the_size_and_hash_of_the_same_record_and_survives_both_encodings()
    {
        var tokens = new HeldTokens();
        tokens.Add(new Broadcast(1));
        CommandFrame frame = FrameJson.Parse(JsonElement.Parse(WideJson), Parse(Description), tokens);
        var record = new Wide(
            ulong.MaxValue,
            -(Int128.One << 65),
            new Broadcast(1),
            [new(0.5, "x", 7), new(double.NegativeInfinity, null, 0)]
        );
        var meter = new FrameMeter(payloadBytes: 32, bytes => bytes);
        var writer = new WireWriter();
        frame.Kind.Codec.Write(writer, frame);

        Assert.Equal(meter.Measure(record), meter.Measure(frame));
        Assert.Equal(WideJson, FrameJson.Of((CommandFrame)frame.Kind.Codec.Read(writer.ToReader())));
    }

    [Theory]
    [InlineData("\"has_backbone\"", "\"has_backbon\"", "the description has the key `has_backbon`")]
    [InlineData("\"all\"", "\"a b\"", "name must be 1 to 100 letters, digits, - and _, not `\"a b\"`")]
    [InlineData("\"wait\"", "\"folder\"", "a setting cannot be named \"folder\"")]
    [InlineData("\"modes\"", "\"wait\"", "more than one setting is named \"wait\"")]
    [InlineData("\"uint\"", "\"short\"", "a field's type must be bool, byte, int")]
    [InlineData("\"default\":5", "\"default\":\"5ms\"", "wait must be a whole number")]
    public void A_bad_description_says_what_is_wrong(string good, string bad, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<WireException>(() => Parse(Description.Replace(good, bad, StringComparison.Ordinal))).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("[\"deliver\",0,1]", "[\"deliver\",1,1]", "`[\"deliver\",1,1]` is for a sensor that has no event")]
    [InlineData("[\"deliver\",0,1]", "[\"deliver\",0,2]", "this sensor has not been given broadcast 2")]
    [InlineData("[\"deliver\",0,1]", "[\"delivr\",0,1]", "there is no such action. It was `[\"delivr\",0,1]`")]
    [InlineData("3,1000]", "3]", "it must be [name, sensor, timer, delay]")]
    [InlineData("1,2,null,[]]", "1,2]", "wide must be [kind, a, b, c, d]")]
    [InlineData("\"x\",7]", "\"x\",256]", "g must be a whole number from 0 to 255, not `256`")]
    [InlineData("[]],1,null]", "[]],0,null]", "A sensor cannot send a frame to itself")]
    public void A_bad_reply_says_what_is_wrong(string good, string bad, string message) =>
        Assert.Contains(
            message,
            RefusalOfReply(Encoding.UTF8.GetBytes(Reply.Replace(good, bad, StringComparison.Ordinal))),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_readings_token_keeps_its_hops_and_fits_no_other_reading()
    {
        var sent = new Reading(70, new SensorId(4), 9)
        {
            Made = new SimTime(123),
            Hops = 3,
            LastSender = new SensorId(8),
        };
        string token = (string)ReadingJson.Items(sent)[2];

        Reading read = ReadingJson.Parse(JsonElement.Parse($"[4,9,\"{token}\"]"));

        Assert.Equal(
            (sent, 70, sent.Made, 3, sent.LastSender),
            (read, read.Number, read.Made, read.Hops, read.LastSender)
        );
        string[] forged = [$"[4,10,\"{token}\"]", $"[4,9,\"1{token}\"]", "[4,9,\"\"]", "[4,9]", "[4,9,5]"];
        Assert.All(forged, text => Assert.Throws<FormatException>(() => ReadingJson.Parse(JsonElement.Parse(text))));
    }

    [Fact]
    public void Every_truncated_line_is_refused_and_quoted()
    {
        Assert.Null(RefusalOfDescription(Encoding.UTF8.GetBytes(Description)));
        Assert.Null(RefusalOfReply(Encoding.UTF8.GetBytes(Reply)));
        Assert.All(Prefixes(Description), line => AssertClear(RefusalOfDescription(line)));
        Assert.All(Prefixes(Reply), line => AssertClear(RefusalOfReply(line)));
    }

    [Fact]
    public void A_randomly_damaged_line_is_accepted_or_refused_with_a_short_message()
    {
        var random = new Random(19);
        string?[] refusals =
        [
            .. Enumerable.Range(0, Cases).Select(_ => RefusalOfDescription(Damage(Description, random))),
            .. Enumerable.Range(0, Cases).Select(_ => RefusalOfReply(Damage(Reply, random))),
        ];

        Assert.All(refusals.OfType<string>(), AssertClear);
        Assert.InRange(refusals.Count(refusal => refusal is null), 100, Cases);
        Assert.True(
            refusals.Count(refusal => refusal?.Contains("bad action", StringComparison.Ordinal) == true) > 1000
        );
    }

    private static void AssertClear(string? refusal) =>
        Assert.Matches(@"(?s)^wrote a bad (line|action|question): .{5,500}\. (The line|It) was `.{0,203}`$", refusal);

    private static CommandDescription Parse(string line) => CommandDescription.Parse(Encoding.UTF8.GetBytes(line));

    private static IEnumerable<byte[]> Prefixes(string line) =>
        Enumerable.Range(0, line.Length).Select(length => Encoding.UTF8.GetBytes(line[..length]));

    /// <summary>Replaces one value or key, or a few bytes, or the whole line.</summary>
    private static byte[] Damage(string line, Random random)
    {
        int at = random.Next(line.Length);
        byte[] noise = new byte[random.Next(4)];
        random.NextBytes(noise);
        int start = line.LastIndexOfAny([',', ':', '[', '{'], at) + 1;
        int end = line.IndexOfAny([',', ':', ']', '}'], start);
        return random.Next(10) switch
        {
            0 => [.. Enumerable.Range(0, at).Select(_ => (byte)random.Next(256))],
            < 4 => [.. Encoding.UTF8.GetBytes(line[..at]), .. noise, .. Encoding.UTF8.GetBytes(line[(at + 1)..])],
            _ => Encoding.UTF8.GetBytes(line[..start] + Splices[random.Next(Splices.Length)] + line[end..]),
        };
    }

    private static string? RefusalOfDescription(byte[] line) =>
        Record.Exception(() => CommandDescription.Parse(line)) is { } refusal
            ? Assert.IsType<WireException>(refusal).Message
            : null;

    /// <summary>Gives the line as the reply to a round in which sensor 0 originates broadcast 1.</summary>
    private static string? RefusalOfReply(byte[] line)
    {
        var lender = new SensorLender();
        new TestNetwork(lender, []).RunFor(SimTime.Zero);
        using var session = new CommandSession(seed: 1, new CommandSettings(new OneLineCommand(line)));
        var protocol = (CommandProtocol)session.CreateProtocol(lender.Sensor!, slot: 0, costIndex: 0);
        protocol.OnOriginate(new Broadcast(1));
        session.SendRound();
        try
        {
            if (session.ReadReply() is { } asker)
                session.Answer(asker);
            protocol.FinishHandler();
            return null;
        }
        catch (Exception refusal) when (refusal is WireException or ProtocolFailure)
        {
            return refusal.Message;
        }
    }

    private readonly record struct Item(double E, string? F, byte G);

    private sealed record Wide(ulong A, Int128 B, Broadcast? C, ImmutableArray<Item> D) : Frame;

    private sealed record SensorLender : ProtocolSettings
    {
        public Sensor? Sensor { get; private set; }

        public override Protocol CreateProtocol(Sensor sensor) =>
            new Protocols.Dissemination.Flooding(Sensor = sensor, SimTime.Zero);
    }

    private sealed class OneLineCommand(byte[] line) : ProtocolCommand
    {
        private static readonly CommandDescription Parsed = Parse(CommandWireTests.Description);

        public override CommandDescription Description => Parsed;

        public override ImmutableArray<string> Words => [];

        public override string Build => "";

        public override CommandChannel Start() => new OneLineChannel(line);
    }

    private sealed class OneLineChannel(byte[] line) : CommandChannel
    {
        public override int MaxEventsPerRound => 1;

        public override bool HasTimedOut => false;

        public override int LastSensor => -1;

        public override string ErrorOutput => "";

        public override TimeSpan CpuTime => TimeSpan.Zero;

        public override void ExpectReply(bool isExpected) { }

        public override void Write(ReadOnlySpan<byte> lines) { }

        public override ReadOnlySpan<byte> ReadLine() => line;

        public override void Dispose() { }
    }
}
