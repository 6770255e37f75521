namespace Emulator.Coordinator.Planners.Common;

/// <summary>
/// Lazy greedy selection: yields the sensor with the highest gain, and the lower index on a tie. A gain is recomputed
/// only at the head of the queue. It may therefore fall at any time, but a sensor whose gain rises must be offered
/// again.
/// </summary>
internal sealed class LazyGreedyQueue(Func<int, double> gain)
{
    private readonly PriorityQueue<int, (double NegatedGain, int Index)> _queue = new();

    public void Offer(int sensor) => Enqueue(sensor, gain(sensor));

    /// <summary>Takes the best sensor, or returns false if no sensor has a positive gain.</summary>
    public bool TryTake(out int sensor)
    {
        while (_queue.TryDequeue(out sensor, out var key))
        {
            double currentGain = gain(sensor);
            if (currentGain >= -key.NegatedGain)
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
