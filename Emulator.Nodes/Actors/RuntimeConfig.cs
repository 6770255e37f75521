using Akka.Actor;
using Akka.Configuration;

namespace Emulator.Nodes.Actors;

/// <summary>The Akka settings that regions and sensors need, and the names that they have there.</summary>
internal static class RuntimeConfig
{
    public const string RegionDispatcher = "wsnemu.region-dispatcher";

    public static TimeSpan HandlerTimeout(ActorSystem system) =>
        system.Settings.Config.GetTimeSpan("wsnemu.handler-timeout");

    public static Config Load() => ConfigurationFactory.FromResource("emulation.conf", typeof(RuntimeConfig).Assembly);
}
