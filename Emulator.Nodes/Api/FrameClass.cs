namespace Emulator.Nodes.Api;

/// <summary>The two kinds of traffic, which an energy model may price differently.</summary>
public enum FrameClass
{
    /// <summary>A frame without a broadcast or a reading.</summary>
    Control,

    /// <summary>A frame that carries a broadcast or a reading.</summary>
    Data,
}
