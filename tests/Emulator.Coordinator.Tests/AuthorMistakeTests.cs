using System.Collections.Immutable;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Coordinator.Tests;

/// <summary>Slips in a user's protocol that would otherwise pass in silence, or be blamed on something else.</summary>
public class AuthorMistakeTests
{
    [Theory]
    [InlineData("no role", "no sensor declared itself a relay with DeclareRole")]
    [InlineData("too few roles", "3 sensors transmitted one broadcast, though only 2")]
    [InlineData("wrong election", "under this election's number")]
    [InlineData("no such parent", "there is no such sensor")]
    [InlineData("our event", "one of wsnemu's own events")]
    [InlineData("default array", "default ImmutableArray<Int32>")]
    public async Task The_result_names_the_slip(string slip, string message)
    {
        var scenario = new Scenario
        {
            Protocol = new SlipSettings { Slip = slip },
            Traffic = new() { Broadcasts = 1 },
        };

        RunResult result = (await Lab.Run(Lab.Setup(scenario, Lab.Line(3), range: 1))).Result;

        Assert.Contains(
            message,
            string.Join('\n', [.. result.Warnings, .. result.Violations.Select(violation => violation.Message)])
        );
    }

    [Fact]
    public void Limits_apply_to_each_item_of_a_list()
    {
        var scenario = new Scenario { Protocol = new SlipSettings { Waits = [SimTime.Zero, SimTime.FromSeconds(10)] } };

        Assert.Contains("at most 9s, not 10s", Assert.Throws<ScenarioException>(() => scenario.Resolve()).Message);
    }

    [Protocol("slip", "Floods, and makes one mistake.", HasBackbone = true)]
    private sealed record SlipSettings : ProtocolSettings
    {
        public string Slip { get; init; } = "";

        [Setting("Unused.", Max = 9)]
        public IReadOnlyList<SimTime> Waits { get; init; } = [];

        public override Protocol CreateProtocol(Sensor sensor) => new Slipping(sensor, Slip);
    }

    internal sealed record Numbers(ImmutableArray<int> Items) : Frame;

    private sealed class Slipping(Sensor sensor, string slip) : Repeater(sensor, SimTime.Zero)
    {
        public override void OnBoot()
        {
            if (slip == "our event")
                Sensor.Record("death", "mine");
            if (slip == "default array")
                Sensor.Transmit(new Numbers(default));
            if (slip != "no role")
            {
                Sensor.DeclareRole(
                    election: 0,
                    Sensor.Id.Index < 2,
                    slip == "no such parent" ? new SensorId(99) : null
                );
            }

            if (slip != "wrong election" || !Sensor.IsSource)
                return;
            Sensor.DeclareElection(1);
            Sensor.DeclareSettled(1);
        }

        protected override bool ShouldRepeat(Broadcast broadcast, int copies) => true;
    }
}
