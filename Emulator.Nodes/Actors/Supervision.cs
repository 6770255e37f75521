using Akka.Actor;

namespace Emulator.Nodes.Actors;

/// <summary>The supervisor strategy of all actors that hold a part of a run.</summary>
internal static class Supervision
{
    /// <summary>No part of a run can restart alone, so a failure escalates until it ends the run.</summary>
    public static SupervisorStrategy Escalate { get; } =
        new OneForOneStrategy(_ => Directive.Escalate, loggingEnabled: false);
}
