using Htm16xx.Sim.Firmware;

namespace Htm16xx.Sim.Tests.Firmware;

/// <summary>Cycle counts are from the AVR instruction set manual, and the SPI's behaviour from the ATmega328P's datasheet.</summary>
public sealed class EmulatorTests : IDisposable
{
    private static readonly int[] Dividers = [4, 16, 64, 128, 2, 8, 32, 64];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_pin_moves_as_its_instruction_ends()
    {
        string firmware = Avr.Compile("""
            int main(void) {
                PORTB = 1; DDRB = 1;
                asm volatile("cbi 5, 0 \n sbi 5, 0 \n out 5, r1 \n nop \n sts 0x25, %0 \n out 3, %0" :: "r"((uint8_t)1));
                for (;;);
            }
            """);

        long[] cycles = [.. Analyzer.Watch(firmware, 1).EdgesOf(1).Select(edge => edge.Cycle)];

        // SBI, OUT, NOP and STS, OUT.
        cycles.Zip(cycles.Skip(1), (earlier, later) => later - earlier).Should().Equal(2, 1, 3, 1);
    }

    [Fact]
    public void Setting_a_bit_of_the_input_register_toggles_that_pin_alone() =>
        Analyzer.Watch(Avr.Compile("int main(void) { PORTB = 0xFF; DDRB = 0xFF; PINB |= 2; PINB &= ~1; for (;;); }"), 1)
            .Changes[^1].Levels.Should().Be(0xFD);

    [Fact]
    public void The_SPI_moves_pins_in_every_mode_bit_order_and_rate()
    {
        // Each byte is framed by PB2, and what came back on MISO is printed.
        Analyzer seen = Analyzer.Watch(Avr.Compile("""
            int main(void) {
                UCSR0B = 1 << TXEN0; PORTB = 4; DDRB = 0x2C;
                for (uint8_t n = 0; n < 64; n++) {
                    SPCR = 1 << SPE | 1 << MSTR | (n & 0x0F) | (n & 0x20); SPSR = n >> 4 & 1;
                    PORTB &= ~4; SPDR = 0xC5; while (!(SPSR & 1 << SPIF)); PORTB |= 4;
                    while (!(UCSR0A & 1 << UDRE0)); UDR0 = SPDR;
                }
                for (;;);
            }
            """), 120);

        List<(long Cycle, int Levels)> frames = seen.EdgesOf(1 << 2);
        frames.Should().HaveCount(128);
        seen.Serial.Should().HaveCount(64).And.OnlyContain(value => value == 0xC5);
        for (int n = 0; n < 64; n++)
        {
            bool idlesHigh = (n & 8) != 0;
            int samplingEdge = n >> 2 & 1;
            var clock = seen.EdgesOf(Analyzer.Sck)
                .FindAll(edge => edge.Cycle > frames[2 * n].Cycle && edge.Cycle < frames[(2 * n) + 1].Cycle);
            var sampled = clock.Where((_, index) => index % 2 == samplingEdge).ToList();

            ((frames[2 * n].Levels & Analyzer.Sck) != 0).Should().Be(idlesHigh);
            clock.Select(edge => edge.Cycle - clock[0].Cycle)
                .Should().Equal(Enumerable.Range(0, 16).Select(index => (long)index * Dividers[(n & 3) | (n >> 2 & 4)] / 2));
            string.Concat(sampled.Select(edge => (edge.Levels & Analyzer.Mosi) != 0 ? 1 : 0)).Should().Be(n < 32 ? "11000101" : "10100011");
            seen.EdgesOf(Analyzer.Mosi).Select(edge => edge.Cycle).Should().NotIntersectWith(sampled.Select(edge => edge.Cycle));
        }
    }

    [Fact]
    public void A_timer_wakes_a_sleeping_MCU_on_time()
    {
        string firmware = Avr.Compile("""
            ISR(TIMER1_COMPA_vect) { PINB = 1; }
            int main(void) {
                PORTB = 1; DDRB = 1; OCR1A = 15624; TCCR1B = 1 << WGM12 | 5; TIMSK1 = 1 << OCIE1A;
                sei(); for (;;) sleep_mode();
            }
            """);

        long[] cycles = [.. Analyzer.Watch(firmware, 60_500).EdgesOf(1).Select(edge => edge.Cycle)];

        cycles.Should().HaveCount(60);
        cycles.Zip(cycles.Skip(1), (earlier, later) => later - earlier).Should().OnlyContain(period => period == 15_625 * 1024);
    }

    [Theory]
    [InlineData("counter.elf")]
    [InlineData("hardware-spi.elf")]
    public void Batches_give_the_edges_that_single_steps_give(string sketch) =>
        Analyzer.Watch(Avr.Sketch(sketch), 200).Changes.Should().HaveCountGreaterThan(1000)
            .And.Equal(Analyzer.Watch(Avr.Sketch(sketch), 200, isStepped: true).Changes);

    [Theory]
    [InlineData("kill -SEGV $$", "*the emulator crashed, with signal 11*")]
    [InlineData("head -c 64 /dev/zero; echo out of memory >&2; exit 3", "*the emulator crashed, with exit code 3 (out of memory)*")]
    [InlineData("exec sleep 600", "*the emulator hung for 0.5 s*")]
    [InlineData("echo no libsimavr.so >&2; exit 127", "*the emulator would not start (no libsimavr.so)*")]
    public void A_runner_that_fails_is_reported_and_gone(string script, string message)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It looks in /proc.");
        string runner = scratch.Write("runner", $"#!/bin/sh\necho $$ > '{scratch.PathOf("pid")}'\n{script}\n");
        Outside.Run("chmod", "+x", runner);
        var options = new FirmwareOptions { Runner = runner, Patience = TimeSpan.FromSeconds(script.Contains("sleep") ? 0.5 : 30) };
        var target = new Target(FirmwareFile.Read(scratch.Write("loop.hex", ":02000000FFCF30\n:00000001FF\n")), options);

        Action run = () =>
        {
            using var emulator = new Emulator(target, new Analyzer(), default, default, CancellationToken.None);
            emulator.RunUntil(SimTime.FromSeconds(1));
        };

        run.Should().Throw<InputException>().WithMessage(message);
        Directory.Exists($"/proc/{File.ReadAllText(scratch.PathOf("pid")).Trim()}").Should().BeFalse();
    }
}
