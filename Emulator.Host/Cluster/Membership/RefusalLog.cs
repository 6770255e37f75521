using Serilog;

namespace Emulator.Host.Cluster.Membership;

/// <summary>
/// Warns of refused workers. A worker may retry several times a second, so each host is named once for each reason.
/// </summary>
internal sealed class RefusalLog
{
    private const int MaxWarnings = 1000;

    private readonly HashSet<(string Host, string Reason)> _logged = [];

    public void Warn(string host, string reason)
    {
        if (_logged.Count < MaxWarnings && _logged.Add((host, reason)))
            Log.Warning("Refused a worker {Reason}. It connected from {Host}", reason, host);
    }
}
