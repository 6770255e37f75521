using Akka.Actor;

namespace Emulator.Nodes.Actors;

/// <summary>How actors that hold a part of a run treat a failing child.</summary>
internal static class Supervision
{
    /// <summary>No part of a run can restart alone, so a failure travels up to whoever can end the whole.</summary>
    public static SupervisorStrategy Escalate { get; } =
        new OneForOneStrategy(_ => Directive.Escalate, loggingEnabled: false);
}
