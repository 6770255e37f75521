using Emulator.Coordinator.Scenarios;
using Emulator.Host.Files;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Movement;

/// <summary>Decides whether a scenario without a <c>mobility.file</c> follows its topology file's movement.</summary>
internal static class TopologyMovement
{
    /// <summary>
    /// Writes the decision into the scenario, so that a replay or a sweep's worker does not look for the file again.
    /// </summary>
    /// <param name="scenario">As the user gave it.</param>
    /// <param name="topology">A topology that has movement.</param>
    /// <param name="isForPlan">Whether a planner will use the scenario.</param>
    /// <param name="read">Reads the file that holds the movement.</param>
    /// <param name="warnings">Gets the reason if the movement is ignored.</param>
    public static (Scenario Scenario, InputFile? Movement) Follow(
        Scenario scenario,
        TopologyReading topology,
        bool isForPlan,
        Func<InputFile> read,
        List<string> warnings
    )
    {
        MovementReference named = topology.Movement!;
        MobilitySettings mobility = scenario.Mobility ?? new MobilitySettings();
        bool isWaypoint = mobility is not { Model: null, Speed: null, Pause: null };

        // A mobility section that has only a step was meant for the file's movement.
        Scenario still = scenario with { Mobility = null };
        if (scenario.Topology.FollowMovement == false)
            return (isWaypoint ? scenario : still, null);
        if (isWaypoint)
            return Ignore(scenario, $"{named.Where}: this movement is ignored, because mobility.model is waypoint.");
        if (isForPlan)
            return Ignore(still, $"{named.Where}: this movement is ignored, because a plan is for a still network.");
        if (topology.Deployment.MeasuredLinks is not null)
        {
            return Ignore(
                still,
                $"{named.Where}: this movement is ignored, because these links do not follow positions."
            );
        }

        try
        {
            MovementFormat format = mobility.Format ?? named.Format;
            return (scenario with { Mobility = mobility with { File = named.Path, Format = format } }, read());
        }
        catch (InputException unreadable)
        {
            return Ignore(still, $"{unreadable.Message} The motes stay still. To move them, --set mobility.file=FILE.");
        }

        (Scenario, InputFile?) Ignore(Scenario without, string warning)
        {
            warnings.Add(warning);
            return (without with { Topology = without.Topology with { FollowMovement = false } }, null);
        }
    }
}
