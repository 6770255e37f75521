using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;

namespace Emulator.Coordinator.Topologies.Propagation;

/// <summary>
/// Slow log-normal fading. Each pair has an independent normal draw for each multiple of the fading time, and turns
/// from one to the next along a quarter circle. That keeps the deviation constant, and needs no state.
/// </summary>
internal sealed class Fading(long seed, double deviationDb, SimTime time)
{
    private const int StepsPerFadingTime = 4;

    private readonly CounterRng _rng = new(seed, "fading");
    private readonly long _stepMicroseconds = time.Microseconds / StepsPerFadingTime;

    public double MaxDb => Shadowing.MaxDeviations * deviationDb;

    public static Fading? Of(Scenario scenario) =>
        scenario.Radio is { FadingDb: > 0 and var deviation, FadingTime: { } time }
            ? new Fading(scenario.Seed, deviation, time)
            : null;

    public SimTime NextChange(SimTime now) => new(((now.Microseconds / _stepMicroseconds) + 1) * _stepMicroseconds);

    /// <summary>Returns each pair's offset in dB at a time. It is the same in both directions.</summary>
    public Func<int, int, double> At(SimTime now)
    {
        (long draw, long step) = Math.DivRem(now.Microseconds / _stepMicroseconds, StepsPerFadingTime);
        (double next, double last) = Math.SinCos(Math.PI / 2 * step / StepsPerFadingTime);
        return (a, b) =>
        {
            long pair = ((long)Math.Min(a, b) << 32) + Math.Max(a, b);
            double offset = (last * _rng.Normal(pair, draw)) + (step == 0 ? 0 : next * _rng.Normal(pair, draw + 1));
            return Math.Clamp(deviationDb * offset, -MaxDb, MaxDb);
        };
    }
}
