using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Emulator.Host.Tests;

public class TraceCommandTests : Workspace
{
    /// <summary>Broadcasts of three fragments, under a protocol that sends unicasts.</summary>
    private const string Scenario = """
        topology: {nodes: 25, width: 70, height: 70, range: 25}
        radio: {model: sinr}
        protocol: {assembly: Misbehaving.dll, bug: echo}
        traffic: {broadcasts: 4, payload_bytes: 250}
        energy: {initial: 1000000}
        faults: [{at: 15s, mute: {fraction: 0.2}}, {at: 25s, crash: {fraction: 0.2}}]
        """;

    public TraceCommandTests()
    {
        Write("s.yaml", Scenario);
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Misbehaving.dll"), PathOf("Misbehaving.dll"));
    }

    [Fact]
    public async Task The_files_add_up_to_the_result_and_a_replay_narrows_them_alike()
    {
        JsonNode frames = (await Json("run s.yaml --trace --out run"))["frames"]!;

        var sent = Rows("run/transmissions.csv").ToLookup(row => row[7]);
        var copies = Rows("run/receptions.csv").ToLookup(row => row[3]);
        Assert.All((string[])["sent", "dropped"], outcome => Assert.Equal(Total(outcome), sent[outcome].Count()));
        Assert.All((string[])["heard", "lost", "collided"], name => Assert.Equal(Total(name), copies[name].Count()));
        Assert.Equal((2, 4), (sent.Count, copies.Count));
        Assert.Distinct(sent.SelectMany(rows => rows).Select(row => row[0]));
        Assert.Subset(sent["sent"].Select(row => row[0]).ToHashSet(), copies["lost"].Select(row => row[0]).ToHashSet());
        Assert.Equal(Total("heard"), Rows("run/frames.csv").Length);
        Assert.Equal(
            Rows("run/broadcasts.csv").Sum(row => int.Parse(row[3], null) - 1),
            Rows("run/deliveries.csv").Length
        );

        await Json("run s.yaml --trace --pcap-at 7 --trace-from 20s --trace-until 30s --out part");
        await Json("replay part --threads 2 --out again");
        Assert.Equal(Rows("run/deliveries.csv").Where(row => row[0] == "2"), Rows("part/deliveries.csv"));
        AssertSameResults("part", "again");
        Assert.Contains("give a time after 20s", (await Wsnemu("run --trace-from 20s --trace-until 5s")).Error);

        int Total(string field) => (int)frames["data"]![field]! + (int)frames["control"]![field]!;
    }

    [ProgramFact("tshark")]
    public async Task Tshark_reads_every_fragment_and_ack_with_a_good_fcs_and_the_right_addresses()
    {
        await Json("run s.yaml --trace --pcap --out run");

        string[][] packets = await Tshark(
            "wpan.fcs_ok wpan.frame_type wpan.src16 wpan.dst16 wpan-tap.data_length frame.time_delta _ws.malformed"
        );

        string[] expected =
        [
            .. from row in Rows("run/transmissions.csv")
            where row[7] == "sent"
            from length in Enumerable.Range(0, int.Parse(row[5], null)).Chunk(127).Select(part => part.Length)
            select row[4] == "mac-ack" ? "0x0002   5" : $"0x0001 {Address(row[2])} {Address(row[3])} {length}",
        ];
        Assert.Contains("0x0002   5", expected);
        Assert.Contains(expected, packet => packet.EndsWith(" 127", StringComparison.Ordinal));
        Assert.Equal(expected.Order(), packets.Select(packet => string.Join(' ', packet[1..5])).Order());
        Assert.All(packets, packet => Assert.Matches(@"^(1|True) [^-]+ $", $"{packet[0]} {packet[5]} {packet[6]}"));
    }

    [ProgramFact("tshark")]
    public async Task Tshark_reads_the_strength_of_each_copy_that_one_sensor_heard()
    {
        await Json("run s.yaml --set traffic.payload_bytes=32 --trace --out whole");
        await Json("run s.yaml --set traffic.payload_bytes=32 --pcap-at 7 --out run");

        string[][] packets = await Tshark("wpan.fcs_ok wpan-tap.rss");

        double[] heard =
        [
            .. from row in Rows("whole/receptions.csv")
            where row is [_, _, "7", "heard", _]
            select double.Parse(row[4], null),
        ];
        Assert.True(heard.Distinct().Count() > 1);
        Assert.Equal(heard, packets.Select(packet => Math.Round(double.Parse(packet[1], null), 2)));
        Assert.All(packets, packet => Assert.Matches("^(1|True)$", packet[0]));
    }

    private static string Address(string id) => id.Length == 0 ? "0xffff" : $"0x{int.Parse(id, null):x4}";

    private async Task<string[][]> Tshark(string fields)
    {
        string[] arguments =
        [
            "-r",
            PathOf("run/air.pcap"),
            "-Tfields",
            .. fields.Split(' ').Select(field => $"-e{field}"),
        ];
        using var tshark = new RunningCommand(new ProcessStartInfo("tshark", arguments));
        Finished end = await tshark.Finish();
        Assert.True(end.Code == 0, end.Error);
        return [.. end.Output.Split('\n')[..^1].Select(line => line.TrimEnd('\r').Split('\t'))];
    }
}
