using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Common;

namespace Emulator.Coordinator.Tests.Radio;

/// <summary>Small scenarios for tests of the radio. Batteries never run out, and no check is on.</summary>
internal static class RadioLab
{
    /// <summary>ns-3's default constants, with no shadowing.</summary>
    public static RadioSettings Sinr { get; } = new() { Model = RadioModel.Sinr, ShadowingDb = 0 };

    /// <summary>The source alone transmits, each broadcast once.</summary>
    public static Script Beacon { get; } =
        new() { Originate = (sensor, broadcast) => sensor.Transmit(new Data(broadcast)) };

    public static Scenario Scenario(ProtocolSettings protocol, RadioSettings radio, int broadcasts) =>
        new()
        {
            Protocol = protocol,
            Radio = radio,
            Energy = new() { Initial = 1_000_000_000, Charge = Charge.All },
            Traffic = new() { Broadcasts = broadcasts, Interval = SimTime.FromSeconds(10) },
            Checks = new() { Progress = false },
        };

    /// <summary>Sensors at these positions. Under <c>sinr</c> their range follows from the constants.</summary>
    public static Task<Recording> Run(Scenario scenario, params Position[] positions) =>
        Lab.Run(Lab.Setup(scenario, new Deployment(Lab.Ids(positions.Length), positions)));

    /// <summary>Sensors with measured links, each of which has the same ratio both ways.</summary>
    public static Task<Recording> RunOnLinks(Scenario scenario, params (int A, int B, double Ratio)[] links) =>
        Lab.Run(
            Lab.Setup(
                scenario,
                new Deployment(Lab.Ids(1 + links.Max(link => Math.Max(link.A, link.B))), null)
                {
                    MeasuredLinks = [.. links.SelectMany(link => new[] { link, (link.B, link.A, link.Ratio) })],
                    HasProbabilities = true,
                }
            )
        );
}
