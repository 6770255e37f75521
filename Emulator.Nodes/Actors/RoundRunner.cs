using Emulator.Nodes.External;
using Emulator.Nodes.Sensors;

namespace Emulator.Nodes.Actors;

/// <summary>
/// Runs a window for sensors whose protocol is a command. Each sensor runs until it needs its protocol, one round trip
/// serves them all, and they go on. A round trip for each event would cost many times what the event does.
/// </summary>
internal sealed class RoundRunner(CommandSession session, SensorStep step, RegionSensors sensors)
{
    private volatile CommandProtocol? _firstAsked;

    /// <summary>
    /// A sensor that still waits though its command was killed, as happens if another process holds the command's
    /// output open. Any thread may read it.
    /// </summary>
    public CommandProtocol? Abandoned => session.Channel.HasTimedOut ? _firstAsked : null;

    public void RunWindow(ReadOnlySpan<int> active)
    {
        try
        {
            for (int first = 0; first < active.Length; first += session.Channel.MaxEventsPerRound)
            {
                foreach (int slot in active[first..Math.Min(active.Length, first + session.Channel.MaxEventsPerRound)])
                    Step(SensorStepKind.Run, slot);
                while (session.Next.Waiting.Count > 0)
                    RunRound();
            }
        }
        catch (WireException failure)
        {
            // The failure halts the run after this window, so the other sensors are left as they are.
            Step(SensorStepKind.Resume, session.Blame(failure).Slot);
        }

        _firstAsked = null;
    }

    private void RunRound()
    {
        _firstAsked = session.Next.Waiting[0];
        session.SendRound();
        while (session.ReadReply() is { } asker)
        {
            Step(SensorStepKind.Answer, asker.Slot);
            session.SendAnswer();
        }

        for (int i = 0; i < session.Asked.Count; i++)
            Step(SensorStepKind.Resume, session.Asked[i].Slot);
    }

    private void Step(SensorStepKind kind, int slot)
    {
        step.Kind = kind;
        sensors.Step(slot);
    }
}
