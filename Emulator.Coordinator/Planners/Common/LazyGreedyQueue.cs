namespace Emulator.Coordinator.Planners.Common;

/// <summary>
/// Gives the sensor with the highest gain, the lower index first. A gain is worked out again only at the head of the
/// queue, so it may fall unannounced, but a sensor whose gain rises must be offered again.
/// </summary>
internal sealed class LazyGreedyQueue(Func<int, double> gain)
{
    private readonly PriorityQueue<int, (double Loss, int Index)> _queue = new();

    public void Offer(int sensor) => Enqueue(sensor, gain(sensor));

    /// <summary>False when no sensor gains anything.</summary>
    public bool TryTake(out int sensor)
    {
        while (_queue.TryDequeue(out sensor, out var key))
        {
            double currentGain = gain(sensor);
            if (currentGain >= -key.Loss)
                return true;
            Enqueue(sensor, currentGain);
        }

        return false;
    }

    private void Enqueue(int sensor, double currentGain)
    {
        if (currentGain > 0)
            _queue.Enqueue(sensor, (-currentGain, sensor));
    }
}
