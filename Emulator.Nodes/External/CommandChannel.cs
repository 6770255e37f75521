namespace Emulator.Nodes.External;

/// <summary>The input and output of a running command. A failure throws a <see cref="WireException"/>.</summary>
internal abstract class CommandChannel : IDisposable
{
    /// <summary>The environment variable that sets <see cref="MaxEventsPerRound"/>.</summary>
    public const string RoundSizeVariable = "WSNEMU_EVENTS_PER_ROUND";

    /// <summary>It changes no result. With 1, a crash of the command is traced to one sensor.</summary>
    public abstract int MaxEventsPerRound { get; }

    /// <summary>Whether the command took too long, so that its input was closed.</summary>
    public abstract bool HasTimedOut { get; }

    /// <summary>Once it has ended: the index of the sensor that it was handling, or -1 if it has not said.</summary>
    public abstract int LastSensor { get; }

    /// <summary>The last lines on its standard error.</summary>
    public abstract string ErrorOutput { get; }

    /// <summary>The CPU time that it has used since its description.</summary>
    public abstract TimeSpan CpuTime { get; }

    /// <summary>Gives the command its whole time limit from now on, or with false no limit.</summary>
    public abstract void ExpectReply(bool isExpected);

    public abstract void Write(ReadOnlySpan<byte> lines);

    /// <summary>The next line, without its line feed. It is valid until the next call.</summary>
    public abstract ReadOnlySpan<byte> ReadLine();

    /// <summary>Closes its input, and ends the process if that does not.</summary>
    public abstract void Dispose();
}
