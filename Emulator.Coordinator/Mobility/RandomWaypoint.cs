using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Determinism;

namespace Emulator.Coordinator.Mobility;

/// <summary>
/// The random waypoint model. Each sensor goes straight to a random point, pauses, and picks the next.
/// </summary>
internal sealed class RandomWaypoint
{
    /// <summary>In an area of size zero a leg would take no time, and time would never advance.</summary>
    private const double MinLegS = 0.001;

    private readonly MobilitySettings _settings;
    private readonly Position[] _starts;
    private readonly CounterRng _rng;
    private readonly (double X, double Y, double Width, double Height) _area;

    /// <summary>The area is the generator's, or the smallest rectangle around a file's sensors.</summary>
    public RandomWaypoint(Scenario scenario, Position[] starts)
    {
        _settings = scenario.Mobility!;
        _starts = starts;
        _rng = new CounterRng(scenario.Seed, "waypoints");
        if (scenario.Topology.File is null)
        {
            (_area.Width, _area.Height) = PositionGenerator.Area(scenario.Topology);
            return;
        }

        _area.X = starts.Min(start => start.X);
        _area.Y = starts.Min(start => start.Y);
        _area.Width = starts.Max(start => start.X) - _area.X;
        _area.Height = starts.Max(start => start.Y) - _area.Y;
    }

    public IEnumerable<Leg> Legs(int sensor)
    {
        Position at = _starts[sensor];
        double seconds = 0;
        double speed = _settings.Speed!.Value;
        for (long leg = 0; ; leg++)
        {
            Position goal = at with
            {
                X = _area.X + (_area.Width * _rng.Uniform(sensor, 2 * leg)),
                Y = _area.Y + (_area.Height * _rng.Uniform(sensor, (2 * leg) + 1)),
            };
            yield return new Leg(seconds, goal.X, goal.Y, speed);
            seconds += Math.Max(
                MinLegS,
                (Math.Sqrt(at.SquaredDistanceTo(goal)) / speed) + (double)_settings.Pause!.Value.Seconds
            );
            at = goal;
        }
    }
}
