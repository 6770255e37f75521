using Emulator.Coordinator.Settings;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Macs;

namespace Emulator.Coordinator.Scenarios;

/// <summary>The choices of <c>radio.model</c>.</summary>
public enum RadioModel
{
    UnitDisk,
    LogNormal,
    Links,
}

/// <summary>The <c>radio</c> section of a scenario.</summary>
public sealed record RadioSettings
{
    [Setting(
        "Who hears whom: everyone in range, by signal to noise with shadowing, or as a file of links says, "
            + "which is the default for such a file."
    )]
    public RadioModel? Model { get; init; }

    [Setting("With `log-normal`, how fast the signal falls with distance. Default: 3.", Min = 1.5, Max = 10)]
    public double? PathLossExponent { get; init; }

    [Setting(
        "With `log-normal`, the standard deviation of each link's fixed shadowing, in dB. Default: 4.",
        Min = 0,
        Max = 20
    )]
    public double? ShadowingDb { get; init; }

    [Setting("The share of copies lost, on top of the model's own.", Min = 0, Max = 1)]
    public double Loss { get; init; }

    [Setting(
        "The time that a frame takes to reach a neighbour under the ideal MAC. The others use its airtime.",
        Above = 0,
        Max = 3600
    )]
    public SimTime Latency { get; init; } = SimTime.FromMilliseconds(1);

    [Setting(
        "Each copy is delayed by a random time of up to this, so that frames can overtake each other.",
        Min = 0,
        Max = 3600
    )]
    public SimTime Jitter { get; init; }

    [Setting(
        "`ideal`: frames take no airtime and never collide. `aloha` sends at once, "
            + "and `csma` backs off and listens first."
    )]
    public Mac Mac { get; init; }

    /// <summary>Whether frames occupy the channel for a time, and so can collide.</summary>
    internal bool UsesAirtime => MacModel.For(Mac).UsesAirtime;

    internal RadioSettings Resolve(bool hasMeasuredLinks)
    {
        RadioModel model = Model ?? (hasMeasuredLinks ? RadioModel.Links : RadioModel.UnitDisk);
        if (hasMeasuredLinks != (model == RadioModel.Links))
        {
            throw new ScenarioException(
                "radio.model",
                hasMeasuredLinks
                    ? "needs positions, and the topology is a list of links."
                    : "is `links`, so topology.file must be a list of links."
            );
        }

        if (model == RadioModel.LogNormal)
        {
            return this with
            {
                Model = model,
                PathLossExponent = PathLossExponent ?? 3,
                ShadowingDb = ShadowingDb ?? 4,
            };
        }

        ScenarioException.Refuse(
            "radio",
            $"`model: {SettingText.Of(model)}`",
            ("path_loss_exponent", PathLossExponent),
            ("shadowing_db", ShadowingDb)
        );
        return this with { Model = model };
    }
}
