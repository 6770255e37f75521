using CsCheck;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Tests;

public class DuplicateFilterTests
{
    [Fact]
    public void It_agrees_with_a_plain_set_in_any_order()
    {
        foreach (int[] numbers in Gen.Int[1, 40].Array[0, 120].Cases(300))
        {
            var filter = new DuplicateFilter();
            var set = new HashSet<int>();
            Assert.All(numbers, number => Assert.Equal(set.Add(number), filter.IsNew(new Broadcast(number))));
        }
    }
}
