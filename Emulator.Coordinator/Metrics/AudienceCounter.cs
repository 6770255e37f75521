using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Metrics;

/// <summary>
/// Counts the broadcasts that were meant for each sensor. It visits the sensors only when the ground truth has changed.
/// </summary>
internal sealed class AudienceCounter(Network network, GroundTruth truth)
{
    private readonly int[] _counts = new int[network.Count];
    private readonly bool[] _isUp = new bool[network.Count];
    private long _version = -1;
    private int _sinceChange;

    public int BroadcastsFor(int sensor) => _counts[sensor] + (_isUp[sensor] ? _sinceChange : 0);

    public void Inject(int origin)
    {
        if (_version != truth.Version)
        {
            for (int sensor = 0; sensor < _counts.Length; sensor++)
            {
                _counts[sensor] = BroadcastsFor(sensor);
                _isUp[sensor] = truth.IsUp(sensor);
            }

            _version = truth.Version;
            _sinceChange = 0;
        }

        _sinceChange++;
        _counts[origin] -= _isUp[origin] ? 1 : 0;
    }
}
