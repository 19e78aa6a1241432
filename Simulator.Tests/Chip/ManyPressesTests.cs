namespace Htm16xx.Sim.Tests.Chip;

public class ManyPressesTests
{
    [Theory]
    [InlineData(5_000_000)]
    [InlineData(1_000)]
    public void Ten_times_the_presses_take_about_ten_times_the_work(long nanosecondsApart) =>
        Visits(3000, nanosecondsApart).Should().BeLessThan(12 * Visits(300, nanosecondsApart));

    // Bouncing presses of each key in turn, and then reads that show none of the keys, though one is still held.
    private static long Visits(int count, long nanosecondsApart)
    {
        SimTime apart = SimTime.FromNanoseconds(nanosecondsApart);
        var chip = new ChipModel(PartCatalog.Get("TM1638"), new ChipSetup { Bounce = apart });
        IEnumerable<KeyPress> presses = Enumerable.Range(0, count)
            .Select(n => new KeyPress(new Key(1 + (n % 2), 1 + (n % 7)), apart * n, apart * (n + 2)));
        chip.Contacts.Add(presses.Append(new KeyPress(new Key(3, 1), SimTime.Zero, null)));

        chip.Apply(new PinChange(SimTime.Zero, Pins.Idle));
        chip.AdvanceTo(apart * (count + 3));
        for (int milliseconds = 0; milliseconds < 20; milliseconds++)
            KeyBounds.CouldRead(chip, SimTime.FromMilliseconds(milliseconds) + chip.Now, keys: 0, chip.Part.Keys.Mask);

        chip.Keys.Held.Should().Be(chip.Part.Keys.MaskOf(new Key(3, 1)));
        return chip.Contacts.Visits;
    }
}
