using Htm16xx.Sim.Tests.Captures.Text;

namespace Htm16xx.Sim.Tests.Captures.Logs;

public class HexLogTests
{
    [Theory]
    [InlineData("40\nC0 3F 06\n42 00 10\n")]
    [InlineData("40\r\nc0 3f 06\r\n42 00 10")]
    [InlineData("# start\n0x40\n\n{0xC0, 0X3f, 0x6}, // digits\n; keys\n42\t0\t10 # S1\n")]
    [InlineData("40\nC03F06\n420010\n")]
    [InlineData("40\nC0\u00a03F 6\n42 0 10\n")]
    [InlineData("[40]\n[C0][3F][06]\n[42] 00 10\n")]
    [InlineData("40,,\nC0,3F,6\n42,0,10\n")]
    public void Each_line_is_a_transaction(string log)
    {
        var reading = Reading.Of(log);
        reading.Names.Should().Equal("STB", "CLK", "DIO");
        Log.BytesOf(reading).Should().Be("40|C0 3F 06|42 00 10");
        reading.Reader.Sampling.Should().Be(Sampling.Untimed);
        reading.Reader.Notes.Should().BeEmpty();
    }

    [Theory]
    [InlineData("41")]
    [InlineData("64")]
    [InlineData("F1")]
    [InlineData("03 FF")]
    [InlineData("42 00 10 00 00")]
    [InlineData("42|42|8F")]
    [InlineData("C0 3F 06 8F")]
    [InlineData("40 C0 3F 06 8F|40 C0 5B 4F 8F")]
    [InlineData("9F EF 40 18|05 00|06")]
    public void Plain_hex_is_read_as_it_stands_however_faulty(string lines) =>
        Log.Of(lines.Replace('|', '\n') + "\n").Bytes.Should().Be(lines);

    [Fact]
    public void A_long_plain_log_is_read_whole_and_its_late_faults_are_found()
    {
        const int Rounds = 1500;
        string start = string.Concat(Enumerable.Repeat("40\r\nC0 3f 06\r\n8F\r\n", Rounds));
        string sent = string.Concat(Enumerable.Repeat("40|C0 3F 06|8F|", Rounds));
        Log.Of(start + "F1 a9\n").Bytes.Should().Be(sent + "F1 A9");
        Log.Of(start + "C0 5B 0").Bytes.Should().Be(sent + "C0 5B");
        Log.Refusal(start + "1234\n").Should().StartWith("in:4501: '1234' is not written as");
        Log.Refusal(start + "C0 3G").Should().StartWith("in:4501: '3G' is not a hex byte");
    }

    [Fact]
    public void Edges_are_far_enough_apart_for_any_part_and_lines_20_ms()
    {
        var reading = Reading.Of("8F\n42 01\n");
        var steps = reading.Changes.Zip(reading.Changes.Skip(1), (a, b) => (Gap: b.Time - a.Time, Lines: a.Levels ^ b.Levels)).ToList();
        reading.Changes[0].Levels.Should().Be(Pins.Stb | Pins.Clk | Pins.Dio);
        steps.Should().OnlyContain(step => step.Gap >= SimTime.FromMicroseconds(2) && ulong.IsPow2(step.Lines));
        steps.Count(step => step.Gap >= SimTime.FromMilliseconds(20)).Should().Be(1);
        (reading.Reader.End - reading.Changes[^1].Time).Should().Be(SimTime.FromMilliseconds(20));
    }

    [Theory]
    [InlineData("40\nC0 3F 0")]
    [InlineData("40\nC0 3F 0x")]
    [InlineData("40\nC03F0")]
    public void Half_a_byte_at_the_end_is_left_out_with_a_note(string log)
    {
        var reading = Reading.Of(log);
        Log.BytesOf(reading).Should().Be("40|C0 3F");
        reading.Reader.Notes.Should().ContainSingle().Which.Should().Contain("cut off in line 2");
    }

    [Theory]
    [InlineData("40\nC0 3G\n8F\n", "in:2: '3G' is not a hex byte*")]
    [InlineData("40\nC0 192\n8F\n", "in:2: '192' is not a hex byte*")]
    [InlineData("Dear reader,\nthis is a letter.\n", "in: holds no samples*VCD*CSV*.sr*hex*")]
    [InlineData("{\"a\": 1,\n\"b\": [1, 2]}\n", "in: holds no samples*")]
    [InlineData("\r\n \n", "in: is empty*")]
    public void Other_text_is_refused(string text, string message) => Reading.Refusal(text).Should().Match(message);
}
