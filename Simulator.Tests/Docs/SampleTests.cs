using System.Device.Gpio;
using System.Diagnostics.CodeAnalysis;
using Iot.Device.Tm16xx;

namespace Htm16xx.Sim.Tests.Docs;

/// <summary>The C# samples of the docs, word for word.</summary>
[SuppressMessage("Usage", "xUnit1051", Justification = "A sample passes no test runner's token.")]
public class SampleTests
{
    [Fact]
    public void A_display_is_written_and_read_back()
    {
        var chip = new VirtualChip("TM1638", new ChipOptions { Board = "led-and-key" });
        var host = new BusHost(chip);
        host.Send([0xC0, 0x66, 0x00, 0x5B, .. new byte[13]]);
        host.Send(0x8F);

        Assert.Equal("42", chip.Panel.Text);
        Assert.Empty(chip.Findings);
    }

    [Fact]
    public void An_IoT_binding_drives_the_chip()
    {
        var chip = new VirtualChip("TM1637", new ChipOptions { Board = "four-digit" });
        var pins = new ChipGpioDriver(chip, clk: 21, dio: 20);
        using var display = new Tm1637(21, 20, new GpioController(pins));

        display.SetScreen(brightness: 2);
        display.Display(Character.Digit4, Character.Digit2);

        Assert.Equal("42", chip.Panel.Text);
        Assert.True(pins.Passed, pins.Verdict);
    }

    [Fact]
    public void A_capture_is_checked()
    {
        string path = Path.Combine(Outside.Repository, "examples", "timer.vcd");

        CheckResult result = Checker.Check(path, new CheckOptions { Chip = "TM1638", Board = "led-and-key" });
        ChipResult chip = result.Chips.Single();

        Assert.False(result.Passed);
        Assert.Equal("read-wait", chip.Findings[0].Rule);
        Assert.Equal(4, chip.Findings[0].Places[0].Transaction);
        Assert.Equal(TimingVerdict.Pass, chip.Timing.Single(timing => timing.Rule == "data-setup").Verdict);
        Assert.Equal("12.33", chip.Panel.Text);
        Assert.Equal(4, chip.Brightness);
    }

    [Fact]
    public void The_host_helper_does_the_pins()
    {
        var chip = new VirtualChip("TM1628");
        var host = new BusHost(chip);
        host.Send([0xC0, 0x06, 0x00, 0x5B, .. new byte[11]]);
        host.Send(0x8B);
        chip.Press("K1/KS3");
        chip.Advance(SimTime.FromMilliseconds(20));

        Assert.Equal([0, 1, 0, 0, 0], host.ReadKeys());
        Assert.Equal("12", chip.Panel.Text);

        // In one frame, an LED is lit for 10/16 of a 528 us slot.
        SimTime lit = chip.OnTime(segment: 2, grid: 1, chip.Now - SimTime.FromMicroseconds(4224), chip.Now);
        Assert.Equal(SimTime.FromMicroseconds(330), lit);
    }

    [Fact]
    public void Keys_are_read_by_SPI()
    {
        var chip = new VirtualChip("TM1638");
        var spi = new SpiHost(chip, mode: 3, BitOrder.Lsb, rateHz: 1_000_000);
        chip.Press("K3/KS1");
        chip.Advance(SimTime.FromMilliseconds(20));

        spi.Select();
        spi.Transfer(0x42);
        chip.Advance(SimTime.FromMicroseconds(2));
        byte[] keys = spi.Transfer(0xFF, 0xFF, 0xFF, 0xFF);
        spi.Deselect();

        Assert.Equal([1, 0, 0, 0], keys);
        Assert.Empty(chip.Findings);
    }

    [Fact]
    public void A_hasty_host_is_caught()
    {
        var chip = new VirtualChip("TM1638");
        SimTime now = SimTime.Zero, delay = SimTime.FromNanoseconds(300);
        chip.SetStb(now += delay, high: false);
        for (int bit = 0; bit < 8; bit++)
        {
            chip.SetClk(now += delay, high: false);
            chip.SetDio(now, (0x40 >> bit & 1) == 1 ? DioDrive.High : DioDrive.Low);
            chip.SetClk(now += delay, high: true);
        }

        chip.SetStb(now + SimTime.FromMicroseconds(1), high: true);

        Assert.Equal("clk-pulse-width", chip.Findings[0].Rule);
        Assert.Equal("CLK held a level for 300 ns at worst; the limit is 400 ns", chip.Findings[0].Message);
    }
}
