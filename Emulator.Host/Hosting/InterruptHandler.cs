using System.Runtime.InteropServices;
using Serilog;

namespace Emulator.Host.Hosting;

/// <summary>Turns the first Ctrl-C or SIGTERM into a request to stop. A later one ends the process as usual.</summary>
internal sealed class InterruptHandler : IDisposable
{
    /// <summary>A terminal and <c>dotnet run</c> may each pass on the same key press.</summary>
    private static readonly TimeSpan DuplicateSignalWindow = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;
    private long _firstAt;

    public InterruptHandler() =>
        _registrations = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
        ];

    public CancellationToken Token => _source.Token;

    public void Dispose()
    {
        foreach (PosixSignalRegistration registration in _registrations)
            registration.Dispose();
        _source.Dispose();
    }

    private void OnSignal(PosixSignalContext context)
    {
        if (Interlocked.CompareExchange(ref _firstAt, TimeProvider.System.GetTimestamp(), 0) == 0)
            Log.Information("Stopping in good order. Another Ctrl-C ends the process at once");
        context.Cancel = TimeProvider.System.GetElapsedTime(_firstAt) < DuplicateSignalWindow;
        _source.Cancel();
    }
}
