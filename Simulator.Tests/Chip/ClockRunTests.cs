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

    [Fact]
    public void A_probe_on_a_window_before_time_zero_sees_every_clock()
    {
        var early = SimTime.FromMilliseconds(-1);
        PinChange[] changes = [.. new Trace().Send("C0 00 00 00 00").Changes.Select(change => change with { Time = change.Time + early })];
        var clock = new FallingClocks();
        var chip = new ChipModel(PartCatalog.Get("TM1638"), new ChipSetup());
        chip.Probe = new WireProbe(chip, clock, early, SimTime.Zero);

        chip.Apply(changes);

        clock.Count.Should().Be(40);
    }

    private sealed class FallingClocks : IWireSink
    {
        private bool wasHigh;

        public int Count { get; private set; }

        public void OnWires(SimTime time, Wires wires)
        {
            bool isHigh = (wires.High >> Wires.BusShift & Pins.Clk) != 0;
            Count += wasHigh && !isHigh ? 1 : 0;
            wasHigh = isHigh;
        }
    }
}
