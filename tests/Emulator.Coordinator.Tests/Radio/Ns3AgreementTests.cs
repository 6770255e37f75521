using System.Globalization;
using System.Text.Json.Nodes;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Coordinator.Tests.Radio;

/// <summary>Compares floods with the results of ns-3 3.37's lr-wpan, from tests/benchmarks/peers.</summary>
public class Ns3AgreementTests
{
    /// <summary>The mean latency of 100 floods varies by 3% from seed to seed, so wsnemu runs more of them.</summary>
    private const int Repeats = 4;

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Frames_and_latency_are_within_six_percent_and_delivery_within_a_hundredth(int index)
    {
        JsonNode ns3 = JsonNode.Parse(File.ReadAllText(PathOf("ns3-sinr.json")))![index]!;
        Position[] positions = ReadPositions($"ns3-{((string)ns3["gen"]!).Replace(' ', '-')}.csv");
        var flooding = new FloodingSettings { Jitter = SimTime.FromMilliseconds((int)ns3["jitter_ms"]!) };
        int floods = Repeats * (int)ns3["floods"]!;

        Recording run = await RadioLab.Run(RadioLab.Scenario(flooding, RadioLab.Sinr, floods), positions);

        RunResult result = run.Result;
        Assert.Equal(1, result.Frames.Data.Sent / (Repeats * (double)ns3["sent"]!), 0.06);
        Assert.Equal(1, result.Frames.Data.Heard / (Repeats * (double)ns3["heard"]!), 0.06);
        Assert.Equal(1, result.Broadcasts.MeanLatencyS!.Value / (double)ns3["mean_latency_s"]!, 0.06);
        double delivery = run.Broadcasts.Average(broadcast => broadcast.Reached - 1.0) / (positions.Length - 1);
        Assert.Equal((double)ns3["delivery_ratio"]!, delivery, 0.01);
    }

    private static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, name);

    private static Position[] ReadPositions(string name) =>
        [
            .. File.ReadLines(PathOf(name))
                .Skip(1)
                .Select(line =>
                    Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))
                )
                .Select(row => new Position(row[1], row[2])),
        ];
}
