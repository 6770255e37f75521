using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Emcds;

/// <summary>The steps that EMCDS adds. The numbers are sent in NACKs, so they are part of a run's digest.</summary>
internal static class EmcdsSteps
{
    public const Step Mis = (Step)1;
    public const Step Offer = (Step)2;
    public const Step Member = (Step)4;
    public const Step Fallback = (Step)5;
}
