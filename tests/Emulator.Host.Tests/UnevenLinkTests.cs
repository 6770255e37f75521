using System.Text.Json.Nodes;

namespace Emulator.Host.Tests;

/// <summary>
/// Small networks in which one link goes one way or is faint, and the backbone must work all the same.
/// </summary>
public class UnevenLinkTests : Workspace
{
    // Sensor b hears the source, which cannot hear b. By RFC 3626, section 3.4.1, that copy is not recorded as seen.
    [Fact]
    public async Task Mpr_forwards_a_broadcast_that_it_first_heard_over_a_one_way_link()
    {
        Write("line.csv", "id,x,y,range\ns,0,0,21\na,10,0,11\nb,20,0,11\nc,30,0,11\n");

        JsonNode result = await Json("run --topology line.csv --protocol mpr --set traffic.broadcasts=20");

        Assert.Equal(20, (int)result["broadcasts"]!["complete"]!);
    }

    // The source's only link goes to sensor 10, and delivers 16% of its frames. Sensor 9 hears only 10.
    [Fact]
    public async Task The_neighbour_of_a_source_with_one_faint_link_comes_to_relay()
    {
        Write("faint.csv", "id,x,y\n5,61.147487,73.416181\n9,8.383966,13.135518\n10,24.906159,24.144096\n");
        Write(
            "faint.yaml",
            """
            seed: 15
            topology: {file: faint.csv, range: 35}
            radio: {model: log-normal, mac: aloha}
            energy: {initial: 100000}
            protocol: {name: wan}
            traffic: {broadcasts: 200}
            """
        );

        JsonNode result = await Json("run faint.yaml --out run");

        Assert.Empty(result["violations"]!.AsArray());
        Assert.Equal(1, (int)result["judged"]!["backbones"]!);
        Assert.InRange((int)result["broadcasts"]!["complete"]!, 50, 200);
    }
}
