using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Traffic;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Tests;

public class InjectionScheduleTests
{
    private static readonly InjectionSchedule Schedule = new(new Scenario().Resolve());

    [Fact]
    public void A_broadcast_closes_one_microsecond_after_its_deadline() =>
        Assert.Equal(
            (30_000_000, 80_000_001),
            (Schedule.TimeOf(3).Microseconds, Schedule.ClosingTimeOf(3).Microseconds)
        );

    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(29_999_999, 2, 3)]
    [InlineData(30_000_000, 3, 3)]
    [InlineData(30_000_001, 3, 4)]
    public void A_broadcast_is_due_at_its_own_instant(long timeUs, long countUpTo, long firstFrom) =>
        Assert.Equal(
            (countUpTo, firstFrom),
            (Schedule.CountUpTo(new SimTime(timeUs)), Schedule.FirstFrom(new SimTime(timeUs)))
        );
}
