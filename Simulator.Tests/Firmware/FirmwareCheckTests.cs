using System.Text.Json;

namespace Htm16xx.Sim.Tests.Firmware;

public sealed class FirmwareCheckTests : IDisposable
{
    private const string Zero = "0x3F", One = "0x06";

    private static readonly string[] Module = ["--chip", "TM1638", "--board", "led-and-key"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("uno", "counter.elf")]
    [InlineData("uno", "counter.hex")]
    [InlineData("uno", "hardware-spi.elf")]
    [InlineData("mega", "counter.elf")]
    [InlineData("mega", "hardware-spi.elf")]
    [InlineData("leonardo", "counter.elf")]
    [InlineData("leonardo", "hardware-spi.elf")]
    public void The_sketch_passes_its_vector(string board, string file)
    {
        Outcome outcome = Htm.Run("test", Avr.Example("arduino/counter.vec"), "--capture", Avr.Sketch(file, board));

        outcome.Exit.Should().Be(0, outcome.ToString());
    }

    [Theory]
    [InlineData("hasty-clock.elf", "clk-pulse-width", "pulseClock (counter.ino:")]
    [InlineData("unreleased-dio.elf", "dio-not-released", "counter.ino:")]
    [InlineData("default-bit-order.elf", "bit-order", "counter.ino:")]
    public void Each_faulty_build_fails_the_vector_for_its_fault(string file, string rule, string code)
    {
        Outcome outcome = Htm.Run("test", Avr.Example("arduino/counter.vec"), "--capture", Avr.Sketch(file));

        outcome.Exit.Should().Be(1, outcome.ToString());
        outcome.Out.Should().Contain($"error {rule}:");
        Check(Avr.Sketch(file)).Out.Should().Contain($"error {rule}:").And.Contain(code);
    }

    [Fact]
    public void A_HEX_file_is_taken_for_an_Uno_and_its_pins_are_found()
    {
        JsonElement json = Check(Avr.Sketch("counter.hex"), "--press", "S1@20ms..60ms", "--json").Json;

        json.GetProperty("verdict").GetString().Should().Be("pass");
        json.GetProperty("findings").EnumerateArray().Should().BeEmpty();
        json.GetProperty("signals").EnumerateObject().Select(pin => pin.Value.GetString()).Should().Equal("PD7", "PB0", "PB1");
        json.GetProperty("panel").GetProperty("text").GetString().Should().Be("       1");
        json.GetProperty("notes")[0].GetString().Should().Contain("Arduino Uno");
        json.GetProperty("serial").EnumerateArray().Select(line => line.GetProperty("text").GetString()).Should().Equal("ready", "count 1");
        json.GetProperty("serial")[1].GetProperty("time_ns").GetDouble().Should().BeInRange(20e6, 45e6);
    }

    [Fact]
    public void No_part_need_be_named()
    {
        JsonElement json = Htm.Run("check", Avr.Sketch("hasty-clock.hex"), "--for", "50ms", "--json").Json;

        json.GetProperty("chip").GetString().Should().Be("TM1638");
        json.GetProperty("chip_is_guess").GetBoolean().Should().BeTrue();
        json.GetProperty("findings")[0].GetProperty("rule").GetString().Should().Be("clk-pulse-width");
        json.GetProperty("panel").GetProperty("text").GetString().Should().Be("       0");
    }

    [Fact]
    public void Pins_may_be_given_by_Arduino_number_all_or_some()
    {
        Check(Avr.Sketch("counter.hex", "mega"), "--mcu", "mega", "--stb", "7", "--clk", "D8", "--dio", "ph6")
            .Lines[0].Should().EndWith("atmega2560 at 16 MHz, STB=PH4 CLK=PH5 DIO=PH6");
        Check(Avr.Sketch("counter.hex"), "--clk", "8").Lines[0].Should().EndWith("STB=PD7 CLK=PB0 DIO=PB1 (found by behaviour)");
    }

    [Fact]
    public void The_library_checks_firmware_too()
    {
        var options = new CheckOptions { Chip = "TM1638", Mcu = "uno", ClockHz = 8_000_000, Duration = SimTime.FromMilliseconds(50) };

        Finding finding = Htm.Check(Avr.Sketch("hasty-clock.elf"), options)
            .Chips[0].Findings.Single(each => each.Rule == "clk-pulse-width");

        // Two stores in a row, of two cycles each.
        finding.Message.Should().Contain("250 ns");
        finding.Places[0].Code.Should().StartWith("pulseClock (counter.ino:");
    }

    [Theory]
    [InlineData("-gdwarf-2", "blip (test.c:3), from hurry (test.c:6), from main (test.c:10)")]
    [InlineData("-gdwarf-4", "blip (test.c:3), from hurry (test.c:6), from main (test.c:10)")]
    [InlineData("-gstabs", "blip (test.c:3), from hurry (test.c:6), from main (test.c:10)")]
    [InlineData("-g0", "blip, from hurry, from main")]
    [InlineData("-s", null)]
    public void A_finding_names_the_code_that_made_its_edge_however_long_ago(string debug, string? code)
    {
        string firmware = Avr.Compile("""
            __attribute__((noinline)) void blip(void) {
                PORTB &= ~CLK;
                PORTB |= CLK;
            }
            __attribute__((noinline)) void hurry(void) {
                set(STB, 0); put(0xC0); for (int i = 0; i < 8; i++) { blip(); _delay_us(2); } set(STB, 1);
            }
            int main(void) {
                for (int i = 0; i < 40; i++) show(STB, 0x3F);
                hurry();
                for (;;) show(STB, 0x3F);
            }
            """, debug);

        JsonElement finding = Check(firmware, "--json").Json.GetProperty("findings")[0];

        finding.GetProperty("rule").GetString().Should().Be("clk-pulse-width");
        finding.GetProperty("places").EnumerateArray()
            .Select(place => place.TryGetProperty("code", out JsonElement at) ? at.GetString() : null)
            .Should().HaveCount(5).And.OnlyContain(each => each == code);
    }

    [Fact]
    public void Chips_that_share_lines_are_all_found_even_one_that_starts_late()
    {
        string firmware = Avr.Compile($"int main(void) {{ show(STB, {Zero}); _delay_ms(150); show(8, {One}); for (;;); }}");

        Check(firmware, "--json").Json.GetProperty("chips").EnumerateArray()
            .Select(chip => $"{chip.GetProperty("signals").GetProperty("stb")} {chip.GetProperty("panel").GetProperty("text")}")
            .Should().Equal("PB0 0", "PB3 1");
        Htm.Run(["show", firmware, "--for", "200ms", .. Module])
            .Out.Should().Contain("Later on, the firmware drives").And.Contain("STB=PB3");
        Check(firmware, "--stb", "PB3").Out.Should().Contain("\"1\"").And.NotContain("Chip 2");
    }

    [Fact]
    public void Two_chips_that_answer_one_read_are_caught() => Check(Avr.Compile($$"""
        int main(void) {
            show(STB, {{Zero}}); show(8, {{One}});
            set(STB | 8, 0); put(0x42); DDRB &= ~DIO; for (int i = 0; i < 32; i++) { set(CLK, 0); set(CLK, 1); } set(STB | 8, 1);
            for (;;);
        }
        """), "--stb", "PB0", "--stb", "PB3", "--clk", "PB1", "--dio", "PB2").Out.Should().Contain("double-select");

    [Theory]
    [InlineData("int main(void) { for (;;); }", "*never touched the bus in 200 ms*no pin moved*")]
    [InlineData("int main(void) { DDRB = 32; for (;;) { PINB = 32; _delay_ms(9); } }", "*never touched the bus*only PB5 moved*")]
    [InlineData("int main(void) { DDRD = 255; for (;;) { PORTD++; _delay_us(90); } }", "*no three of them like STB, CLK and DIO*")]
    [InlineData("int main(void) { cli(); sleep_mode(); }", "*never touched the bus*went to sleep for good*")]
    [InlineData("int main(void) { ((void (*)(void))0x3000)(); }", "*the firmware crashed*ran past the end of its code*")]
    [InlineData("int main(void) { *(volatile char *)0xF000 = 1; for (;;); }", "*the firmware crashed*invalid*in main*")]
    [InlineData("int main(void) { DDRD = 28; for (;;); }", "*PD2, PD3, PD4 did no more than go to a first level. If it starts later*")]
    [InlineData("int main(void) { for (;;) { PORTD ^= 12; _delay_ms(1); } }", "*writes to PD2, PD3 as an input*pinMode*")]
    [InlineData("int main(void) { UCSR0B = 8; UDR0 = '?'; for (;;); }", "*never touched the bus*last serial line*was \"?\"*")]
    [InlineData("int main(void) { DDRB = 44; SPCR = 0x7E; for (;;) { set(4, 0); SPDR = 0x8A; set(4, 1); _delay_ms(1); } }",
        "*sent nothing that reads as a command*STB low until a byte is out*")]
    public void Firmware_that_cannot_be_judged_is_refused(string code, string message)
    {
        Outcome outcome = Check(Avr.Compile(code));

        outcome.Exit.Should().Be(2);
        outcome.Error.Should().Match(message);
    }

    [Theory]
    [InlineData("put(0x30); put(0xE0); put(0x80); put(0x1F);")]
    [InlineData("put(0xC0); put(0); put(n); put(0x31); put(0xFF); put(0xFF);")]
    public void Another_SPI_device_does_not_pass_for_the_chip(string frame) => Check(Avr.Compile(
        $"int main(void) {{ set(CLK, 1); for (uint8_t n = 0;; n++) {{ set(STB, 1); _delay_ms(2); set(STB, 0); {frame} }} }}"))
        .Exit.Should().Be(2);

    // The last is a driver that sets the pull-up afresh for each of four key bytes.
    [Theory]
    [InlineData("", 8, true)]
    [InlineData("", 2, false)]
    [InlineData("show(STB, 0); DDRB &= ~DIO;", 40, true)]
    [InlineData("show(STB, 0); DDRB &= ~DIO;", 8, false)]
    public void Writes_to_a_bus_pin_that_is_an_input_are_noted(string before, int writes, bool isNoted) => Check(Avr.Compile(
        $"int main(void) {{ {before} for (int i = 0; i < {writes}; i++) PORTB ^= DIO; show(STB, {One}); for (;;); }}"))
        .Out.Contains("writes to PB2 as an input").Should().Be(isNoted);

    [Fact]
    public void Keys_may_be_read_on_a_pin_of_their_own()
    {
        string firmware = Avr.Compile("""
            int main(void) {
                for (uint8_t keys = 0;; _delay_ms(10)) {
                    show(STB, keys); keys = 0; set(STB, 0); put(0x42); set(DIO, 1);
                    for (int i = 0; i < 8; i++) { set(CLK, 0); keys |= (PIND >> 2 & 1) << i; set(CLK, 1); }
                    set(STB, 1);
                }
            }
            """);

        // K3/KS1 is bit 0 on both parts. The first has DOUT, and on the second DIO is driven through a resistor.
        foreach (string part in new[] { "HTM1629F", "TM1638" })
        {
            Htm.Run("check", firmware, "--chip", part, "--dout", "PD2", "--press", "K3/KS1", "--for", "55ms")
                .Out.Should().Contain("RAM: 01 00").And.NotContain("bus-contention");
        }
    }

    [Fact]
    public void A_touch_reaches_the_firmware()
    {
        string firmware = Avr.Compile("""
            int main(void) {
                for (set(8, 1);;) {
                    _delay_ms(50); uint16_t word = 0;
                    for (int i = 0; i < 16; i++) { set(8, 0); _delay_us(25); word |= (PINB >> 4 & 1u) << i; set(8, 1); _delay_us(25); }
                    show(STB, word);
                }
            }
            """, "-DF_CPU=1000000");

        // The low byte of the word has a 0 for each touched pad.
        Htm.Run("check", firmware, "--chip", "TM1649", "--clock", "1MHz", "--bin2", "PB3", "--bin3", "PB4", "--press", "KEY2@1s")
            .Out.Should().Contain("RAM: FD 00");
    }

    [Fact]
    public void Wrong_pins_are_refused_with_those_that_moved() =>
        Check(Avr.Sketch("counter.hex"), "--stb", "2", "--clk", "3", "--dio", "4")
            .Error.Should().Match("*never touched the bus (STB=PD2 CLK=PD3 DIO=PD4)*PB0, PB1, PD7*");

    [Fact]
    public void Without_a_duration_it_waits_for_a_late_start_and_for_the_last_press()
    {
        string late = Avr.Compile($"int main(void) {{ _delay_ms(2500); show(STB, {One}); for (;;); }}", "-DF_CPU=100000");

        Htm.Run(["check", late, "--clock", "100kHz", .. Module]).Out.Should().Contain("\"1\"");
        Htm.Run(["check", Avr.Counter("attiny85", "-DF_CPU=250000"), "--clock", "250kHz", "--press", "S1@6s", .. Module])
            .Out.Should().Contain("\"       1\"");
    }

    [Fact]
    public void A_press_after_the_end_of_the_run_is_refused() =>
        Htm.Run("check", Avr.Sketch("counter.hex"), "--chip", "TM1638", "--for", "50ms", "--press", "K3/KS1@60ms")
            .Error.Should().Contain("a press begins after the run has ended, at 50 ms. Give a longer --for.");

    [Fact]
    public void A_run_does_not_end_inside_a_transaction() =>
        Check(Avr.Compile($"int main(void) {{ for (;;) show(STB, {Zero}); }}")).Out.Should().Contain("PASS: 0 errors, 0 warnings, 0 notes");

    [Fact]
    public void The_firmware_goes_on_after_a_watchdog_reset_with_its_EEPROM() => Check(Avr.Compile($$"""
        uint8_t EEMEM next = {{Zero}};
        int main(void) {
            MCUSR = 0; wdt_disable(); uint8_t now = eeprom_read_byte(&next); show(STB, now);
            if (now == {{Zero}}) { eeprom_write_byte(&next, {{One}}); wdt_enable(WDTO_15MS); }
            for (;;);
        }
        """)).Out.Should().Contain("The watchdog reset the MCU").And.Contain("6 transactions").And.Contain("\"1\"");

    [Theory]
    [InlineData("10k", "100pF", "1")]
    [InlineData("none", "100pF", "0")]
    [InlineData("10k", "10nF", "0")]
    public void A_missing_or_slow_pull_up_loses_the_press(string pullUp, string capacitance, string shown)
    {
        string output = Check(Avr.Sketch("counter.hex"), "--press", "S1@20ms..60ms", "--pull-up", pullUp, "--capacitance", capacitance).Out;

        output.Should().Contain($"\"       {shown}\"");
        output.Contains("slow-rise").Should().Be(shown == "0");
    }

    [Fact]
    public void The_MCUs_own_pull_up_counts() =>
        Check(Avr.Counter("atmega328p"), "--press", "S1@20ms..60ms", "--pull-up", "none", "--capacitance", "20pF")
            .Out.Should().Contain("\"       1\"").And.NotContain("slow-rise");

    [Fact]
    public void Every_command_that_takes_a_capture_takes_firmware()
    {
        string[] run = [Avr.Sketch("counter.hex"), "--for", "100ms", "--press", "S1@20ms..60ms", .. Module];
        string golden = scratch.PathOf("golden.vec");

        Htm.Run(["decode", .. run, "--format", "hex"]).Lines.Should().ContainInOrder("40", "8B", "42 00 00 00 00", "42 01 00 00 00");
        Htm.Run(["show", .. run]).Out.Should().MatchRegex("(?s)\"       0\".*S1.* ms  serial: count 1").And.Contain("\"       1\"");
        Htm.Run(["report", .. run, "-o", scratch.PathOf("a.html")]).Exit.Should().Be(0);
        Htm.Run(["wave", .. run, "--from", "0", "--to", "100ms", "--signals", "STB,CLK,DIO", "-o", scratch.PathOf("a.vcd")])
            .Exit.Should().Be(0);
        Htm.Run(["check", scratch.PathOf("a.vcd"), .. Module]).Out.Should().Contain("\"       1\"");
        Htm.Run(["record", .. run, "-o", golden]).Exit.Should().Be(0);
        Htm.Run("test", golden).Exit.Should().Be(0);
        Htm.Run(["test", golden, "--capture", .. run[..5]]).Exit.Should().Be(0);
        Htm.Run(["test", golden, "--capture", .. run[..3]]).Exit.Should().Be(1, "without the press it never counts");
    }

    [Theory]
    [InlineData("version 2\nchip TM1638\nfirmware a.hex\nsend 40\n", "*:4: the firmware drives the pins*")]
    [InlineData("version 1\nchip TM1638\nfirmware a.hex\n", "*:3:*version 2*")]
    [InlineData("version 2\nchip TM1638\nfirmware b.hex\nexpect no findings\n", "*b.hex: no such file*")]
    [InlineData("version 2\nchip TM1638\nfirmware a.hex clock 16\n", "*:3:*")]
    [InlineData("version 2\nchip TM1638\nfirmware a.hex mcu uno stb 2 clk 3 dio 4\nwait 9ms\nexpect no findings\n", "*never touched*")]
    public void A_wrong_firmware_vector_cannot_run(string text, string message)
    {
        File.Copy(Avr.Sketch("counter.hex"), scratch.PathOf("a.hex"));

        Outcome outcome = Htm.Run("test", scratch.Write("a.vec", text));

        outcome.Exit.Should().Be(2);
        (outcome.Out + outcome.Error).Should().Match(message);
    }

    [Fact]
    public void Firmware_options_are_refused_for_a_capture() =>
        Check(Avr.Example("timer.vcd")).Error.Should().Contain("--for is for firmware");

    private static Outcome Check(string firmware, params string[] flags) =>
        Htm.Run(["check", firmware, "--for", "200ms", .. Module, .. flags]);
}
