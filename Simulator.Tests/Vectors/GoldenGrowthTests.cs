using CsCheck;
using Htm16xx.Sim.Vectors;

namespace Htm16xx.Sim.Tests.Vectors;

/// <summary>A display too short to settle leaves open where in the vector the capture is. That must not make work pile up.</summary>
public sealed class GoldenGrowthTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // Pauses are in microseconds, and are taken in turn. A display settles after 2000.
    [Theory]
    [InlineData(2, "3000", "1800", "")]
    [InlineData(2, "3000", "1900 2100", "")]
    [InlineData(2, "1900 2100 2100", "2100 1900", "")]
    [InlineData(7, "3000", "1800 1800 1800 2500", "")]
    [InlineData(9999, "3000", "1800", "")]
    [InlineData(9999, "1800", "3000", "")]
    [InlineData(9999, "1800", "3000", "C6 00")]
    public void Four_times_the_changes_take_about_four_times_the_comparisons(int looks, string recorded, string compared, string extra)
    {
        long Comparisons(int changes)
        {
            string capture = scratch.Write("old.vcd", Cycling(looks, changes, recorded, "").ToVcd());
            string path = scratch.PathOf("golden.vec");
            Htm.Run("record", capture, "--chip", "TM1638", "--board", "cathode", "-o", path, "--force").Exit.Should().Be(0);
            Vector vector = VectorFile.Read(path, new RunOptions());
            var chip = new ChipModel(vector.Setup.Part, vector.Setup.Chip);
            var comparison = new GoldenComparison(vector, chip, "new", TestContext.Current.CancellationToken);
            chip.Observer = comparison.Observer;
            Trace trace = Cycling(looks, changes, compared, extra);
            chip.Apply(trace.Changes);
            chip.Finish(trace.End);
            comparison.Finish().Failures.Should().BeEmpty();
            return comparison.Comparisons;
        }

        long few = Comparisons(200);

        // Comparing with every open position would take sixteen times as many. The start costs more, while few are open.
        Comparisons(800).Should().BeInRange(2 * few, 6 * few);
    }

    [Fact]
    public void A_change_that_is_missing_from_a_long_fast_blink_is_noticed()
    {
        string golden = scratch.PathOf("golden.vec");
        Htm.Run("record", scratch.Write("old.vcd", Cycling(2, 400, "3000", "").ToVcd()), "--chip", "TM1638", "-o", golden);

        Htm.Run("test", golden, "--capture", scratch.Write("new.vcd", Cycling(2, 398, "1800", "").ToVcd())).Out
            .Should().Contain("missing display");
    }

    // The second look is glimpsed, the first comes back and settles again, and only then does the second settle.
    [Theory]
    [InlineData("3000 1000 3000 3000")]
    [InlineData("3000 1000 3000 1000 3000 3000 1000")]
    public void A_glimpse_of_the_next_display_does_not_lose_the_place(string pauses)
    {
        string capture = scratch.Write("old.vcd", Cycling(2, 28, pauses, "").ToVcd());
        string golden = scratch.PathOf("golden.vec");
        Htm.Run("record", capture, "--chip", "TM1638", "-o", golden);

        Htm.Run("test", golden, "--capture", capture).Exit.Should().Be(0);
    }

    [Fact]
    public void Positions_move_as_a_plain_set_of_them_would() => Property.Seed.Holds(12, seed =>
    {
        var random = new Random(seed);
        int period = random.Next(1, 5);
        int last = random.Next(1, 260);
        int[] kinds = [.. Enumerable.Range(0, last).Select(n => random.Next(90) == 0 ? random.Next(period) : n % period), -1];
        int shown = 0;
        int staying = 0;
        var positions = new Positions(last);
        var mayMoveOn = PositionQuestion.Of(kinds, position => kinds[position] == shown);
        var mayStay = PositionQuestion.Of(kinds, position => kinds[position] == staying);
        HashSet<int> plain = [0];
        for (int step = 0; step < 300 && plain.Count > 0; step++)
        {
            shown = step % period;
            staying = random.Next(-1, period);
            bool allStay = random.Next(40) > 0;
            HashSet<int> next = [.. plain.Where(position => allStay || kinds[position] == staying)];
            foreach (int position in plain)
            {
                for (int at = position; kinds[at] == shown; at++)
                    next.Add(at + 1);
            }

            plain = next;
            positions.MoveOn(mayMoveOn, allStay ? null : mayStay);

            Assert.True(plain.SetEquals(Enumerable.Range(0, last + 1).Where(positions.Contains)), $"step {step}");
            Assert.True(positions.IsEmpty ? plain.Count == 0 : (positions.Nearest, positions.Furthest) == (plain.Min(), plain.Max()));
        }
    });

    [Fact]
    public void Any_run_of_stretches_is_unsteady_where_one_of_them_is()
    {
        Led[] leds = [.. Enumerable.Range(1, 13).Select(segment => new Led(segment, 1))];
        var stretches = new UnsteadyStretches([.. leds.Select(led => new Unsteadiness(LedSet.Of(led), Brightness: false))]);

        for (int first = 0; first < leds.Length; first++)
        {
            for (int last = first; last < leds.Length; last++)
                stretches.In(first, last).Leds.Leds.Should().Equal(leds[first..(last + 1)]);
        }
    }

    // Only the first two digits are written, unless the extra transaction makes more of the RAM known.
    private static Trace Cycling(int looks, int changes, string pauses, string extra)
    {
        long[] lengths = [.. pauses.Split(' ').Select(pause => 1000 * long.Parse(pause))];
        Trace trace = new Trace().Send(["40", .. extra == "" ? [] : (string[])[extra], "C0 00 00 00", "8A"]).Wait(10_000_000);
        for (int change = 0; change < changes; change++)
        {
            int look = (change % looks) + 1;
            trace.Send($"C0 {look & 0xFF:X2} 00 {look >> 8:X2}").Wait(lengths[change % lengths.Length]);
        }

        return trace.Wait(10_000_000);
    }
}
