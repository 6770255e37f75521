using System.Reflection;
using System.Runtime.CompilerServices;
using Emulator.Nodes.Actors;
using Emulator.Nodes.Actors.FastPath;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Protocols.Common;
using Emulator.Nodes.Protocols.Dissemination;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Regions;
using Emulator.Nodes.Sensors;

namespace Emulator.Host.Hosting;

/// <summary>
/// Compiles the runtime on a spare core during set-up. The first window would otherwise do that, with every other
/// region waiting for it.
/// </summary>
internal static class WarmUp
{
    private const BindingFlags Own =
        BindingFlags.Instance
        | BindingFlags.Static
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.DeclaredOnly;

    /// <summary>One type from each namespace that every window goes through.</summary>
    private static readonly Type[] HotPath =
    [
        typeof(RegionRunner),
        typeof(InlineDispatcher),
        typeof(RegionState),
        typeof(SensorEventLoop),
        typeof(RadioMedium),
        typeof(HorizonReport),
        typeof(Data),
        typeof(Repeater),
    ];

    /// <param name="then">What else to prepare on that core.</param>
    public static void Begin(Action then) =>
        new Thread(() =>
        {
            Compile();
            then();
        })
        {
            IsBackground = true,
        }.Start();

    private static void Compile()
    {
        FrameKind.OfRecord(typeof(Data));
        IEnumerable<MethodInfo> methods =
            from sample in HotPath
            from type in sample.Assembly.GetTypes()
            where type.Namespace == sample.Namespace && !type.ContainsGenericParameters
            from method in type.GetMethods(Own)
            where
                !method.IsAbstract
                && !method.ContainsGenericParameters
                && !method.IsDefined(typeof(CompilerGeneratedAttribute))
            select method;
        foreach (MethodInfo method in methods)
            RuntimeHelpers.PrepareMethod(method.MethodHandle);
    }
}
