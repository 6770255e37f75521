using Emulator.Host.Commands;
using Emulator.Host.Plugins.External;

// The guard starts with every run of a protocol's command, so it skips the cost of building the parser.
return args is [ProcessGuard.Command] ? ProcessGuard.Run() : (int)await Cli.RunAsync(args);
