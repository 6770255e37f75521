using Emulator.Coordinator.Studies.Statistics;

namespace Emulator.Coordinator.Tests;

public class EstimateTests
{
    [Theory]
    [InlineData(2, 12.7062)]
    [InlineData(5, 2.7764)]
    [InlineData(30, 2.0452)]
    [InlineData(100, 1.9842)]
    [InlineData(1_000_000, 1.9600)]
    public void The_interval_is_Students_t_times_the_standard_error(int count, double t)
    {
        var estimate = Estimate.Of([.. Enumerable.Range(1, count).Select(value => (double)value)]);

        double sd = Math.Sqrt(count * (count + 1.0) / 12);
        Assert.Equal((count, (count + 1) / 2.0, 1, count), (estimate.Count, estimate.Mean, estimate.Min, estimate.Max));
        Assert.Equal(sd, estimate.Sd!.Value, 1e-5);
        Assert.Equal(t, (estimate.CiHigh - estimate.Mean)!.Value / (sd / Math.Sqrt(count)), 1e-4);
        Assert.Equal(t, (estimate.Mean - estimate.CiLow)!.Value / (sd / Math.Sqrt(count)), 1e-4);
    }

    [Fact]
    public void Equal_values_have_exactly_no_spread() =>
        Assert.Equal(new Estimate(3, 0.1, 0, 0.1, 0.1, 0.1, 0.1), Estimate.Of([0.1, 0.1, 0.1]));

    [Fact]
    public void One_value_has_no_interval_and_none_has_no_mean()
    {
        Assert.Equal(new Estimate(1, 7, null, null, null, 7, 7), Estimate.Of([7]));
        Assert.Equal(new Estimate(0, null, null, null, null, null, null), Estimate.Of([]));
    }
}
