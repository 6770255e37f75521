using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones;
using Emulator.Nodes.Protocols.Backbones.Elections;
using Emulator.Nodes.Testing;

namespace Emulator.Nodes.Tests;

/// <summary>A selection rule with a frame, a step and a flag of its own needs no change outside its file.</summary>
public class OwnSelectionTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Its_frames_are_awaited_and_lost_ones_are_asked_for_again(int losses)
    {
        var network = new TestNetwork(new InnerSensorsSettings(), [(0, 1), (1, 2), (2, 3)])
        {
            Channel = (_, _, frame) => frame is Ready && losses-- > 0 ? [] : [SimTime.FromMilliseconds(1)],
        };

        network.RunFor(SimTime.FromSeconds(19));

        Assert.True(losses < 0);
        Assert.Equal([1], network.Sensors[0].Settled);
        Assert.Equal([true, true, true, false], network.Sensors.Select(sensor => sensor.IsRelay));
    }

    private sealed record Ready(long Election) : ElectionFrame(Election);

    private sealed record InnerSensorsSettings : RankedSettings
    {
        public override RelaySelection CreateSelection(ElectionContext context) => new InnerSensors(context);
    }

    /// <summary>Once all its neighbours are ready, a sensor relays if one of them is later in the order.</summary>
    private sealed class InnerSensors(ElectionContext context) : RelaySelection(context)
    {
        private const Step ReadyStep = (Step)20;
        private const NeighbourFlags IsReady = (NeighbourFlags)(1 << 16);

        private bool _hasBegun;
        private SensorId? _parent;
        private bool? _isRelay;

        public override void Hear(ref Neighbour sender, ElectionFrame frame)
        {
            if (frame is Ready)
                sender.Add(IsReady);
        }

        public override Decision? Advance()
        {
            if (!_hasBegun)
                Begin();
            if (!Neighbours.HaveAll(IsReady, among: NeighbourFlags.Able))
                return null;
            int depth = Sent.Rank!.Layer;
            if (_isRelay is null)
            {
                _isRelay = Neighbours.EarlierCount < Neighbours.Count;
                Sent.Send(Step.Verdict, _isRelay.Value ? new Stay(Sent.Election, depth) : new Prune(Sent.Election));
            }

            return HaveOthersFinished() ? new Decision(_isRelay.Value, _parent, ReportsTo: _parent, depth) : null;
        }

        public override void ListNacks(List<Nack> nacks)
        {
            Neighbours.AddNacks(nacks, ReadyStep, 0, Neighbours.Count, IsReady);
            NackUnfinished(nacks);
        }

        private void Begin()
        {
            _hasBegun = true;
            _parent = Neighbours.First(Neighbours.EarlierCount, NeighbourFlags.Able)?.Id;
            if (_parent is { } parent)
                Sent.Send(Step.Connect, new Connect(Sent.Election, parent));
            Sent.Send(ReadyStep, new Ready(Sent.Election));
        }
    }
}
