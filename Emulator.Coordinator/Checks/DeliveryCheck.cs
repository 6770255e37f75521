namespace Emulator.Coordinator.Checks;

/// <summary>
/// A broadcast must reach a given share of the living sensors that could be reached at its injection.
/// </summary>
internal static class DeliveryCheck
{
    public const string Name = "delivery";

    public static Finding? Check(int broadcast, int expected, IReadOnlyList<int> missed, decimal share) =>
        expected - missed.Count >= share * expected
            ? null
            : new Finding(
                Name,
                missed,
                $"Broadcast {broadcast} missed {missed.Count} of the {expected} sensors that it could have reached."
            );
}
