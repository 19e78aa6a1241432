using static Htm16xx.Sim.Tests.Support.Bench;

namespace Htm16xx.Sim.Tests.Chip;

public class TouchTests
{
    private static readonly SimTime Tick = new(1);

    [Theory]
    [InlineData("", 0xA0FF)]
    [InlineData("KEY1", 0xA1FE)]
    [InlineData("KEY8", 0xA17F)]
    [InlineData("KEY1 KEY2", 0xA2FC)]
    [InlineData("KEY1 KEY2 KEY3 KEY4 KEY5 KEY6 KEY7 KEY8", 0xA800)]
    public void The_serial_word_holds_the_pads_their_count_and_the_stop_bits(string pads, ushort word)
    {
        var chip = Touching(Ms(1), pads);
        chip.Advance(Ms(125));

        new BusHost(chip).ReadTouch().Should().Be(word);
        chip.Output("BIN3").Should().Be(Level.High);
        chip.Findings.Should().BeEmpty();
    }

    [Theory]
    [InlineData(1, false, 125)]
    [InlineData(7999, false, 125)]
    [InlineData(8000, false, 150)]
    [InlineData(1, true, 125)]
    [InlineData(8000, true, 900)]
    public void DATA_falls_after_the_response_time(long touchedAtMs, bool lowPower, long responseMs)
    {
        var chip = Touching(Ms(touchedAtMs), "KEY3", new ChipOptions { LscGrounded = lowPower });

        chip.Advance(Ms(responseMs) - Tick);
        chip.Output("BIN3").Should().Be(Level.High);
        chip.Advance(Tick);
        chip.Output("BIN3").Should().Be(Level.Low);
    }

    [Fact]
    public void Standby_counts_from_the_last_release()
    {
        var chip = Touching(Ms(1000), "KEY1", new ChipOptions { OmsGrounded = true });
        chip.AdvanceTo(Ms(20_000));
        chip.Release("KEY1");
        chip.AdvanceTo(Ms(27_000));
        chip.Press("KEY2");

        chip.Advance(Ms(125));

        Bin(chip).Should().Be("0110");
    }

    [Theory]
    [InlineData("", "1111")]
    [InlineData("KEY1", "0111")]
    [InlineData("KEY4", "0100")]
    [InlineData("KEY8", "0000")]
    [InlineData("KEY7 KEY3", "0101")]
    public void The_parallel_output_numbers_the_lowest_pad(string pads, string bin)
    {
        var chip = Touching(Ms(1), pads, new ChipOptions { OmsGrounded = true });

        chip.Advance(Ms(125));

        Bin(chip).Should().Be(bin);
    }

    [Fact]
    public void A_pad_held_for_64_s_reads_untouched_until_it_is_touched_again()
    {
        var chip = Touching(Ms(1000), "KEY1", new ChipOptions { OmsGrounded = true });

        chip.AdvanceTo(Ms(65_000) - Tick);
        Bin(chip).Should().Be("0111");
        chip.Advance(Tick);
        Bin(chip).Should().Be("1111");
        chip.AdvanceTo(Ms(66_000));
        chip.Release("KEY1");
        chip.Advance(Ms(500));
        Bin(chip).Should().Be("1111");
        chip.Press("KEY1");
        chip.Advance(Ms(125));
        Bin(chip).Should().Be("0111");
    }

    [Fact]
    public void A_pad_held_at_power_on_is_calibrated_out()
    {
        var chip = Touching(SimTime.Zero, "KEY1");
        chip.Advance(Ms(1000));

        new BusHost(chip).ReadTouch().Should().Be(0xA0FF);
    }

    [Fact]
    public void A_touch_shorter_than_the_response_time_is_missed()
    {
        var chip = Touching(Ms(1), "KEY1");
        chip.Advance(Ms(100));
        chip.Release("KEY1");
        chip.Advance(Ms(50));

        chip.Output("BIN3").Should().Be(Level.High);
    }

    [Theory]
    [InlineData(20_000, "")]
    [InlineData(19_999, "touch-clock-width")]
    public void The_clock_is_held_to_20_us(long halfNs, string rule)
    {
        var chip = new VirtualChip("TM1649");

        Clock(chip, 16, Ns(halfNs), Ns(halfNs));

        Rules(chip).Should().Be(rule);
    }

    [Theory]
    [InlineData(new[] { 16, 16 }, 0, "")]
    [InlineData(new[] { 16, 16 }, 1000, "")]
    [InlineData(new[] { 8, 8, 8, 8 }, 1000, "")]
    [InlineData(new[] { 5, 11 }, 1000, "")]
    [InlineData(new[] { 5 }, 1000, "")]
    [InlineData(new[] { 5, 16 }, 1000, "touch-retry")]
    [InlineData(new[] { 8, 16 }, 1000, "touch-retry")]
    [InlineData(new[] { 5, 8, 8 }, 1000, "touch-retry")]
    [InlineData(new[] { 5, 5 }, 1000, "")]
    [InlineData(new[] { 5, 11, 5 }, 1000, "")]
    [InlineData(new[] { 5, 27 }, 75, "")]
    [InlineData(new[] { 8, 16, 8 }, 75, "")]
    [InlineData(new[] { 5, 5, 16 }, 1000, "touch-retry")]
    [InlineData(new[] { 15, 15, 15 }, 1000, "touch-retry")]
    [InlineData(new[] { 5, 16 }, 5974, "touch-retry")]
    [InlineData(new[] { 5, 16 }, 5975, "")]
    public void A_read_too_soon_after_a_broken_one_is_an_error(int[] bursts, long extraGapUs, string rule)
    {
        var chip = new VirtualChip("TM1649");
        foreach (int clocks in bursts)
        {
            Clock(chip, clocks, Us(25), Us(25));
            chip.Advance(Us(extraGapUs));
        }

        chip.Advance(Ms(10));

        Rules(chip).Should().Be(rule);
    }

    [Fact]
    public void A_clock_that_is_mostly_high_is_not_taken_for_stopping()
    {
        var chip = new VirtualChip("TM1649");

        Clock(chip, 37, Us(500), Us(20));
        chip.Advance(Ms(10));

        chip.Findings.Should().BeEmpty();
    }

    [Fact]
    public void After_6_ms_of_quiet_the_word_starts_over()
    {
        var chip = Touching(Ms(1), "KEY1");
        chip.Advance(Ms(200));
        Clock(chip, 5, Us(25), Us(25));
        chip.Advance(Ms(6));

        new BusHost(chip).ReadTouch().Should().Be(0xA1FE);
    }

    [Fact]
    public void A_capture_of_BIN2_reads_the_pads_that_were_given()
    {
        using var scratch = new Scratch();
        var trace = new Trace().Set(Pins.Bin2, true).Send("8F").Wait(200_000_000);
        for (int clock = 0; clock < 16; clock++)
            trace.Wait(25_000).Set(Pins.Bin2, false).Wait(clock == 9 ? 10_000 : 25_000).Set(Pins.Bin2, true);
        string[] args = [scratch.Write("touch.vcd", trace.ToVcd()), "--chip", "TM1649", "--press", "KEY2@10ms..1s"];

        Htm.Run(["decode", .. args]).Out.Should().Contain("touch word A1FD: KEY2");
        Htm.Run(["check", .. args]).Out.Should().Contain("error touch-clock-width: BIN2 held a level for 10 us");
    }

    [Fact]
    public void A_capture_of_the_touch_port_alone_is_not_inside_a_transaction()
    {
        using var scratch = new Scratch();
        string clocks = string.Concat(Enumerable.Range(2, 32).Select(edge => $"#{edge * 25} {edge % 2}!\n"));
        string path = scratch.Write("touch.vcd", "$timescale 1us $end $var wire 1 ! BIN2 $end $enddefinitions $end\n#0 1!\n" + clocks);

        Htm.Run("check", path, "--chip", "TM1649").Out.Should().Contain("1 touch read").And.Contain("PASS: 0 errors, 0 warnings, 0 notes");
    }

    private static VirtualChip Touching(SimTime from, string pads, ChipOptions options = null)
    {
        var chip = new VirtualChip("TM1649", options);
        chip.AdvanceTo(from);
        foreach (string pad in pads.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            chip.Press(pad);
        return chip;
    }

    private static void Clock(VirtualChip chip, int clocks, SimTime high, SimTime low)
    {
        for (int i = 0; i < clocks; i++)
        {
            chip.SetTouchClock(chip.Now + high, false);
            chip.SetTouchClock(chip.Now + low, true);
        }
    }

    private static string Bin(VirtualChip chip) => string.Concat("3210".Select(n => (int)chip.Output($"BIN{n}")));

    private static string Rules(VirtualChip chip) => string.Join(' ', chip.Findings.Select(finding => finding.Rule));
}
