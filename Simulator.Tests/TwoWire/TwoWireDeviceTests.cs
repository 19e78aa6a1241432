namespace Htm16xx.Sim.Tests.TwoWire;

public class TwoWireDeviceTests
{
    // The chip's ACK falls on the clock meant for the STOP, and hides it.
    [Theory]
    [InlineData("40; C0 66 5B 00 00 00 00; 8F")]
    [InlineData("40; C0 06 5B 4F 66; 8F")]
    [InlineData("C0 06 5B 4F 66; 8F")]
    [InlineData("8F; 40; C0 06 5B 4F 66")]
    [InlineData("40; 8F; C0 3F 3F 3F 3F 3F 3F")]
    [InlineData("44; C0 06; 8F")]
    [InlineData("44; C0 06; C1 5B; C2 4F; C3 66; 8A")]
    [InlineData("8A; C0 06 5B 4F 66")]
    public void One_refresh_with_no_ACK_clocks_is_garbled(string frames)
    {
        var chip = new VirtualChip("TM1637");
        foreach ((bool isClk, bool high) in new Script("TM1640").Send(frames).Moves)
        {
            chip.Advance(Micro(3));
            if (isClk)
                chip.SetClk(chip.Now, high);
            else
                chip.SetDio(chip.Now, high ? DioDrive.Released : DioDrive.Low);
        }

        chip.Findings.Should().Contain(finding => finding.Rule == "garbled-traffic" && finding.Severity == Severity.Error)
            .Which.Fix.Should().MatchRegex("9 clocks|ninth clock");
    }

    // The measurements are those that docs/two-wire.md cites, in microseconds.
    [Theory]
    [InlineData(7, 349, 359)]
    [InlineData(1, 51, 53)]
    public void The_TM1640s_slots_and_duties_are_those_seen_on_silicon(int brightness, double least, double most)
    {
        const double MeasuredFrame = 6320;
        const double MeasuredSlot = 395;
        var chip = new VirtualChip("TM1640", new ChipOptions { OscillatorHz = 569_620 });
        var host = new BusHost(chip);
        host.Send([0xC0, .. Enumerable.Repeat((byte)1, 16)]);
        host.Send((byte)(0x88 + brightness));
        chip.AdvanceTo(Micro(3 * MeasuredFrame));

        for (int grid = 1; grid <= 16; grid++)
        {
            double slot = MeasuredFrame + ((grid - 1) * MeasuredSlot);
            double lit = OnTime(chip, grid, slot, slot + MeasuredSlot);

            // A picture cannot be read finer than half of one of the slot's sixteenths.
            lit.Should().BeApproximately((least + most) / 2, MeasuredSlot / 32);
            OnTime(chip, grid, MeasuredFrame, 2 * MeasuredFrame).Should().BeApproximately(lit, 0.1);
        }
    }

    [Theory]
    [InlineData(0x11, 1)]
    [InlineData(0x01, 8)]
    public void The_TM1650s_slots_and_duties_are_those_seen_on_silicon(byte system, int eighths)
    {
        const double MeasuredFrame = 4680;
        const double MeasuredSlot = 1170;
        var chip = new VirtualChip("TM1650", new ChipOptions { OscillatorHz = 769_231 });
        var host = new BusHost(chip);
        for (byte digit = 0x68; digit <= 0x6E; digit += 2)
            host.Send(digit, 1);
        host.Send(0x48, system);
        chip.AdvanceTo(Micro(3 * MeasuredFrame));

        for (int grid = 1; grid <= 4; grid++)
        {
            double slot = MeasuredFrame + ((grid - 1) * MeasuredSlot);
            double lit = eighths * MeasuredSlot / 8;

            OnTime(chip, grid, slot, slot + lit).Should().BeApproximately(lit, 0.1);
            OnTime(chip, grid, MeasuredFrame, 2 * MeasuredFrame).Should().BeApproximately(lit, 0.1);
        }
    }

    [Theory]
    [InlineData("TM1636", "K2/KS4", 0xEC)]
    [InlineData("TM1637", "K1/KS3", 0xF5)]
    [InlineData("TM1651", "K1/KS7", 0xF1)]
    [InlineData("FD650", "KI5/DIG2", 0x65)]
    public void The_host_helper_reads_a_key_code_without_a_finding(string part, string key, byte code)
    {
        var chip = new VirtualChip(part);
        var host = new BusHost(chip);
        byte[][] setup = part == "FD650" ? [[0x68, 0], [0x6A, 0], [0x6C, 0], [0x6E, 0], [0x48, 1]] : [];
        Array.ForEach(setup, frame => host.Send(frame));
        chip.Press(key);
        chip.Advance(SimTime.FromMilliseconds(130));
        ChipSnapshot pressed = chip.Save();
        chip.Release(key);
        chip.Advance(SimTime.FromMilliseconds(130));
        chip.Restore(pressed);

        host.ReadKeys().Should().Equal(code);
        chip.Findings.Should().BeEmpty();
    }

    [Theory]
    [InlineData(2, Severity.Note)]
    [InlineData(7, Severity.Warning)]
    public void Driving_against_the_ACK_counts_for_more_if_the_ninth_clock_rises_in_it(int microseconds, Severity level)
    {
        using var scratch = new Scratch();
        string rise = microseconds > 5 ? "wait 5us\nclk 1\nwait 2us\ndio z" : "wait 2us\ndio z\nwait 3us\nclk 1";
        string vector = $"version 2\nchip TM1637\nbus start\nbits 00000001\ndio 1\nwait 5us\nclk 0\n{rise}\nbus stop\n";

        Finding only = Htm.Check(scratch.Write("ack.vec", vector), new CheckOptions()).Chips[0].Findings.Single();

        (only.Rule, only.Severity).Should().Be(("ack-contention", level));
        only.Message.Should().EndWith($"{microseconds - 1}.9 us");
    }

    [Fact]
    public void A_devices_log_is_checked_again_with_the_same_result()
    {
        using var scratch = new Scratch();
        var chip = new VirtualChip("TM1637", new ChipOptions { Board = "clock" });
        var host = new BusHost(chip);
        using (chip.LogVcd(scratch.PathOf("log.vcd")))
        {
            host.Send(0xC0, 0x06, 0xDB, 0x4F, 0x66);
            host.Send(0x8F);
            host.ReadKeys();
        }

        ChipResult again = Htm.Check(scratch.PathOf("log.vcd"), new CheckOptions()).Chips.Single();

        (again.PartName, again.Panel.Text, again.Transactions).Should().Be(("TM1637", "12:34", 3));
        again.Findings.Should().BeEmpty();
    }

    // As mcauser's MicroPython drivers begin: both lines low, so that the first START is none.
    [Theory]
    [InlineData("TM1637", 0x40, false, Severity.Warning)]
    [InlineData("TM1640", 0x40, false, Severity.Warning)]
    [InlineData("TM1637", 0x40, true, Severity.Error)]
    [InlineData("TM1637", 0x44, false, Severity.Error)]
    [InlineData("TM1637", 0x8C, false, Severity.Error)]
    [InlineData("TM1650", 0x40, false, Severity.Error)]
    public void A_lost_command_is_an_error_unless_it_only_asks_for_the_mode_of_power_on(string part, int lost, bool isLater, Severity level)
    {
        var chip = new VirtualChip(part);
        var host = new BusHost(chip);
        if (isLater)
            host.Send(0x44);
        for (int bit = 0; bit <= 8; bit++)
        {
            chip.SetClk(chip.Now + Micro(10), high: false);
            chip.SetDio(chip.Now + Micro(10), (lost >> bit & 1) == 1 ? DioDrive.High : DioDrive.Low);
            chip.SetClk(chip.Now + Micro(10), high: true);
        }

        chip.SetDio(chip.Now + Micro(10), DioDrive.Released);
        host.Send(part == "TM1650" ? [0x48, 0x00] : [0x80]);

        chip.Findings.Single(finding => finding.Rule == "missing-start").Severity.Should().Be(level);
    }

    private static SimTime Micro(double microseconds) => new((long)(microseconds * 1e6));

    private static double OnTime(VirtualChip chip, int grid, double from, double to) =>
        chip.OnTime(1, grid, Micro(from), Micro(to)).Picoseconds / 1e6;
}
