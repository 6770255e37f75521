using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Graphs;

namespace Emulator.Coordinator.Timelines;

/// <summary>
/// The sensors that the map shows: all of them, or in a huge network those nearest to the source. A timeline refers to
/// a sensor by its index among these.
/// </summary>
internal sealed class DisplayedSensors
{
    public const int MaxSensors = 100_000;

    /// <summary>The index of a sensor that is not shown, or of no sensor.</summary>
    public const int NotShown = -1;

    private readonly Network _network;
    private readonly int[] _sensors;
    private readonly int[] _displayIndices;

    public DisplayedSensors(Network network, int capacity = MaxSensors)
    {
        _network = network;
        IEnumerable<int> all = Enumerable.Range(0, network.Count);

        // The cast to unsigned sorts unreachable sensors last.
        _sensors =
            network.Count <= capacity
                ? [.. all]
                : [.. all.OrderBy(sensor => (uint)network.Layer(sensor)).Take(capacity).Order()];
        _displayIndices = new int[network.Count];
        Array.Fill(_displayIndices, NotShown);
        for (int index = 0; index < _sensors.Length; index++)
            _displayIndices[_sensors[index]] = index;
    }

    public int Count => _sensors.Length;

    public int IndexOf(int? sensor) =>
        sensor is { } index && (uint)index < _displayIndices.Length ? _displayIndices[index] : NotShown;

    public int[] IndicesOf(IEnumerable<int> sensors) =>
        [.. sensors.Select(sensor => _displayIndices[sensor]).Where(index => index != NotShown)];

    public int[] IndicesOf(IEnumerable<string> ids) => IndicesOf(ids.Select(id => _network.IndexOf(id)!.Value));

    /// <summary>A value for each sensor shown.</summary>
    public T[] Column<T>(Converter<int, T> valueOf) => Array.ConvertAll(_sensors, valueOf);

    public LinkRows Rows(LinkTable links)
    {
        LinkTable twoWay = links.TwoWay;
        bool hasOneWay = links.OneWayPairs > 0;
        var row = new List<int>();
        return new LinkRows(
            Column(sensor => Row(twoWay, sensor, other => other > sensor)),
            Column(sensor => hasOneWay ? Row(links, sensor, other => !links.Has(other, sensor)) : [])
        );

        int[] Row(LinkTable table, int sensor, Func<int, bool> belongs)
        {
            row.Clear();
            foreach (int other in table.Listeners(sensor))
            {
                if (_displayIndices[other] != NotShown && belongs(other))
                    row.Add(_displayIndices[other]);
            }

            return [.. row];
        }
    }
}
