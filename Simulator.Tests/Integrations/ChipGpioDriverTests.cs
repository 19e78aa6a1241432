using System.Device.Gpio;

namespace Htm16xx.Sim.Tests.Integrations;

public class ChipGpioDriverTests
{
    private const int Stb = 17;
    private const int Clk = 27;
    private const int Dio = 22;

    private readonly VirtualChip chip = new("TM1638", new ChipOptions { Board = "led-and-key" });

    public static TheoryData<string> ThreeWireParts => [.. PartCatalog.All.Where(part => !part.IsTwoWire).Select(part => part.Name)];

    [Fact]
    public void A_three_wire_driver_writes_digits_and_reads_a_key()
    {
        var pins = new ChipGpioDriver(chip, Clk, Dio, Stb);
        using var gpio = Open(pins);

        Send(gpio, [0xC0, 0x66, 0x00, 0x5B, .. new byte[13]]);
        Send(gpio, 0x8F);
        chip.Press("S2");
        chip.Advance(SimTime.FromMilliseconds(20));

        Read(gpio, 4, PinMode.Input).Should().Equal(0, 1, 0, 0);
        chip.Panel.Text.Should().Be("42");
        chip.Findings.Should().BeEmpty();
        pins.Passed.Should().BeTrue();
        pins.Verdict.Should().StartWith("PASS: TM1638 on CLK=27 DIO=22 STB=17\n").And.Contain("take 2 us each").And.Contain("not proven");
    }

    [Theory]
    [MemberData(nameof(ThreeWireParts))]
    public void The_default_call_time_meets_the_limits_of(string part)
    {
        var other = new VirtualChip(part, new ChipOptions { DinTiedToDout = true });
        using var gpio = Open(new ChipGpioDriver(other, Clk, Dio, Stb));

        Send(gpio, 0x40);
        Send(gpio, 0x80);
        if (PartCatalog.Get(part).Keys.Bytes > 0)
            Read(gpio, 1, PinMode.InputPullUp);

        other.Transactions.Should().BeGreaterThanOrEqualTo(2);
        other.Findings.Should().BeEmpty();
    }

    [Fact]
    public void DIO_left_as_an_output_in_a_read_fails()
    {
        var pins = new ChipGpioDriver(chip, Clk, Dio, Stb);
        using var gpio = Open(pins);

        Read(gpio, 4, PinMode.Output);

        pins.Passed.Should().BeFalse();
        pins.Verdict.Should().StartWith("error dio-not-released").And.Contain("\nFAIL: ");
    }

    [Fact]
    public void Quick_pins_break_a_limit_and_the_verdict_says_that_waits_were_not_seen()
    {
        var pins = new ChipGpioDriver(chip, Clk, Dio, Stb) { CallTime = SimTime.FromNanoseconds(399) };
        using var gpio = Open(pins);

        Send(gpio, 0x40);

        pins.Verdict.Should().Contain("clk-pulse-width: CLK held a level for 399 ns").And.Contain("without the driver's own waits");
    }

    [Fact]
    public void Traffic_on_other_pins_is_no_pass()
    {
        var pins = new ChipGpioDriver(chip, clk: 1, dio: 2, stb: 3);
        using var gpio = Open(pins);

        Send(gpio, 0x40);

        pins.Passed.Should().BeFalse();
        pins.Verdict.Should().Be("NO VERDICT: the TM1638 had no transaction on CLK=1 DIO=2 STB=3.");
    }

    [Fact]
    public void Each_call_takes_the_call_time_and_real_waits_take_none()
    {
        using var gpio = new GpioController(new ChipGpioDriver(chip, Clk, Dio, Stb) { CallTime = SimTime.FromMicroseconds(7) });

        gpio.OpenPin(Clk, PinMode.Output, PinValue.High);
        gpio.Toggle(Clk);
        Thread.Sleep(2);

        gpio.Read(Clk).Should().Be(PinValue.Low);
        chip.Now.Should().Be(SimTime.FromMicroseconds(21));
    }

    [Fact]
    public void A_pin_that_is_let_go_or_closed_is_pulled_up()
    {
        using var gpio = new GpioController(new ChipGpioDriver(chip, Clk, Dio, Stb));

        gpio.OpenPin(Clk, PinMode.Output);
        chip.Output("CLK").Should().Be(Level.Low);
        gpio.SetPinMode(Clk, PinMode.Input);
        chip.Output("CLK").Should().Be(Level.High);
        gpio.Read(Clk).Should().Be(PinValue.High);

        gpio.OpenPin(Dio, PinMode.Output);
        chip.Output("DIO").Should().Be(Level.Low);
        gpio.ClosePin(Dio);
        chip.Output("DIO").Should().Be(Level.High);
    }

    [Fact]
    public void What_cannot_work_is_refused()
    {
        using var gpio = Open(new ChipGpioDriver(chip, Clk, Dio, Stb));

        Assert.Throws<ArgumentException>(() => new ChipGpioDriver(chip, Clk, Dio, Dio));
        Assert.Throws<ArgumentException>("stb", () => new ChipGpioDriver(chip, Clk, Dio));
        Assert.Throws<ArgumentOutOfRangeException>(() => new ChipGpioDriver(chip, Clk, Dio, Stb) { CallTime = SimTime.Zero });
        Assert.Throws<NotSupportedException>(() => gpio.WaitForEvent(Dio, PinEventTypes.Falling, TimeSpan.Zero));
    }

    [Fact]
    public void The_core_library_does_not_depend_on_GPIO() =>
        typeof(VirtualChip).Assembly.GetReferencedAssemblies().Should().NotContain(assembly => assembly.Name == "System.Device.Gpio");

    private static GpioController Open(ChipGpioDriver pins)
    {
        var gpio = new GpioController(pins);
        foreach (int pin in new[] { Stb, Clk, Dio })
            gpio.OpenPin(pin, PinMode.Output, PinValue.High);
        return gpio;
    }

    private static void Send(GpioController gpio, params byte[] bytes)
    {
        gpio.Write(Stb, PinValue.Low);
        foreach (byte value in bytes)
            ShiftOut(gpio, value);
        gpio.Write(Stb, PinValue.High);
    }

    private static void ShiftOut(GpioController gpio, byte value)
    {
        for (int bit = 0; bit < 8; bit++)
        {
            gpio.Write(Clk, PinValue.Low);
            gpio.Write(Dio, value >> bit & 1);
            gpio.Write(Clk, PinValue.High);
        }
    }

    private static int[] Read(GpioController gpio, int count, PinMode dioMode)
    {
        int[] bytes = new int[count];
        gpio.Write(Stb, PinValue.Low);
        ShiftOut(gpio, 0x42);
        gpio.SetPinMode(Dio, dioMode);
        for (int bit = 0; bit < count * 8; bit++)
        {
            gpio.Write(Clk, PinValue.Low);
            bytes[bit / 8] |= (int)gpio.Read(Dio) << (bit % 8);
            gpio.Write(Clk, PinValue.High);
        }

        gpio.Write(Stb, PinValue.High);
        gpio.SetPinMode(Dio, PinMode.Output);
        return bytes;
    }
}
