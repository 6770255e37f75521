namespace Emulator.Nodes.Api;

/// <summary>
/// All that a protocol can know and do. Nothing here tells it its neighbours, the size of the network or what another
/// sensor has decided.
/// </summary>
public abstract class Sensor
{
    internal Sensor() { }

    /// <summary>This sensor's address.</summary>
    public abstract SensorId Id { get; }

    /// <summary>
    /// Whether this is the network's root, where broadcasts start by default and readings end. The source is mains
    /// powered, so nothing costs it energy.
    /// </summary>
    public abstract bool IsSource { get; }

    /// <summary>
    /// How far its transmissions carry, in metres, or 0 where links were measured and no range is known.
    /// </summary>
    public abstract double Range { get; }

    /// <summary>
    /// Its own clock, by which its timers run too. It runs on through a crash, and a fault can make it drift.
    /// </summary>
    public abstract SimTime Now { get; }

    /// <summary>
    /// The maximum one-hop delay: the longest that a frame can take to reach a neighbour, unless it is queued behind
    /// another or a fault delays it.
    /// </summary>
    public abstract SimTime LongestHop { get; }

    /// <summary>
    /// Whether two frames that overlap at a receiver destroy each other, so that neighbours should not all send at
    /// once.
    /// </summary>
    public abstract bool FramesCanCollide { get; }

    /// <summary>
    /// Whether its radio is lossy, which means that it loses frames even when nothing collides. This follows from the
    /// radio model alone, as the firmware's author would know it, and never from the network's links or from faults.
    /// </summary>
    public abstract bool FramesCanFade { get; }

    /// <summary>
    /// Under low-power listening, the time between two channel checks, which is about how long one frame occupies the
    /// channel. It is null under every other MAC.
    /// </summary>
    public abstract SimTime? CheckInterval { get; }

    /// <summary>
    /// The strength of the frame that is being heard. It is null outside <see cref="Protocol.OnFrame"/> and
    /// <see cref="Protocol.OnOverhear"/>, and under a radio model that has no signal strength.
    /// </summary>
    public abstract SignalStrength? Signal { get; }

    /// <summary>
    /// The power in dBm at which it sends, unless <see cref="Send"/> asks for less. It is null under a radio model that
    /// has no signal strength.
    /// </summary>
    public abstract double? MaxPowerDbm { get; }

    /// <summary>Where it is now, or null if the network has no positions.</summary>
    public abstract Location? Position { get; }

    /// <summary>How many times it has booted, counting from 1.</summary>
    public abstract int BootCount { get; }

    /// <summary>The only memory that survives a reboot.</summary>
    public PersistentStorage Storage => field ??= new PersistentStorage();

    /// <summary>Which one of the patterns this run has.</summary>
    public abstract TrafficPattern TrafficPattern { get; }

    /// <summary>The time between two broadcasts, or two of an origin's readings. It may be only their mean.</summary>
    public abstract SimTime TrafficInterval { get; }

    /// <summary>How long after its injection a broadcast expires. A later delivery does not count.</summary>
    public abstract SimTime TrafficDeadline { get; }

    /// <summary>The energy that it has left.</summary>
    public abstract Energy Battery { get; }

    /// <summary>The size of a frame that holds a broadcast and nothing else: header and payload.</summary>
    public abstract int DataFrameBytes { get; }

    /// <summary>Whether hearing a broadcast again costs as much as hearing it first. If not, it is free.</summary>
    public abstract bool PaysForEveryCopy { get; }

    /// <summary>Whether it can relay: its battery can pay for receiving one broadcast and transmitting it.</summary>
    public bool IsAble =>
        Battery >= CostToReceive(FrameClass.Data, DataFrameBytes) + CostToTransmit(FrameClass.Data, DataFrameBytes);

    /// <summary>How many times it has called <see cref="Send"/>, over all its boots.</summary>
    internal virtual int SendCount => 0;

    /// <summary>What sending a frame of that class and size costs it.</summary>
    public abstract Energy CostToTransmit(FrameClass frameClass, int bytes);

    /// <summary>What hearing a frame of that class and size costs it.</summary>
    public abstract Energy CostToReceive(FrameClass frameClass, int bytes);

    /// <summary>
    /// A number from 0 up to but not including 1, fixed by the scenario's seed, this sensor and the two arguments.
    /// Asking again gives the same number, so count up <paramref name="number"/> for a series.
    /// </summary>
    public abstract double Random(string purpose, long number);

    /// <summary>
    /// Sends a frame to everyone in range. One that the battery cannot pay for, or that the MAC gives up, is dropped.
    /// </summary>
    public abstract void Transmit(Frame frame);

    /// <summary>
    /// Sends a frame, and reports its outcome to <see cref="Protocol.OnSendCompleted"/> after this call has returned.
    /// </summary>
    /// <param name="frame">What to send.</param>
    /// <param name="destination">
    /// The sensor that must acknowledge it, or null for everyone. The MAC sends it up to four times, and the receiver's
    /// MAC drops the repeats.
    /// </param>
    /// <param name="powerDbm">A transmit power up to <see cref="MaxPowerDbm"/>, which is the default.</param>
    public abstract SendId Send(Frame frame, SensorId? destination = null, double? powerDbm = null);

    /// <summary>
    /// Takes back a frame that has not been on the air yet, and returns whether there was one. It gets no outcome.
    /// </summary>
    public abstract bool Withdraw(SendId send);

    /// <summary>With its radio off a sensor hears nothing and pays only for sleeping. It can still transmit.</summary>
    public abstract void SwitchRadio(bool isOn);

    /// <summary>Sets a timer, in place of any running one with the same number.</summary>
    public abstract void SetTimer(int timer, SimTime delay);

    /// <summary>Stops a timer, if it is running.</summary>
    public abstract void CancelTimer(int timer);

    /// <summary>Hands a broadcast to the application. Only the first time counts.</summary>
    public abstract void Deliver(Broadcast broadcast);

    /// <summary>Hands a reading to the application, at the source. Any time after the first is a duplicate.</summary>
    public abstract void Deliver(Reading reading);

    /// <summary>
    /// Says, at the source, that an election begins. Declarations go to checks and results, never to sensors.
    /// </summary>
    public abstract void DeclareElection(long election);

    /// <summary>
    /// Says what an election made of this sensor, and from which relay it expects broadcasts. Where the source declares
    /// no elections the number is ignored, and each sensor's latest role counts whenever a broadcast leaves the source.
    /// </summary>
    public abstract void DeclareRole(long election, bool isRelay, SensorId? parent);

    /// <summary>Says, at the source, that every role of an election has been declared.</summary>
    public abstract void DeclareSettled(long election);

    /// <summary>
    /// Says that this sensor has begun to relay between elections, which adds to <c>backbone.repairs</c>, or with
    /// <paramref name="isRelay"/> false that it has retired.
    /// </summary>
    public abstract void DeclareRepair(bool isRelay);

    /// <summary>Adds to a metric under <c>counters</c> in the results, summed over all sensors.</summary>
    public abstract void Count(string counter, long amount = 1);

    /// <summary>
    /// Adds a line to the run's <c>events.jsonl</c>, under a name that none of wsnemu's own events has.
    /// </summary>
    public abstract void Record(string name, string message);

    /// <summary>Adds to the result's warnings.</summary>
    internal virtual void Warn(string message) { }
}
