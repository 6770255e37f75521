using System.Text;
using ADRaffy.ENSNormalize;
using Emulator.Coordinator.Scenarios;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Deployments;

/// <summary>The rules for sensor ids that all topology formats share.</summary>
internal static class SensorIds
{
    /// <summary>What files call the column or property with the id, best first.</summary>
    public static readonly string[] ColumnNames =
    [
        "id",
        "nodeid",
        "moteid",
        "sensorid",
        "deviceid",
        "node",
        "mote",
        "sensor",
        "mac",
        "name",
        "label",
    ];

    /// <param name="id">A sensor that the file has not named before.</param>
    /// <param name="count">How many sensors that makes.</param>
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

    /// <summary>
    /// The form in which ids are compared: Unicode NFC, so that an accent may be part of its letter or follow it.
    /// <see cref="string.Normalize()"/> does nothing in a program that runs without ICU, as this one does.
    /// </summary>
    public static string Normalize(string id) => Ascii.IsValid(id) ? id : ENSNormalize.NF.NFC(id);
}
