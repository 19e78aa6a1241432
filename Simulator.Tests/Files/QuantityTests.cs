using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Tests.Files;

public class QuantityTests
{
    [Theory]
    [InlineData("0", 0)]
    [InlineData("50ns", 50_000)]
    [InlineData("1.5 \u00b5s", 1_500_000)]
    [InlineData("1,5US", 1_500_000)]
    [InlineData("-2ms", -2_000_000_000)]
    [InlineData("1e-3s", 1_000_000_000)]
    [InlineData("100h", 360_000_000_000_000_000)]
    public void A_time_is_read_exactly(string text, long picoseconds)
    {
        Quantity.TryParseTime(text, out var time).Should().BeTrue();
        time.Picoseconds.Should().Be(picoseconds);
    }

    [Theory]
    [InlineData("5")]
    [InlineData("ms")]
    [InlineData("1,500ms")]
    [InlineData("5 parsecs")]
    [InlineData("1201h")]
    public void A_time_that_is_unclear_or_too_large_is_refused(string text) => Quantity.TryParseTime(text, out _).Should().BeFalse();

    [Theory]
    [InlineData("275kHz", 275_000)]
    [InlineData("1.515151 MHz", 1_515_151)]
    [InlineData("2 mHz", 2_000_000)]
    [InlineData("24MS/s", 24_000_000)]
    [InlineData("1000", 1000)]
    public void A_frequency_is_read_in_hertz(string text, long expected)
    {
        Quantity.TryParseFrequency(text, out long hertz).Should().BeTrue();
        hertz.Should().Be(expected);
    }
}
