using Spectre.Console;

namespace Emulator.Host.Terminal;

/// <summary>Shows progress on standard error, if that is a terminal.</summary>
internal static class ProgressBar
{
    /// <summary>
    /// Runs the work with a callback that takes the share done and a status. The status is markup, so it must not hold
    /// users' text.
    /// </summary>
    public static Task<T> ShowDuring<T>(Func<Action<double, string>, Task<T>> work) =>
        Console.IsErrorRedirected ? work((_, _) => { }) : Show(work);

    private static Task<T> Show<T>(Func<Action<double, string>, Task<T>> work)
    {
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) }
        );
        if (!console.Profile.Capabilities.Ansi)
            return work((_, _) => { });
        console.Profile.Capabilities.Interactive = true;
        ProgressColumn[] decoration =
            console.Profile.Width < 80 ? [] : [new ProgressBarColumn { Width = 20 }, new ElapsedTimeColumn()];
        return console
            .Progress()
            .AutoClear(true)
            .Columns([new SpinnerColumn(), .. decoration, new TaskDescriptionColumn { Alignment = Justify.Left }])
            .StartAsync(context =>
            {
                ProgressTask bar = context.AddTask("starting", maxValue: 1);
                return work((share, text) => (bar.Value, bar.Description) = (Math.Min(0.99, share), text));
            });
    }
}
