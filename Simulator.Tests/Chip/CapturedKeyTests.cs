namespace Htm16xx.Sim.Tests.Chip;

public class CapturedKeyTests
{
    [Theory]
    [InlineData(false, "42 04 00 00 00", false)]
    [InlineData(false, "42 40 00 00 00", true)]
    [InlineData(true, "42 04 00 00 00", true)]
    public void A_key_down_at_the_start_of_a_capture_may_be_read_at_once_unless_that_is_power_on(bool powerOn, string read, bool fires)
    {
        ChipModel chip = WithPress("TM1638", new ChipSetup { PowerOn = powerOn }, new KeyPress(new Key(1, 1), SimTime.Zero, null));

        chip.Apply(new Trace().Send(read).Changes);

        Assessment.Of(chip).Findings.Any(finding => finding.Rule == "key-mismatch").Should().Be(fires);
    }

    private static ChipModel WithPress(string part, ChipSetup setup, KeyPress press)
    {
        var chip = new ChipModel(PartCatalog.Get(part), setup) { KeySource = KeySource.CapturedWithPresses };
        chip.Contacts.Add([press]);
        return chip;
    }
}
