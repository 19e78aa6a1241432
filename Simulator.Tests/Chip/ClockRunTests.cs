namespace Htm16xx.Sim.Tests.Chip;

public class ClockRunTests
{
    [Fact]
    public void A_side_line_falling_while_CLK_is_high_is_not_taken_for_the_clock_edge()
    {
        Trace trace = new Trace().Set(Pins.Dout, true).Open().Bits(0xC0, 8).Wait(900).Set(Pins.Dout, false).Wait(-900).Bytes("00 00 00 00");
        var chip = new ChipModel(PartCatalog.Get("HTM1629F"), new ChipSetup { SeparateDout = true });

        chip.Apply(trace.Close().Changes);

        Assessment.Of(chip).Findings.Should().BeEmpty();
    }
}
