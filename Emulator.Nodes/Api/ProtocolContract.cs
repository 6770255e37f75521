namespace Emulator.Nodes.Api;

/// <summary>The calls that a protocol must not make. A run and a <c>TestNetwork</c> share these checks.</summary>
internal static class ProtocolContract
{
    /// <summary>Timers that keep setting each other with no delay would stop virtual time.</summary>
    public const int MaxTimersPerInstant = 10_000;

    /// <summary>How far under its full power a sensor may send.</summary>
    public const int MaxAttenuationDb = 60;

    /// <summary>Far above any protocol's need, with room for all the broadcasts that one window can hold.</summary>
    public static long MaxFramesPerWindow(SimTime window, SimTime trafficInterval) =>
        1000 + (10 * (window.Microseconds / Math.Max(1, trafficInterval.Microseconds)));

    public static void CheckFrameCount(int frames, long maxFrames, SimTime window)
    {
        if (frames > maxFrames)
            ThrowTooManyFrames(maxFrames, window);
    }

    public static void CheckTimerCount(int timersAtThisInstant)
    {
        if (timersAtThisInstant > MaxTimersPerInstant)
            throw new InvalidOperationException($"More than {MaxTimersPerInstant} timers fired without time passing.");
    }

    public static void CheckTimerDelay(SimTime delay) =>
        ArgumentOutOfRangeException.ThrowIfLessThan(delay, SimTime.Zero);

    public static void CheckSend(Sensor sensor, SensorId? destination, double? powerDbm)
    {
        if (destination == sensor.Id)
            throw new ArgumentException("A sensor cannot send a frame to itself.", nameof(destination));
        if (powerDbm is not { } power)
            return;
        if (sensor.MaxPowerDbm is not { } max)
            throw new NotSupportedException("A transmit power needs signal strength, as `radio.model: sinr` has.");
        if (!(power <= max && power >= max - MaxAttenuationDb))
        {
            string range = FormattableString.Invariant($"{max - MaxAttenuationDb} to {max} dBm");
            throw new ArgumentOutOfRangeException(nameof(powerDbm), power, $"The transmit power must be from {range}.");
        }
    }

    public static void CheckEventName(string name)
    {
        if (name is "death" or "partition" or "violation" or "fault" or "fault-end" or "cut-off" or "reconnected")
            throw new ArgumentException($"\"{name}\" is the name of one of wsnemu's own events.", nameof(name));
    }

    public static void CheckMayDeclareElection(Sensor sensor)
    {
        if (!sensor.IsSource)
            throw new InvalidOperationException("Only the source may declare that an election has begun or settled.");
    }

    public static void CheckMayDeliver(Sensor sensor, Reading reading)
    {
        ArgumentNullException.ThrowIfNull(reading);
        if (!sensor.IsSource)
            throw new InvalidOperationException("Only the source may deliver a reading.");
    }

    // Kept out of line, so that the check itself is inlined into every transmission.
    private static void ThrowTooManyFrames(long maxFrames, SimTime window) =>
        throw new InvalidOperationException(
            FormattableString.Invariant($"It transmits without bound: over {maxFrames:N0} frames within {window}.")
        );
}
