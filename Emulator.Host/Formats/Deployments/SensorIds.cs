using Emulator.Coordinator.Scenarios;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Deployments;

/// <summary>What every topology file's sensors are held to.</summary>
internal static class SensorIds
{
    /// <param name="id">A sensor that the file has not named before.</param>
    /// <param name="count">How many that makes.</param>
    /// <param name="where">The file and line.</param>
    public static void Validate(string id, int count, string where)
    {
        if (id.Length == 0)
            throw new InputException(where, "the id is missing.");
        if (id.Any(c => char.IsControl(c) || c >= '\uFFFE'))
        {
            throw new InputException(
                where,
                $"the id {InputException.Quote(id)} holds a line break or another control character."
            );
        }

        if (count > TopologySettings.MaxSensors)
        {
            throw new InputException(
                where,
                $"the file has more than {TopologySettings.MaxSensors:N0} sensors, the most that wsnemu takes."
            );
        }
    }
}
