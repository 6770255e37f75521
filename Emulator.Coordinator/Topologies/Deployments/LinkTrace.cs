using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Topologies.Deployments;

/// <summary>One link's measured value over time. Each value holds until the next, and null means no link.</summary>
/// <param name="From">The sender.</param>
/// <param name="To">The receiver.</param>
/// <param name="Times">When the value changes, in increasing order.</param>
/// <param name="Values">The value from each of those times.</param>
internal sealed record TracedLink(int From, int To, SimTime[] Times, double?[] Values);

/// <summary>
/// Links that change as a trace says. The values are probabilities of delivery, or gains in a deployment that has
/// gains. It keeps no position in the trace, so runs can share it.
/// </summary>
internal sealed class LinkTrace(IReadOnlyList<TracedLink> links, SimTime end)
{
    private readonly SimTime[] _changes = [.. links.SelectMany(link => link.Times).Distinct().Order()];

    /// <summary>The time at which measuring stopped.</summary>
    public SimTime End => end;

    public SimTime NextChange(SimTime now) =>
        CountUpTo(_changes, now) is var next && next < _changes.Length ? _changes[next] : SimTime.Never;

    public List<(int From, int To, double Value)> At(SimTime now)
    {
        var values = new List<(int From, int To, double Value)>();
        foreach (TracedLink link in links)
        {
            if (CountUpTo(link.Times, now) is > 0 and int count && link.Values[count - 1] is { } value)
                values.Add((link.From, link.To, value));
        }

        return values;
    }

    /// <summary>Every value that a link ever has.</summary>
    public IEnumerable<double> ValuesOf(int from, int to) =>
        links.Where(link => link.From == from && link.To == to).SelectMany(link => link.Values.OfType<double>());

    private static int CountUpTo(SimTime[] times, SimTime now) =>
        Array.BinarySearch(times, now) is var index && index >= 0 ? index + 1 : ~index;
}
