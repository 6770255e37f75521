using Emulator.Nodes.Api;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>The impairments that apply to every link just now, from the scenario and its faults together.</summary>
/// <param name="Loss">The probability that a copy is lost, on top of its link's own loss.</param>
/// <param name="Duplication">The probability that a copy is received twice.</param>
/// <param name="Delay">A fixed delay that is added to each copy.</param>
internal readonly record struct ChannelConditions(double Loss, double Duplication, SimTime Delay);
