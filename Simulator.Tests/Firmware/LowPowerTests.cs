namespace Htm16xx.Sim.Tests.Firmware;

/// <summary>Sleep and the watchdog, by the ATmega328P's datasheet. The shortest period is 2,048 cycles of 128 kHz: 16 ms.</summary>
public sealed class LowPowerTests
{
    private const string Handlers = """
        volatile uint8_t barks, ticks;
        ISR(WDT_vect) { barks++; }
        ISR(TIMER0_OVF_vect) { ticks++; }
        static void watchdog(uint8_t mode) { WDTCSR = _BV(WDCE) | _BV(WDE); WDTCSR = mode; }
        static void tick_every_1024_us(void) { TCCR0B = 3; TIMSK0 = _BV(TOIE0); }

        """;

    [Fact]
    public void The_watchdogs_interrupt_repeats() =>
        Check("watchdog(_BV(WDIE)); sei(); _delay_ms(100); show(STB, barks);").Should().Contain("RAM: 06 00");

    [Fact]
    public void With_a_reset_to_follow_it_comes_once() =>
        Check("show(STB, 1); watchdog(_BV(WDIE) | _BV(WDE)); sei();").Should().Contain("The watchdog reset the MCU, first at 33.");

    // 16 ms hold 15 whole ticks. Then it is awake for 4 more.
    [Theory]
    [InlineData("SLEEP_MODE_IDLE", "13")]
    [InlineData("SLEEP_MODE_PWR_DOWN", "04")]
    [InlineData("SLEEP_MODE_PWR_SAVE", "04")]
    public void A_timer_counts_only_in_idle_and_goes_on_after_waking(string mode, string ticks) => Check($"""
        watchdog(_BV(WDIE)); tick_every_1024_us(); sei(); set_sleep_mode({mode});
        while (!barks) sleep_mode();
        _delay_us(4200); show(STB, ticks);
        """).Should().Contain($"RAM: {ticks} 00");

    [Fact]
    public void A_timer_cannot_end_a_power_down() =>
        Check("show(STB, 1); tick_every_1024_us(); sei(); set_sleep_mode(SLEEP_MODE_PWR_DOWN); sleep_mode(); show(STB, 2);")
            .Should().Contain("RAM: 01 00").And.Contain("went to sleep for good");

    [Theory]
    [InlineData(4, true)]
    [InlineData(0, false)]
    public void A_divided_clock_is_noted(int power, bool isNoted) =>
        Check($"CLKPR = _BV(CLKPCE); CLKPR = {power}; show(STB, 1);")
            .Contains($"divides its clock by {1 << power},").Should().Be(isNoted);

    // TIMER1_OVF is the fourteenth vector, which avr-libc numbers 13.
    [Fact]
    public void An_interrupt_with_no_handler_is_noted()
    {
        Check("show(STB, 1); TCCR1B = 2; TIMSK1 = _BV(TOIE1); sei();").Should().Contain("vector 13 has no handler");
        Check("show(STB, 1); tick_every_1024_us(); sei();").Should().NotContain("no handler");
    }

    private static string Check(string main) =>
        Htm.Run("check", Avr.Compile($"{Handlers}int main(void) {{ {main} for (;;); }}"), "--chip", "TM1638", "--for", "120ms").Out;
}
