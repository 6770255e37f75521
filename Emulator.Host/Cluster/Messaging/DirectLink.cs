using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using Emulator.Host.Cluster.Transport;
using Emulator.Nodes.Messages;
using Serilog;

namespace Emulator.Host.Cluster.Messaging;

/// <summary>
/// Carries batches between two neighbouring workers, on a connection of their own. The region at this end polls it
/// while it runs, because waking a thread for each batch takes longer than a window. At other times the connection's
/// thread reads.
/// </summary>
/// <param name="reassemble">Returns the message that a chunk completes.</param>
/// <param name="deliver">Takes the batches that the connection's thread has read.</param>
[SuppressMessage("Design", "CA1001", Justification = "The event holds nothing, as its wait handle is never made.")]
internal sealed class DirectLink(Func<Chunk, object?> reassemble, Action<BatchFor> deliver) : ICanTell
{
    /// <summary>
    /// The connection's thread reads this often even while the region polls. Otherwise one long window would look like
    /// a stalled link.
    /// </summary>
    private static readonly TimeSpan MaxReadInterval = TimeSpan.FromMilliseconds(200);

    private readonly Lock _reading = new();
    private readonly ManualResetEventSlim _isUnpolled = new(initialState: true, spinCount: 0);

    // What is sent before the connection is open. It is also the lock for sending.
    private readonly List<byte[]> _unsent = [];
    private volatile Connection? _connection;

    /// <summary>Null until the connection is open.</summary>
    public Connection? Connection => _connection;

    /// <summary>Called on the connection's thread, and returns when the connection ends.</summary>
    public void Serve(Connection connection)
    {
        lock (_unsent)
        {
            _unsent.ForEach(message => connection.Write(message));
            _unsent.Clear();
            _connection = connection;
        }

        while (!connection.Closed.IsCompleted)
        {
            DeliverAll();

            // If the region has begun to poll during the wait, the batch is left to it.
            while (_isUnpolled.Wait(MaxReadInterval))
            {
                Connection.WaitForInput([connection], MaxReadInterval);
                if (_isUnpolled.IsSet)
                    break;
            }
        }

        lock (_reading)
            _connection = null;
    }

    /// <summary>Returns the next batch that has arrived, and keeps the connection's thread from reading.</summary>
    public BatchFor? Poll()
    {
        if (_isUnpolled.IsSet)
            _isUnpolled.Reset();
        lock (_reading)
            return TryReceive();
    }

    /// <summary>Leaves the reading to the connection's thread until the next poll.</summary>
    public void StopPolling()
    {
        if (_isUnpolled.IsSet)
            return;

        // What a poll has read ahead would not wake that thread.
        DeliverAll();
        _isUnpolled.Set();
    }

    public void Tell(object message, IActorRef sender)
    {
        byte[] bytes = ClusterCodecs.Encode((Chunk)message);
        lock (_unsent)
        {
            if (_connection is { } connection)
                connection.Write(bytes);
            else
                _unsent.Add(bytes);
        }
    }

    private void DeliverAll()
    {
        lock (_reading)
        {
            while (TryReceive() is { } batch)
                deliver(batch);
        }
    }

    /// <summary>A message that cannot be decoded ends the connection, which then shows as a stalled link.</summary>
    private BatchFor? TryReceive()
    {
        try
        {
            while (_connection?.Receive(mayBlock: false) is { } message)
            {
                if (ClusterCodecs.Decode(message) is Chunk chunk && reassemble(chunk) is BatchFor batch)
                    return batch;
            }
        }
        catch (Exception exception)
        {
            Log.Warning("A message from another worker cannot be read: {Cause}", exception.Message);
            _connection!.Abort();
        }

        return null;
    }
}
