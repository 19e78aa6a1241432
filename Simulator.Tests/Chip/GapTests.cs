namespace Htm16xx.Sim.Tests.Chip;

/// <summary>The firmware may have sent anything while a recording was paused.</summary>
public class GapTests
{
    private static readonly SimTime Resumption = Bench.Ms(100);

    [Fact]
    public void RAM_and_display_control_are_unknown_after_a_gap()
    {
        ChipModel chip = Across(new Trace().Send("40", "C0 3F 00", "8F"), "40");

        chip.Ram().Should().StartWith("-- --");
        chip.Registers.IsOn.Should().BeNull();
        chip.Verdict().Should().Be("note truncated-capture");
    }

    [Fact]
    public void A_burst_after_a_gap_is_not_judged_by_the_fixed_address_set_before_it() =>
        Across(new Trace().Send("44"), "C0 3F 00 06").Verdict().Should().Be("note truncated-capture");

    [Fact]
    public void A_transaction_that_a_gap_cuts_is_no_fault_of_the_firmware() =>
        Across(new Trace().Send("40").Open().Bytes("C0").Bits(0x3F, 3), "8F").Verdict(Severity.Warning).Should().BeEmpty();

    [Fact]
    public void A_display_that_a_mode_blanked_may_have_been_turned_on_in_the_gap() =>
        Across(new Trace().Send("03", "8F", "00"), "40").Verdict(Severity.Warning).Should().BeEmpty();

    private static ChipModel Across(Trace before, string after)
    {
        var chip = new ChipModel(PartCatalog.Get("TM1628"), new ChipSetup());
        chip.Judge(Sampling.Exact);
        chip.Apply(before.Changes);
        chip.CrossGap(chip.Now, new PinChange(Resumption, Pins.Idle), Pins.Idle);

        Trace rest = new Trace().Wait(Resumption.Picoseconds / 1000).Send(after);
        chip.Apply(rest.Changes.AsSpan(1));
        chip.Finish(rest.End);
        return chip;
    }
}
