using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Scenarios;

/// <summary>The choices of <c>mobility.model</c>.</summary>
internal enum MobilityModel
{
    Waypoint,
}

/// <summary>The choices of <c>mobility.format</c>.</summary>
internal enum MovementFormat
{
    Ns2,
    Bonnmotion,
    Cooja,
}

/// <summary>The <c>mobility</c> section of a scenario.</summary>
public sealed record MobilitySettings
{
    [Setting("`waypoint`: each sensor goes straight to a random place, pauses, and picks the next.")]
    internal MobilityModel? Model { get; init; }

    [Setting("With `waypoint`, in metres a second. Default: 1.5.", Above = 0, Max = 10_000)]
    public double? Speed { get; init; }

    [Setting("With `waypoint`, the wait at each place. Default: 30s.", Min = 0, Max = 1e9)]
    public SimTime? Pause { get; init; }

    [Setting("In place of `model`: a movement file of ns-2, BonnMotion or Cooja's Mobility plugin.")]
    internal string? File { get; init; }

    [Setting("How to read `file`, where its content leaves that open.")]
    internal MovementFormat? Format { get; init; }

    [Setting("How often positions, and links with them, are brought up to date.", Above = 0, Max = 1e9)]
    public SimTime Step { get; init; } = SimTime.FromSeconds(1);

    internal MobilitySettings Resolve()
    {
        if (File is null)
        {
            ScenarioException.Refuse("mobility", "`model: waypoint`", ("format", Format));
            return this with
            {
                Model = MobilityModel.Waypoint,
                Speed = Speed ?? 1.5,
                Pause = Pause ?? SimTime.FromSeconds(30),
            };
        }

        ScenarioException.Refuse("mobility", "mobility.file", ("model", Model), ("speed", Speed), ("pause", Pause));
        return this;
    }
}
