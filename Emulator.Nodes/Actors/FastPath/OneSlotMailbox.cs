using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;

namespace Emulator.Nodes.Actors.FastPath;

/// <summary>
/// An Akka mailbox that holds one message. A region waits for each step before it sends the next, so a sensor needs no
/// more, and this saves the memory of a concurrent queue.
/// </summary>
internal sealed class OneSlotMailbox(Settings settings, Config config)
    : MailboxType(settings, config),
        IProducesMessageQueue<OneSlotMailbox.Slot>
{
    public override IMessageQueue Create(IActorRef owner, ActorSystem system) => new Slot();

    internal sealed class Slot : IMessageQueue
    {
        private volatile object? _message;

        public bool HasMessages => _message is not null;

        public int Count => HasMessages ? 1 : 0;

        public void Enqueue(IActorRef receiver, Envelope envelope)
        {
            // A full fence, or a mailbox that is going idle on another thread could miss the message.
            if (Interlocked.CompareExchange(ref _message, envelope.Message, null) is not null)
            {
                throw new InvalidOperationException(
                    $"{receiver} was told something before it had taken its last message."
                );
            }
        }

        public bool TryDequeue(out Envelope envelope)
        {
            if (_message is not { } message)
            {
                envelope = default;
                return false;
            }

            // A sensor never replies, so the sender is not kept.
            _message = null;
            envelope = new Envelope(message, ActorRefs.NoSender);
            return true;
        }

        public void CleanUp(IActorRef owner, IMessageQueue deadletters)
        {
            if (TryDequeue(out Envelope envelope))
                deadletters.Enqueue(owner, envelope);
        }
    }
}
