using Akka.Actor;
using Emulator.Nodes.Collections;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Sensors;

namespace Emulator.Nodes.Actors;

/// <summary>A region's sensor actors by slot, and the way in which each is given the region's step.</summary>
internal sealed class RegionSensors(SensorStep step, RegionPlan plan)
{
    private const int PrefetchDistance = 3;

    // A step follows a chain of small objects, which take this much memory from the actor's cell on.
    private const int BytesOnPerfectRadio = 1024;
    private const int BytesWithPhyAndMac = 1408;

    private readonly int _sensorBytes = plan.Config.Radio.IsPerfect ? BytesOnPerfectRadio : BytesWithPhyAndMac;
    private readonly IActorRef[] _actors = new IActorRef[plan.Sensors.Length];

    // Only the inline dispatcher lets the region invoke an actor's cell.
    private readonly ActorCell[]? _cells =
        plan.Dispatcher == SensorDispatcher.Inline ? new ActorCell[plan.Sensors.Length] : null;

    public int Count { get; private set; }

    public bool IsComplete => Count == _actors.Length;

    /// <summary>Fills the next slot. An actor's first step always goes through its mailbox.</summary>
    public void Add(IActorRef actor)
    {
        _actors[Count] = actor;
        _cells?[Count] = (ActorCell)((ActorRefWithCell)actor).Underlying;
        step.RunOn(actor, Count++);
    }

    public void Step(int slot)
    {
        if (_cells is null)
            step.RunOn(_actors[slot], slot);
        else
            step.RunOn(_cells[slot], slot);
    }

    public void StepEach(ReadOnlySpan<int> active)
    {
        if (_cells is not { } cells)
        {
            foreach (int slot in active)
                Step(slot);
            return;
        }

        for (int i = -PrefetchDistance; i < active.Length; i++)
        {
            if (i + PrefetchDistance < active.Length)
                Prefetch.From(cells[active[i + PrefetchDistance]], _sensorBytes);
            if (i >= 0)
                step.RunOn(cells[active[i]], active[i]);
        }
    }

    public void StepAll()
    {
        for (int slot = 0; slot < _actors.Length; slot++)
        {
            if (_cells is not null && slot + PrefetchDistance < _actors.Length)
                Prefetch.From(_cells[slot + PrefetchDistance], _sensorBytes);
            Step(slot);
        }
    }
}
