using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones;

/// <summary>The settings that every protocol with an elected backbone has.</summary>
internal abstract record BackboneSettings : ProtocolSettings
{
    [Setting("Recover missed broadcasts from neighbours.")]
    public bool Reliable { get; init; }

    [Setting("The constants of elections and repair.")]
    public BackboneTuning Tuning { get; init; } = new();

    /// <summary>Whether the selection rule can elect a disconnected backbone.</summary>
    internal virtual bool MayDisconnect => false;
}
