using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Emulator.Nodes.Actors;

namespace Emulator.Host.Hosting;

internal static class ActorSystems
{
    public const string Name = "wsnemu";

    public static Config Config =>
        ConfigurationFactory
            .FromResource("host.conf", typeof(ActorSystems).Assembly)
            .WithFallback(RuntimeConfig.Load());

    /// <summary>Creates an actor system that opens no port.</summary>
    /// <param name="isQuiet">Whether to log only warnings, for a system that will do thousands of runs.</param>
    public static ActorSystem CreateLocal(bool isQuiet = false) =>
        ActorSystem.Create(
            Name,
            isQuiet
                ? Setup(ConfigurationFactory.ParseString("akka.loglevel = WARNING").WithFallback(Config))
                : WindowLog.AddTo(Setup(Config))
        );

    public static ActorSystemSetup Setup(Config config) =>
        ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(config), HeapCompaction.Hook);
}
