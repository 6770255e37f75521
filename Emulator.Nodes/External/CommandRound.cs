namespace Emulator.Nodes.External;

/// <summary>The sensors that have an event for the next round.</summary>
internal sealed class CommandRound(CommandDescription description, RoundWriter writer)
{
    public CommandDescription Description => description;

    public List<CommandProtocol> Waiting { get; } = [];

    /// <summary>Whether the sensor whose step is running has joined the round, and so must stop.</summary>
    public bool IsSuspended { get; set; }

    public RoundWriter Join(CommandProtocol sensor)
    {
        Waiting.Add(sensor);
        IsSuspended = true;
        return writer;
    }
}
