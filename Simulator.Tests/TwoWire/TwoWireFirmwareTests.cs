using Htm16xx.Sim.Tests.Firmware;

namespace Htm16xx.Sim.Tests.TwoWire;

public class TwoWireFirmwareTests
{
    // Open drain on both lines, as the commonest Arduino library has it. It waits for each ACK for good.
    private const string BitBanged = """
        enum { SCL = 1 << 2, SDA = 1 << 3 };
        static void line(uint8_t pin, uint8_t high) { DDRD = high ? DDRD & ~pin : DDRD | pin; _delay_us(DELAY); }
        static void byte(uint8_t value) {
            for (int i = 0; i < 8; i++) { line(SCL, 0); line(SDA, value >> i & 1); line(SCL, 1); }
            line(SCL, 0); line(SDA, 1); line(SCL, 1);
            while (PIND & SDA) {}
        }
        static void stop(void) { line(SCL, 0); line(SDA, 0); line(SCL, 1); line(SDA, 1); }
        int main(void) {
            _delay_ms(1);
            line(SDA, 0); byte(0x40); stop();
            line(SDA, 0); byte(0xC0); byte(0x06); byte(0xDB); byte(0x4F); byte(0x66); byte(0); byte(0); stop();
            line(SDA, 0); byte(0x8A); stop();
            for (;;) {}
        }
        """;

    // Shows the key code as the first digit's segments, and stops at any status but the one that the MCU's datasheet gives.
    private const string Twi = """
        static void go(uint8_t bits, uint8_t status) {
            TWCR = 1 << TWINT | 1 << TWEN | bits;
            while (!(TWCR & 1 << TWINT)) {}
            if ((TWSR & 0xF8) != status) { TWCR = 1 << TWINT | 1 << TWEN | 1 << TWSTO; for (;;) {} }
        }
        static void stop(void) { TWCR = 1 << TWINT | 1 << TWEN | 1 << TWSTO; while (TWCR & 1 << TWSTO) {} }
        static void pair(uint8_t first, uint8_t second) {
            go(1 << TWSTA, 0x08); TWDR = first; go(0, 0x18); TWDR = second; go(0, 0x28); stop();
        }
        int main(void) {
            TWBR = 72;
            for (uint8_t digit = 0x68; digit <= 0x6E; digit += 2) pair(digit, 0x3F);
            pair(0x48, 0x01);
            go(1 << TWSTA, 0x08); TWDR = 0xD0; go(0, 0x20); stop();
            _delay_ms(130);
            go(1 << TWSTA, 0x08); TWDR = 0x4F; go(0, 0x40); go(0, 0x58);
            uint8_t code = TWDR;
            stop();
            pair(0x68, code);
            for (;;) {}
        }
        """;

    [Theory]
    [InlineData(50, "100pF", true)]
    [InlineData(100, "10nF", true)]
    [InlineData(50, "10nF", false)]
    public void A_delay_that_suits_a_bare_chip_is_flagged_on_a_module_with_10_nF(int delay, string capacitance, bool works)
    {
        string elf = Avr.Compile(BitBanged, $"-DDELAY={delay}");

        Outcome outcome = Htm.Run("check", elf, "--chip", "TM1637", "--clock", "16MHz", "--for", "60ms", "--capacitance", capacitance);

        outcome.ToString().Should().Contain("CLK=PD2 DIO=PD3");
        outcome.Out.Should().Contain(works ? "PASS: 0 errors, 0 warnings" : "error slow-line: a clock pulse never reached the chip");
        outcome.Out.Contains("\"12:34\"").Should().Be(works);
    }

    [Fact]
    public void The_TWI_peripheral_drives_a_TM1650_and_reads_its_keys()
    {
        Outcome outcome = Htm.Run(
            "check", Avr.Compile(Twi), "--chip", "TM1650", "--clock", "16MHz", "--for", "150ms", "--press", "KI5/DIG2", "--json");

        Assert.True(outcome.Exit == 0, outcome.ToString());
        outcome.Json.GetProperty("state").GetProperty("ram").EnumerateArray().Select(value => value.GetInt32())
            .Should().Equal(0x65, 0x3F, 0x3F, 0x3F);
        outcome.Json.GetProperty("timing").GetProperty("clk-frequency").GetProperty("min_ns").GetDouble()
            .Should().BeApproximately(10_000, 250);
    }
}
