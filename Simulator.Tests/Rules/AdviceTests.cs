namespace Htm16xx.Sim.Tests.Rules;

/// <summary>Where a rule chooses among fixes, each case gets the one that would work.</summary>
public class AdviceTests
{
    // K3/KS1 is bit 0 of a TM1638's first key byte, and K3/KS2 is bit 4. No key is bit 3.
    [Theory]
    [InlineData("00 00 00 00", "Every bit is 0.*")]
    [InlineData("08 00 00 00", "The chip is not what drives the line.*")]
    [InlineData("10 00 00 00", "Check the wiring*")]
    public void A_wrong_key_read_is_told_apart_from_a_line_that_the_chip_does_not_drive(string keyBytes, string fix)
    {
        var chip = new ChipModel(PartCatalog.Get("TM1638"), new ChipSetup()) { KeySource = KeySource.CapturedWithPresses };
        chip.Contacts.Add([new KeyPress(new Key(3, 1), SimTime.Zero, null)]);

        new Trace().Wait(30_000_000).Send($"42 {keyBytes}").PlayInto(chip);

        chip.Finding("key-mismatch").Fix.Should().Match(fix);
    }

    [Theory]
    [InlineData(10, true)]
    [InlineData(500, false)]
    public void Extra_clocks_are_put_down_to_ringing_only_when_they_are_very_short(long pulseNs, bool mayBeRinging)
    {
        var trace = new Trace();
        foreach ((int command, int extraClocks) in new[] { (0x40, 2), (0x8F, 3), (0x44, 4), (0x8F, 5) })
        {
            trace.Open().Bits(command, 8);
            for (int clock = 0; clock < extraClocks; clock++)
                trace.Wait(1000).Set(Pins.Clk, false).Wait(pulseNs).Set(Pins.Clk, true);
            trace.Close();
        }

        trace.Play().Finding("garbled-traffic").Fix.Contains("ringing").Should().Be(mayBeRinging);
    }

    [Fact]
    public void A_transaction_that_is_still_open_counts_towards_the_diagnosis() =>
        new Trace().Send("40").Open().Bytes(string.Concat(Enumerable.Repeat("C0 3F 06 5B 4F ", 12))).Play()
            .Finding("garbled-traffic").Message.Should().Contain("STB stays low");

    [Fact]
    public void A_spike_on_STB_in_every_write_is_blamed_and_the_traffic_is_not()
    {
        var trace = new Trace();
        for (int write = 0; write < 4; write++)
            trace.Open().Bytes("C0").Bits(0x3F, 4).Wait(300).Set(Pins.Stb, true).Wait(50).Set(Pins.Stb, false).Bits(0x3, 4).Close();

        trace.Send("40").Play().Rules().Should().Contain("stb-pulse-width").And.NotContain("garbled-traffic");
    }
}
