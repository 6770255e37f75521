using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Common;

/// <summary>The parameters of a <see cref="TrickleTimer"/>.</summary>
/// <param name="Imin">The shortest interval.</param>
/// <param name="Imax">The longest interval.</param>
/// <param name="K">So many consistent frames in an interval suppress its transmission. With 0 none do.</param>
/// <param name="Expirations">The timer stops after so many intervals without a reset. With 0 it never does.</param>
internal sealed record TrickleParameters(SimTime Imin, SimTime Imax, int K, int Expirations = 0);

/// <summary>The Trickle algorithm of RFC 6206, with the limit on expirations that RFC 7731 adds.</summary>
/// <param name="sensor">Its owner.</param>
/// <param name="timer">The number of the one sensor timer that it uses.</param>
/// <param name="parameters">Its parameters.</param>
internal sealed class TrickleTimer(Sensor sensor, int timer, TrickleParameters parameters)
{
    private SimTime _interval;
    private int _heard;
    private int _expirations;

    /// <summary>
    /// The time from the transmission to the interval's end, or null once the transmission has passed.
    /// </summary>
    private SimTime? _remainder;

    public bool IsRunning { get; private set; }

    public void HearConsistent() => _heard++;

    /// <summary>Starts the timer, or takes it back to its shortest interval unless it is there already.</summary>
    public void Reset()
    {
        _expirations = 0;
        if (!IsRunning || _interval > parameters.Imin)
            BeginInterval(parameters.Imin);
        IsRunning = true;
    }

    public void Stop()
    {
        IsRunning = false;
        sensor.CancelTimer(timer);
    }

    /// <summary>Must be called when the sensor timer runs out. Returns whether to transmit now.</summary>
    public bool OnTimer()
    {
        if (_remainder is { } remainder)
        {
            _remainder = null;
            sensor.SetTimer(timer, remainder);
            return parameters.K == 0 || _heard < parameters.K;
        }

        _expirations++;
        IsRunning = _expirations != parameters.Expirations;
        if (IsRunning)
            BeginInterval(SimTime.Max(parameters.Imin, SimTime.Min(_interval * 2, parameters.Imax)));
        return false;
    }

    /// <summary>The draw is keyed by the clock, so that neither another timer nor a reboot repeats it.</summary>
    private void BeginInterval(SimTime length)
    {
        _interval = length;
        _heard = 0;
        double share = sensor.Random("trickle", unchecked((sensor.Now.Microseconds * 1_000_003) + timer));
        _remainder = new SimTime((long)(share * length.Microseconds / 2));
        sensor.SetTimer(timer, length - _remainder.Value);
    }
}
