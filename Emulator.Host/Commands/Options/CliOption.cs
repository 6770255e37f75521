using System.CommandLine;
using Emulator.Coordinator.Topologies;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;

namespace Emulator.Host.Commands.Options;

/// <summary>
/// Declares options and reads their values. Numbers and times are declared as text, so that a bad value gets wsnemu's
/// own message.
/// </summary>
internal static class CliOption
{
    public static readonly SimTime MaxDuration = SimTime.FromSeconds(86_400);

    public static Option<string> Text(string name, string valueName, string description) =>
        new(name) { Description = description, HelpName = valueName };

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    public static Option<string> Out() => Text("--out", "DIR", "The results folder. By default a new one under runs/.");

    /// <summary>Returns a count from 1 to <paramref name="max"/>, or null if the option is absent.</summary>
    public static int? GetCount(this ParseResult arguments, Option<string> option, int max)
    {
        if (arguments.GetValue(option) is not { } text)
            return null;
        if (int.TryParse(text, out int count) && count >= 1 && count <= max)
            return count;
        throw new InputException($"{option.Name} {text}", $"give a whole number from 1 to {max}.");
    }

    /// <summary>Returns the index of the sensor with the given id, or null if the option is absent.</summary>
    public static int? GetSensor(this ParseResult arguments, Option<string> option, Network network)
    {
        if (arguments.GetValue(option) is not { } id)
            return null;
        return network.IndexOf(id)
            ?? throw new InputException(
                $"{option.Name} {id}",
                $"no sensor has this id. The nearest is \"{Spelling.Nearest(id, network.Deployment.Ids)}\"."
            );
    }

    /// <summary>Returns a time from <paramref name="min"/> to one day, or null if the option is absent.</summary>
    public static TimeSpan? GetDuration(this ParseResult arguments, Option<string> option, SimTime min)
    {
        if (arguments.GetValue(option) is not { } text)
            return null;
        if (SettingValues.ParseDuration(text) is { } time && time >= min && time <= MaxDuration)
            return TimeSpan.FromMicroseconds(time.Microseconds);
        throw new InputException($"{option.Name} {text}", $"give a time from {min} to 1d with its unit, as in 30s.");
    }
}
