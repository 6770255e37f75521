using System.CommandLine;
using Emulator.Coordinator.Runs;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Results.Traces;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;

namespace Emulator.Host.Commands.Options;

/// <summary>The options that ask for a trace or a capture.</summary>
internal sealed class TraceOptions
{
    private readonly Option<bool> _trace = CliOption.Flag(
        "--trace",
        "Also write every transmission, every copy's outcome and every delivery as CSV."
    );
    private readonly Option<bool> _pcap = CliOption.Flag("--pcap", "Also write every frame sent to air.pcap.");
    private readonly Option<string> _pcapAt = CliOption.Text(
        "--pcap-at",
        "ID",
        "Write to air.pcap only what this sensor hears, with signal strengths."
    );
    private readonly Option<string> _from = CliOption.Text(
        "--trace-from",
        "TIME",
        "Begin the trace and the capture at this virtual time."
    );
    private readonly Option<string> _until = CliOption.Text("--trace-until", "TIME", "End them just before this one.");

    public TraceOptions(Command command)
    {
        foreach (Option option in (Option[])[_trace, _pcap, _pcapAt, _from, _until])
            command.Add(option);
    }

    /// <summary>A time alone asks for a trace.</summary>
    public RunSetup Apply(ParseResult arguments, RunSetup setup)
    {
        SimTime? from = TimeOf(arguments, _from);
        SimTime? until = TimeOf(arguments, _until);
        if (until <= (from ?? SimTime.Zero))
            throw new InputException($"--trace-until {until}", $"give a time after {from ?? SimTime.Zero}.");
        int? listener = arguments.GetSensor(_pcapAt, setup.Network);
        bool captures = arguments.GetValue(_pcap) || listener is not null;
        if (captures)
            MacFrames.CheckSize(setup.Network);
        return setup with
        {
            Trace = arguments.GetValue(_trace) || (!captures && (from ?? until) is not null),
            Captures = captures,
            CaptureAt = listener,
            TraceFrom = from ?? SimTime.Zero,
            TraceUntil = until ?? SimTime.Never,
        };
    }

    private static SimTime? TimeOf(ParseResult arguments, Option<string> option)
    {
        if (arguments.GetValue(option) is not { } text)
            return null;
        return SettingValues.ParseDuration(text) is { Microseconds: >= 0 } time
            ? time
            : throw new InputException($"{option.Name} {text}", "give a time with its unit, as in 170s.");
    }
}
