using CsCheck;

namespace Htm16xx.Sim.Tests.Support;

public class PropertyTests
{
    [Fact]
    public void A_test_meets_the_same_inputs_every_time()
    {
        List<int> first = [];
        List<int> second = [];

        int count = Property.Seed.Holds(20, first.Add);
        Property.Seed.Holds(20, second.Add);

        first.Should().HaveCount(count).And.Equal(second);
        first.Distinct().Should().HaveCountGreaterThan(count / 2);
    }

    [Fact]
    public void A_failure_is_shrunk()
    {
        Gen<int[]> lists = Gen.Int[0, 9].Array[0, 50];

        Action check = () => lists.Holds(20, list => Assert.DoesNotContain(7, list));

        check.Should().Throw<CsCheckException>().Which.Message.Should().Contain("[7]");
    }
}
