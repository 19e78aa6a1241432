using Htm16xx.Sim.Device;
using static Htm16xx.Sim.Tests.Support.Bench;

namespace Htm16xx.Sim.Tests.Device;

public class VirtualChipTests
{
    [Fact]
    public void Keys_are_still_read_after_thousands_of_presses()
    {
        var chip = new VirtualChip("TM1638");
        var host = new BusHost(chip);
        for (int press = 0; press < 5000; press++)
        {
            chip.Press("K3/KS1");
            chip.Advance(SimTime.FromMilliseconds(20));
            host.ReadKeys()[0].Should().Be(1);
            chip.Release("K3/KS1");
            chip.Advance(SimTime.FromMilliseconds(20));
        }

        host.ReadKeys()[0].Should().Be(0);
    }

    [Fact]
    public void The_host_helper_is_legal_on_every_three_wire_part()
    {
        foreach (string part in VirtualChip.PartNames.Where(name => !PartCatalog.Get(name).IsTwoWire))
        {
            var chip = Lit(part);
            if (chip.Model.Part.Keys.Bytes > 0)
                new BusHost(chip).ReadKeys().Should().OnlyContain(value => value == 0);
            chip.Findings.Should().BeEmpty(part);
        }

        VirtualChip.PartNames.Should().HaveCount(41);
    }

    [Theory]
    [InlineData("TM1638", false, DioDrive.High, "bus-contention")]
    [InlineData("TM1638", false, DioDrive.Released, "")]
    [InlineData("HTM1629F", false, DioDrive.High, "")]
    [InlineData("HTM1629F", true, DioDrive.High, "bus-contention")]
    public void Driving_DIO_high_in_a_read_fights_the_chip(string part, bool tied, DioDrive drive, string rule)
    {
        var chip = Reading(new VirtualChip(part, new ChipOptions { DinTiedToDout = tied }), drive);
        for (int bit = 0; bit < 8; bit++)
        {
            chip.SetClk(chip.Now + Us(1), false);
            chip.SetClk(chip.Now + Us(1), true);
        }

        chip.SetStb(chip.Now + Us(1), true);

        string.Join(' ', chip.Findings.Select(finding => finding.Rule)).Should().Be(rule);
    }

    [Theory]
    [InlineData(99, true, true)]
    [InlineData(100, false, true)]
    [InlineData(299, false, true)]
    [InlineData(300, false, false)]
    public void A_read_before_the_output_is_sure_to_have_settled_is_early(long delayNs, bool level, bool isEarly)
    {
        var chip = Reading(new VirtualChip("TM1638"), DioDrive.Released);
        chip.SetClk(chip.Now + Us(1), false);

        chip.ReadDio(chip.Now + Ns(delayNs)).Should().Be(level);
        chip.Findings.Any(finding => finding.Rule == "early-sample").Should().Be(isEarly);
    }

    [Fact]
    public void Time_running_backwards_is_refused_and_changes_nothing()
    {
        var chip = new VirtualChip("TM1638");
        chip.AdvanceTo(Us(5));

        chip.Invoking(c => c.SetStb(Us(4), false)).Should().Throw<ArgumentOutOfRangeException>().WithMessage("*backwards*");
        (chip.Now, chip.Output("STB")).Should().Be((Us(5), Level.High));
    }

    [Fact]
    public void A_snapshot_restores_everything_any_number_of_times()
    {
        var chip = Lit("TM1649");
        var host = new BusHost(chip);
        chip.Press("K0/KS1");
        chip.Press("KEY2");
        var (saved, savedAt) = (chip.Save(), chip.Now);

        for (int round = 0; round < 3; round++)
        {
            (chip.Now, chip.Panel.Text, chip.Findings.Count).Should().Be((savedAt, "0", 0));
            chip.Advance(Ms(200));
            host.ReadKeys()[0].Should().Be(0x08);
            host.ReadTouch().Should().Be(0xA1FD);
            chip.OnTime(1, 1, Us(4752), Us(2 * 4752)).Should().Be(Us(462));
            chip.Release("K0/KS1");
            chip.Release("KEY2");
            host.Send(0x48);
            host.Send(0xC0, 0x06);
            chip.Advance(Ms(200));
            chip.Restore(saved);
        }

        new VirtualChip("TM1649").Invoking(other => other.Restore(saved)).Should().Throw<ArgumentException>();
    }

    // KS1's pulse ends 8 slots and 66 us into the frame, at 4290 us.
    [Theory]
    [InlineData(0, 4000, 1)]
    [InlineData(1000, 3000, 1)]
    [InlineData(1000, 4090, 0)]
    public void A_bouncing_contact_can_be_open_at_its_pulse(long bounceUs, long pressedAtUs, int firstByte)
    {
        var chip = new VirtualChip("TM1638", new ChipOptions { Bounce = Us(bounceUs) });
        chip.AdvanceTo(Us(pressedAtUs));
        chip.Press("K3/KS1");
        chip.AdvanceTo(Ms(5));

        new BusHost(chip).ReadKeys()[0].Should().Be((byte)firstByte);
        chip.AdvanceTo(Ms(10));
        new BusHost(chip).ReadKeys()[0].Should().Be(1);
    }

    [Fact]
    public void Releasing_a_key_that_is_up_does_not_make_it_chatter()
    {
        var chip = new VirtualChip("TM1638", new ChipOptions { Bounce = Ms(1) });
        chip.AdvanceTo(Us(4090));
        chip.Release("K3/KS1");
        chip.AdvanceTo(Ms(5));

        new BusHost(chip).ReadKeys()[0].Should().Be(0);
    }

    [Fact]
    public void A_touch_read_on_a_part_without_pads_is_refused_before_time_moves()
    {
        var chip = new VirtualChip("TM1638");

        new BusHost(chip).Invoking(host => host.ReadTouch()).Should().Throw<InputException>().WithMessage("*no touch port*");
        chip.Now.Should().Be(SimTime.Zero);
    }

    [Theory]
    [InlineData("cathode", "J", 1)]
    [InlineData("led-and-key", "1", 0)]
    public void Two_keys_on_a_K_line_light_a_wrong_LED_unless_the_board_has_diodes(string board, string text, int findings)
    {
        var chip = Lit("TM1638", board);
        new BusHost(chip).Send(0xC0, 0x06);

        chip.Press("K3/KS3");
        chip.Press("K3/KS4");

        (chip.Panel.Text, chip.Findings.Count).Should().Be((text, findings));
    }

    [Fact]
    public void On_time_follows_the_brightness_over_any_window_however_late()
    {
        var chip = Lit("TM1638");
        SimTime frame = Us(4752), late = frame * 75_000_000;
        chip.AdvanceTo(late - Us(1000));
        new BusHost(chip).Send(0x88);
        chip.AdvanceTo(late + (frame * 10));

        chip.OnTime(1, 1, frame, frame * 11).Should().Be(Us(10 * 14 * 33));
        chip.OnTime(1, 1, late - frame, chip.Now).Should().Be(Us((14 + 10) * 33));
        chip.OnTime(7, 1, SimTime.Zero, chip.Now).Should().Be(SimTime.Zero);
    }

    [Fact]
    public void A_window_older_than_the_history_is_refused()
    {
        var chip = Lit("TM1638");
        var host = new BusHost(chip);
        for (int i = 0; i <= DisplayHistory.ChangesKept; i++)
            host.Send(0xC2, (byte)(1 + (i % 2)));

        chip.Invoking(c => c.OnTime(1, 1, SimTime.Zero, c.Now)).Should().Throw<ArgumentOutOfRangeException>();
        chip.OnTime(1, 1, Us(4752 * 10), Us(4752 * 11)).Should().Be(Us(462));
    }

    [Fact]
    public void A_log_appears_when_it_is_closed_and_reads_back_as_a_capture()
    {
        using var scratch = new Scratch();
        string path = scratch.PathOf("run.vcd");
        var chip = new VirtualChip("TM1638");
        var host = new BusHost(chip);
        using (chip.LogVcd(path))
        {
            chip.Press("K1/KS2");
            chip.Advance(Ms(10));
            host.Send(0xC0, 0x3F);
            host.ReadKeys();
            File.Exists(path).Should().BeFalse();
        }

        Htm.Run("decode", path, "--chip", "TM1638", "--format", "hex").Lines.Should().Equal("C0 3F", "42 40 00 00 00");
    }

    [Fact]
    public void Wrong_names_say_what_would_be_right()
    {
        var chip = new VirtualChip("TM1638", new ChipOptions { Board = "led-and-key" });

        FluentActions.Invoking(() => new VirtualChip("TM1683")).Should().Throw<InputException>().WithMessage("*Did you mean TM1638?*");
        chip.Invoking(c => c.Press("K0/KS1")).Should().Throw<InputException>().WithMessage("*KS1-8 x K1, K2, K3*");
        chip.Invoking(c => c.Press("S9")).Should().Throw<InputException>().WithMessage("*S1, S2*");
        chip.Invoking(c => c.Output("SEG11")).Should().Throw<InputException>().WithMessage("*SEG10, GRID1*");
    }

    [Fact]
    public void Setting_pins_allocates_nothing()
    {
        var host = new BusHost(Lit("TM1638"));

        Allocations.Of(() => () => host.Send(0xC0, 0x3F, 0x00)).Should().Be(0);
    }

    private static VirtualChip Lit(string part, string board = null)
    {
        var chip = new VirtualChip(part, new ChipOptions { Board = board });
        var host = new BusHost(chip);
        host.Send([0xC0, 0x3F, .. new byte[chip.Ram.Count - 1]]);
        host.Send(0x8F);
        return chip;
    }

    private static VirtualChip Reading(VirtualChip chip, DioDrive drive)
    {
        chip.SetStb(Us(2), false);
        for (int bit = 0; bit < 8; bit++)
        {
            chip.SetClk(chip.Now + Us(1), false);
            chip.SetDio(chip.Now, (0x42 >> bit & 1) != 0 ? DioDrive.High : DioDrive.Low);
            chip.SetClk(chip.Now + Us(1), true);
        }

        chip.SetDio(chip.Now + Us(1), drive);
        return chip;
    }
}
