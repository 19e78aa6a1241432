using static Htm16xx.Sim.Tests.Support.Bench;

namespace Htm16xx.Sim.Tests.Rules;

/// <summary>Who drives DIO in a key read, and what the line then carries.</summary>
public class KeyReadTests
{
    [Theory]
    [InlineData("LLLLLLLL", "error dio-not-released: the host held DIO low through 8 key bits")]
    [InlineData("LZZZZZZZ", "warning dio-not-released: the host held DIO low through 1 key bit")]
    [InlineData("ZZZZZZZZ", "")]

    // Bit 1 is 0. The chip pulls low 100 ns after falling CLK, and the host drives on for the 2 us of that clock.
    [InlineData("ZHZZZZZZ",
        "warning bus-contention: the host drove DIO high for 1.9 us while the chip pulled it low, which put a key bit at risk")]
    [InlineData("HZZZZZZZ", "")]

    // The chip holds bit 1 for 100 ns into the next clock, long after it was sampled, and then pulls low for bit 2 as well.
    [InlineData("ZZHZZZZZ",
        "warning bus-contention: the host drove DIO high for 2 us while the chip pulled it low, which put a key bit at risk")]
    public void The_hosts_drive_in_each_bit_is_judged(string drives, string expected)
    {
        VirtualChip chip = InRead();
        foreach (char drive in drives)
            Clock(chip, drive switch { 'L' => DioDrive.Low, 'H' => DioDrive.High, _ => DioDrive.Released });
        chip.SetStb(chip.Now, true);

        Summary(chip).Should().Be(expected);
    }

    [Theory]
    [InlineData(false,
        "note bus-contention: the host drove DIO high for 3 us while the chip pulled it low, only after the bit was sampled")]
    [InlineData(true, "warning bus-contention: the host drove DIO high for 3 us while the chip pulled it low, which put a key bit at risk")]
    public void Taking_the_line_back_early_is_a_note_unless_the_bit_is_still_to_be_read(bool readsLate, string expected)
    {
        VirtualChip chip = InRead();
        Clock(chip, DioDrive.Released);
        Clock(chip, DioDrive.Released);
        chip.SetDio(chip.Now, DioDrive.High);
        if (readsLate)
            chip.ReadDio(chip.Now);
        chip.Advance(Us(3));
        string whileOpen = Summary(chip);
        chip.SetStb(chip.Now, true);

        Summary(chip).Should().Be(expected).And.Be(whileOpen);
    }

    [Theory]
    [InlineData(0, 31, "warning slow-rise")]
    [InlineData(9, 22, "warning slow-rise")]
    [InlineData(30, 0, "")]

    // No key has bit 7, after which some drivers turn the line round.
    [InlineData(7, 24, "")]
    public void A_rise_while_CLK_is_high_is_slow_if_it_is_of_a_key_bit_and_the_read_goes_on(int bit, int bitsAfter, string expected) =>
        new Trace().Open().Bytes("42").Wait(2000).Bits(0, bit + 1).Wait(400).Set(Pins.Dio, true).Bits(0, bitsAfter).Close()
            .Send("C0 00 00 00 00").Play().Verdict().Should().Be(expected);

    [Fact]
    public void A_slow_rise_explains_the_key_that_it_hid()
    {
        var chip = new ChipModel(PartCatalog.Get("TM1638"), new ChipSetup()) { KeySource = KeySource.CapturedWithPresses };
        chip.Contacts.Add([new KeyPress(new Key(3, 1), SimTime.Zero, null)]);

        new Trace().Wait(30_000_000).Open().Bytes("42").Wait(2000).Bits(0, 1).Wait(400).Set(Pins.Dio, true).Bits(0, 31).Close()
            .PlayInto(chip);

        chip.Verdict().Should().Be("warning slow-rise; key-mismatch");
        new Standard().IsMetBy(Assessment.Of(chip)).Should().BeFalse("a folded error is still an error");
    }

    [Fact]
    public void A_read_that_stops_inside_a_byte_gives_its_keys_and_no_finding()
    {
        using var scratch = new Scratch();
        Trace trace = new Trace().Open().Bytes("42 00 00 00").Bits(0b10000, 5).Close().Send("42 00");
        string path = scratch.Write("short.vcd", trace.ToVcd());

        trace.Play("HTM1628").Rules().Should().BeEmpty();
        Htm.Run("decode", path, "--chip", "HTM1628").Lines[1].Should().EndWith("read keys: K2/KS8; 5 more bits read");
        Htm.Run("show", path, "--chip", "HTM1628").Lines.Where(line => line.Contains("keys:"))
            .Should().ContainSingle("K2/KS8 is not read again");
    }

    // A TM1649 scans in 4.752 ms and samples KS1 462 us before the latch. 30% slow, a press can take 7.449 ms to show.
    [Theory]
    [InlineData(7_400, null, false)]
    [InlineData(7_500, null, true)]
    [InlineData(5_200, 500_000L, false)]
    [InlineData(5_300, 500_000L, true)]
    public void A_press_may_take_as_long_to_show_as_a_slow_oscillator_needs(long microseconds, long? oscillatorHz, bool isMismatch)
    {
        Trace trace = new Trace().Wait(20_000_000).Open().Bytes("42");
        SimTime pressed = Ns(trace.Now) - Us(microseconds);
        var setup = new ChipSetup { OscillatorHz = oscillatorHz };
        var chip = new ChipModel(PartCatalog.Get("TM1649"), setup) { KeySource = KeySource.CapturedWithPresses };
        chip.Contacts.Add([new KeyPress(new Key(0, 1), pressed, null)]);

        trace.Wait(2000).Bytes("00").Close().PlayInto(chip).Rules().Contains("key-mismatch").Should().Be(isMismatch);
    }

    private static string Summary(VirtualChip chip) => string.Join(", ", chip.Findings.Where(finding => finding.Rule != "truncated-capture")
        .Select(finding => $"{finding.Severity.Word()} {finding.Rule}: {finding.Message}"));

    // K3/KS1, which is bit 0, is down.
    private static VirtualChip InRead()
    {
        var chip = new VirtualChip("HTM1638");
        chip.Press("K3/KS1");
        chip.SetStb(Ms(20), false);
        for (int bit = 0; bit < 8; bit++)
            Clock(chip, (0x42 >> bit & 1) == 1 ? DioDrive.High : DioDrive.Low);
        return chip;
    }

    private static void Clock(VirtualChip chip, DioDrive drive)
    {
        chip.SetClk(chip.Now, false);
        chip.SetDio(chip.Now, drive);
        chip.SetClk(chip.Now + Us(1), true);
        chip.Advance(Us(1));
    }
}
