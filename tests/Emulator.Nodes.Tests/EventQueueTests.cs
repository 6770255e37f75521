using CsCheck;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Regions;
using Emulator.Nodes.Sensors;

namespace Emulator.Nodes.Tests;

public class EventQueueTests
{
    private const int Slots = 20;

    [Fact]
    public void Timers_fire_by_time_and_then_in_the_order_in_which_they_were_set()
    {
        foreach (var calls in Gen.Select(Gen.Int[0, 3], Gen.Int[0, 5], Gen.Int[0, 4]).Array[0, 60].Cases(300))
        {
            var timers = new TimerQueue();
            var expected = new List<(int Timer, SimTime Due)>();
            foreach (var (call, timer, due) in calls)
            {
                bool fires = call == 0 && expected.Count > 0;
                int removed = fires ? expected.MinBy(each => each.Due).Timer : timer;
                expected.RemoveAll(each => each.Timer == removed);
                if (fires)
                {
                    Assert.Equal(removed, timers.TakeNext());
                }
                else if (call == 1)
                {
                    timers.Cancel(timer);
                }
                else
                {
                    timers.Set(timer, new SimTime(due));
                    expected.Add((timer, new SimTime(due)));
                }

                Assert.Equal(expected.Select(each => each.Due).Append(SimTime.Never).Min(), timers.NextDue);
            }
        }
    }

    [Fact]
    public void A_window_wakes_exactly_the_sensors_with_an_event_in_it_and_no_promise_passes_an_event()
    {
        // Delays lie on both sides of the wheel's span.
        var delay = Gen.Frequency((6, Gen.Long[0, 4000]), (2, Gen.Long[7800, 8600]), (1, Gen.Const(-1L)));
        byte[] hops = [.. Enumerable.Range(0, Slots).Select(slot => (byte)(slot % 4))];
        var hop = new SimTime(544);
        var window = new SimTime(192);
        foreach (var changes in Gen.Select(Gen.Int[0, Slots - 1], delay, delay, Gen.Bool).Array[0, 200].Cases(100))
        {
            var queue = new WakeupQueue(Slots);
            var inboxes = new Inboxes(Slots, keepsLinks: false);
            SimTime[] dues = [.. Enumerable.Repeat(SimTime.Never, Slots)];
            SimTime now = SimTime.Zero;
            foreach (var (slot, phy, other, runsWindow) in changes)
            {
                Set(slot, After(phy), After(other));
                Assert.InRange(queue.Next.Microseconds, now.Microseconds, dues.Min().Microseconds);
                Assert.Equal(
                    dues.Select((due, i) => due == SimTime.Never ? due : due + (hop * hops[i]) + window).Min(),
                    queue.EarliestEffect(hops, hop, window, best: SimTime.Never)
                );
                if (!runsWindow || queue.Next == SimTime.Never)
                    continue;

                now = queue.Next + window;
                queue.Wake(queue.Next, now, inboxes);
                int[] woken = [.. inboxes.Active.ToArray().Order()];
                Assert.Equal(Enumerable.Range(0, Slots).Where(i => dues[i] < now), woken);
                Array.ForEach(woken, i => Set(i, SimTime.Never, SimTime.Never));
                inboxes.Clear();
            }

            SimTime After(long delay) => delay < 0 ? SimTime.Never : now + new SimTime(delay);

            void Set(int slot, SimTime phy, SimTime other)
            {
                queue.Set(slot, other);
                queue.SetPhyDue(slot, phy);
                dues[slot] = SimTime.Min(phy, other);
            }
        }
    }
}
