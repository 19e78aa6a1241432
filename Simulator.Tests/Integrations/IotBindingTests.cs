using System.Device.Gpio;
using Iot.Device.Tm16xx;

namespace Htm16xx.Sim.Tests.Integrations;

/// <summary>The drivers of Iot.Device.Bindings 4.2.0, unmodified. What is expected comes from their code and the datasheets.</summary>
public class IotBindingTests
{
    private const int Clk = 21;
    private const int Dio = 20;

    private static readonly Character[] Digits = [Character.Digit1, Character.Digit2, Character.Digit3, Character.Digit4];

    [Fact]
    public void The_Tm1637_binding_shows_its_digits_and_gets_every_ACK()
    {
        var chip = new VirtualChip("TM1637", new ChipOptions { Board = "four-digit" });
        var pins = new ChipGpioDriver(chip, Clk, Dio);
        using var display = new Tm1637(Clk, Dio, new GpioController(pins)) { ThrowWhenIoError = true };

        display.SetScreen(brightness: 3);
        display.Display(Digits);
        display.Display(1, Character.Digit9);

        chip.Panel.Text.Should().Be("1934");
        chip.Brightness.Should().Be(3);
        chip.Transactions.Should().Be(9);
        pins.Passed.Should().BeTrue(pins.Verdict);
    }

    // It makes DIO an output again, set high, before it raises CLK for the ninth time. SetScreen sends 4 bytes, and Display 9.
    [Fact]
    public void It_drives_DIO_high_against_each_ACK()
    {
        var chip = new VirtualChip("TM1637");
        using var display = new Tm1637(Clk, Dio, new GpioController(new ChipGpioDriver(chip, Clk, Dio)));

        display.SetScreen();
        display.Display(Digits);

        chip.Findings.Where(finding => finding.Severity > Severity.Note).Select(finding => (finding.Rule, finding.Severity, finding.Count))
            .Should().Equal(("ack-contention", Severity.Warning, 4L + 9));
    }

    // Its display-control byte stays 00, which is no command, until a setting changes.
    [Fact]
    public void It_says_that_the_screen_is_on_without_ever_switching_it_on()
    {
        var chip = new VirtualChip("TM1637");
        using var display = new Tm1637(Clk, Dio, new GpioController(new ChipGpioDriver(chip, Clk, Dio)));

        display.Display(Digits);

        display.IsScreenOn.Should().BeTrue();
        chip.DisplayOn.Should().BeFalse();
        chip.Findings.Select(finding => finding.Rule).Should().Contain(["unsupported-command", "display-never-on"]);
    }

    // The sheet asks for 100 ns, and only the call itself lies between DIO and the rising CLK.
    [Theory]
    [InlineData(99, true)]
    [InlineData(100, false)]
    public void It_leaves_the_setup_time_to_the_pins(int callNanoseconds, bool isTooShort)
    {
        var chip = new VirtualChip("TM1637");
        var pins = new ChipGpioDriver(chip, Clk, Dio) { CallTime = SimTime.FromNanoseconds(callNanoseconds) };
        using var display = new Tm1637(Clk, Dio, new GpioController(pins));

        display.SetScreen();

        chip.Findings.Any(finding => finding.Rule == "data-setup").Should().Be(isTooShort);
    }

    [Fact]
    public void The_Tm1650_binding_shows_its_digits()
    {
        var chip = new VirtualChip("TM1650");
        var pins = new ChipGpioDriver(chip, Clk, Dio);
        using var display = new Tm1650(Clk, Dio, new GpioController(pins)) { ThrowWhenIoError = true };

        display.Display(Digits);

        chip.Panel.Text.Should().Be("1234");
        pins.Passed.Should().BeTrue(pins.Verdict);
        chip.Findings.Where(finding => finding.Severity > Severity.Note).Select(finding => finding.Rule).Should().Equal("ack-contention");
    }

    [Fact]
    public void With_its_pins_swapped_it_misses_the_ACK_and_does_not_pass()
    {
        var pins = new ChipGpioDriver(new VirtualChip("TM1637"), Clk, Dio);
        using var display = new Tm1637(Dio, Clk, new GpioController(pins)) { ThrowWhenIoError = true };

        display.Invoking(swapped => swapped.Display(Digits)).Should().Throw<IOException>();
        pins.Passed.Should().BeFalse();
    }
}
