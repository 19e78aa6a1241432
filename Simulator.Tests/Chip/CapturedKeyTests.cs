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

    [Fact]
    public void A_key_may_have_been_sampled_two_mode_changes_ago()
    {
        // KS1 is sampled just before 20 ms in mode 3 and latched at 24.7 ms. A frame of mode 3 and one of mode 0 last until 31.5 ms.
        var press = new KeyPress(new Key(1, 1), SimTime.Zero, SimTime.FromMilliseconds(20));
        ChipModel chip = WithPress("TM1628", new ChipSetup(), press);

        chip.Apply(new Trace().Wait(25_000_000).Send("00").Wait(5_000_000).Send("01").Wait(1_000_000).Send("42 01 00 00 00 00").Changes);

        Assessment.Of(chip).Findings.Should().NotContain(finding => finding.Rule == "key-mismatch");
    }

    [Theory]
    [InlineData("42 FF FF FF FF", "42 44 00 00 00")]
    [InlineData("42 04 04 00 00", "42 04", "42 04 04 00 00")]
    public void A_chord_counts_once_whatever_reads_say_nothing_about_it(params string[] reads)
    {
        var chip = new ChipModel(PartCatalog.Get("TM1638"), new ChipSetup());

        chip.Apply(new Trace().Send(reads).Changes);

        Assessment.Of(chip).Findings.Should().ContainSingle(finding => finding.Rule == "key-chord-short").Which.Count.Should().Be(1);
    }

    private static ChipModel WithPress(string part, ChipSetup setup, KeyPress press)
    {
        var chip = new ChipModel(PartCatalog.Get(part), setup) { KeySource = KeySource.CapturedWithPresses };
        chip.Contacts.Add([press]);
        return chip;
    }
}
