namespace Htm16xx.Sim.Tests.Captures.Text;

public class StatedRateTests
{
    [Theory]
    [InlineData("Sample rate: 1,000,000 Hz", 1_000_000)]
    [InlineData("Sample rate: 500,000 Hz", 500_000)]
    [InlineData("Sample rate: 24 000 000 Hz, 8 channels", 24_000_000)]
    [InlineData("Sampling rate 1.000.000", 1_000_000)]
    [InlineData("samplerate=1000000 samples/s", 1_000_000)]
    [InlineData("Sample rate: 1 MSPS.", 1_000_000)]
    [InlineData("Sample rate: 6,25 MHz", 6_250_000)]
    [InlineData("Sample rate (MHz): 24", 24_000_000)]
    [InlineData("Sample Rate,2.5E+07,Hz", 25_000_000)]
    [InlineData("Acquisition with 3/8 channels at 500 kHz", 500_000)]
    public void A_rate_is_read_as_people_write_it(string remark, long rate) =>
        Files(remark).Should().AllSatisfy(file =>
        {
            (file.Reader.Sampling.RateHz, file.Reader.RateIsInferred).Should().Be((rate, false));
            file.Reader.Notes.Should().BeEmpty();
        });

    [Theory]
    [InlineData("fast")]
    [InlineData("24")]
    [InlineData("1,500 MHz")]
    [InlineData("2000 furlongs")]
    public void A_rate_that_cannot_be_read_is_noted_unless_one_is_given(string value)
    {
        Files($"Sample rate: {value}").Should()
            .AllSatisfy(file => file.Reader.Notes.Should().ContainSingle().Which.Should().Match($"*{value}*`SampleRateHz`*"));
        Files($"Sample rate: {value}", 1_000_000).Should().AllSatisfy(file => file.Reader.Notes.Should().BeEmpty());
    }

    private static Reading[] Files(string remark, long? given = null) =>
    [
        Reading.Of($"$comment {remark} $end $timescale 1ns $end $var wire 1 ! A $end $enddefinitions $end #0 1! #9\n", given),
        Reading.Of($"; {remark}\nTime [s],A\n0.000,1\n0.001,0\n", given),
    ];
}
