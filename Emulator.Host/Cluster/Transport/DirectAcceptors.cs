using System.Collections.Concurrent;

namespace Emulator.Host.Cluster.Transport;

/// <summary>A rendezvous by name between a direct connection and its acceptor. Either may come first.</summary>
internal sealed class DirectAcceptors
{
    private static readonly TimeSpan HangUpCheckInterval = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<string, TaskCompletionSource<Acceptor>> _byName = new();

    public void Add(string name, Action<Connection> serve, CancellationToken cancel)
    {
        _byName.GetOrAdd(name, _ => new()).TrySetResult(new Acceptor(serve, cancel));
        cancel.Register(() => _byName.TryRemove(name, out _));
    }

    /// <summary>Waits for the acceptor, and returns null if the connection ends first.</summary>
    public Acceptor? Take(string name, Connection connection)
    {
        Task<Acceptor> acceptor = _byName.GetOrAdd(name, _ => new()).Task;

        // The peer sends nothing until it is answered, so a read only finds out whether it has hung up.
        while (!acceptor.Wait(HangUpCheckInterval) && !connection.Closed.IsCompleted)
            connection.Receive(mayBlock: false);
        return _byName.TryRemove(name, out _) && acceptor.IsCompleted ? acceptor.Result : null;
    }

    internal sealed record Acceptor(Action<Connection> Serve, CancellationToken Cancel);
}
