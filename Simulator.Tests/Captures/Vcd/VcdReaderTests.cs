using System.Text;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Tests.Captures.Text;

namespace Htm16xx.Sim.Tests.Captures.Vcd;

public class VcdReaderTests
{
    private const string Wires = "$var wire 1 ! a $end $var wire 1 \" b $end $enddefinitions $end\n";
    private const string Header = "$timescale 1ns $end " + Wires;

    [Theory]
    [InlineData("#0\n1!\n0\"\n#5\n0!\n", "0:10 5:00")]
    [InlineData("#0 1! 0\" #5 0! 1\"\r\n", "0:10 5:01")]
    [InlineData("#0\n1!\n#0\n0\"\n#5\n0!\n#5\n1\"\n", "0:10 5:01")]
    [InlineData("$dumpvars 0! 0\" $end #100 1!\n", "0:00 100:10")]
    [InlineData("#100 0! 0\" #200 1!\n", "100:00 200:10")]
    [InlineData("#0 0! 0\" #3.2 1! #6.0 0!\n", "0:00 3.2:10 6:00")]
    [InlineData("#0 0! 0\" #5 1! 0! #7 0\"\n", "0:00")]
    [InlineData("#0 x! U\" #5 0! #6 L\" #7 z! #8 H\"\n", "0:11 5:01 6:00 7:10 8:11")]
    [InlineData("#0 b0 ! B1 \" #5 1 !\n", "0:01 5:11")]
    [InlineData("#0 0! 0\" $comment #3 1\" $end #5 1!\n", "0:00 5:10")]
    [InlineData("#0 0! 0\"\nFRAME-END\nA0: 0.0781 V DC\nMETA samplerate: 1000\n#5 1!\n", "0:00 5:10")]
    [InlineData("#0 0! 0\" #5 1!", "0:00 5:10")]
    [InlineData("#0 0! 0\" #5 1! #10", "0:00 5:10")]
    public void Dialects_give_their_changes_without_a_note(string body, string expected)
    {
        var reading = Reading.Of(Header + body);
        reading.Show(2).Should().Be(expected);
        reading.Reader.Notes.Should().BeEmpty();
    }

    [Theory]
    [InlineData("1 s", 7_000_000_000_000, 1_000_000_000_000)]
    [InlineData("10ms", 70_000_000_000, 10_000_000_000)]
    [InlineData("100 US", 700_000_000, 100_000_000)]
    [InlineData("1 \u00b5s", 7_000_000, 1_000_000)]
    [InlineData("62.5 ns", 437_500, 62_500)]
    [InlineData("100ps", 700, 100)]
    [InlineData("100 fs", 1, 1)]
    public void The_timescale_scales_times_and_is_the_quantum(string timescale, long seventhTick, long quantum)
    {
        var reader = Reading.Of($"$timescale\n\t{timescale}\n$end {Wires}#0 0! #7\n").Reader;
        reader.End.Picoseconds.Should().Be(seventhTick);
        reader.Sampling.Should().Be(new Sampling(null, new SimTime(quantum)));
    }

    [Fact]
    public void The_rate_comes_from_sigrok_unless_the_user_gives_one()
    {
        string vcd = $"META samplerate: 1\n$comment\n  Acquisition with 2/8 channels at 1.5 MHz\n$end {Header}#0 0!\n";
        Reading.Of(vcd).Reader.Sampling.RateHz.Should().Be(1_500_000);
        Reading.Of(vcd, rate: 24_000_000).Reader.Sampling.RateHz.Should().Be(24_000_000);
    }

    [Fact]
    public void Each_bit_of_a_vector_is_a_channel_and_short_values_are_extended()
    {
        var reading = Reading.Of("$timescale 1ns $end $scope module top $end $var reg 3 ! down [6:4] $end $var reg 2 # up[0:1] $end "
            + "$var real 64 % volts $end $var string 0 & state $end $var event 1 ' go $end $upscope $end $enddefinitions $end "
            + "#0 b1 ! b10 # r1.5 % sIDLE & 1' #1 bz0 ! #2 b0 ! #3 bx1 !\n");
        reading.Names.Should().Equal("down[4]", "down[5]", "down[6]", "up[1]", "up[0]");
        reading.Show(5).Should().Be("0:10001 1:01101 2:00001 3:10001");
    }

    [Fact]
    public void One_identifier_is_one_channel_with_aliases()
    {
        var channels = Reading.Of(
            "$scope module tb $end $var wire 1 ! cs $end $scope module dut $end $var wire 1 ! stb $end $upscope $end "
            + "$upscope $end $scope module tb $end $var wire 1 ! cs $end $var wire 1 # Channel 1 $end $enddefinitions $end #0\n")
                .Reader.Channels;
        channels.Select(channel => channel.Name).Should().Equal("tb.cs", "tb.Channel 1");
        channels[0].Aliases.Should().Equal("tb.dut.stb");
    }

    [Fact]
    public void A_later_x_keeps_the_level_and_is_noted_only_on_a_selected_pin()
    {
        string vcd = Header + "#0 0! 1\"\n#5 x!\n#6 x!\n#9 1!\n";
        var reading = Reading.Of(vcd);
        reading.Show(2).Should().Be("0:01 9:11");
        reading.Reader.Notes.Should().ContainSingle().Which.Should().Match("a becomes unknown*line 3*");
        Reading.Of(new MemoryStream(Encoding.ASCII.GetBytes(vcd)), pick: [1]).Reader.Notes.Should().BeEmpty();
    }

    [Fact]
    public void A_comment_that_never_ends_says_how_much_was_used() =>
        Reading.Of(Header + "#0 0! 0\"\n#1200 1!\n$comment reset\n#5000 0!\n#9000 1!").Reader.Notes
            .Should().ContainSingle().Which.Should().Match("*line 6, inside a comment*only up to 1.2 us*");

    [Theory]
    [InlineData("#12")]
    [InlineData("#")]
    [InlineData("0")]
    [InlineData("b0")]
    [InlineData("b0 ")]
    [InlineData("$dump")]
    [InlineData("$comment half a")]
    [InlineData("\0\0\0\0")]
    public void A_cut_last_line_is_left_out_with_a_note(string tail)
    {
        var reading = Reading.Of(Header + "#0 0! 0\"\n#1200 1!\n" + tail);
        reading.Show(2).Should().Be("0:00 1200:10");
        reading.Reader.End.Should().Be(SimTime.FromNanoseconds(1200));
        reading.Reader.Notes.Should().ContainSingle().Which.Should().Contain("cut off in line 4");
    }

    [Fact]
    public void A_cut_identifier_is_not_taken_for_a_shorter_one() =>
        Reading.Of("$timescale 1ns $end $var wire 1 ! a $end $var wire 1 !! b $end $enddefinitions $end #0 0! 0!! #5 1!")
            .Show(2).Should().Be("0:00");

    [Theory]
    [InlineData(Header + "#10 0!\n#9 1!\n", "in:3: time runs backwards, from 10 ns to 9 ns*")]
    [InlineData(Header + "#0 0!\n1?\n", "in:3: no $var declares the identifier '?'*")]
    [InlineData(Header + "#0 0!\n#1x\n", "in:3: '#1x' is not a time*")]
    [InlineData(Header + "#0 0!\n#-5\n", "in:3: '#-5' is not a time*")]
    [InlineData(Header + "#0 0!\nb2 !\n", "in:3: 'b2' is neither*")]
    [InlineData(Header + "#0 0!\n\0\0\0\n#5\n", "in:3: '???' is neither*")]
    [InlineData(Header + "#0 0!\n#4320000000000001\n", "in:3: *limit of 50 days*")]
    [InlineData(Header, "in:2: the capture ends before its first sample*")]
    [InlineData("$timescale 1ns $end\n$var wire 1 ! a", "in:2: *cut off in its VCD header*")]
    [InlineData("$timescale 1 year $end " + Wires, "in:1: '1year' is not a timescale*")]
    [InlineData("$var wire ! a $end", "in:1: a $var needs*")]
    [InlineData("$var wire 1 ! a\n" + Wires, "in:2: the $var before this has no $end*")]
    [InlineData("$var real 64 ! a $end $enddefinitions $end #0\n", "in:1: *no wires*")]
    public void Faults_are_refused_with_their_line(string vcd, string message) => Reading.Refusal(vcd).Should().Match(message);

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Lines_are_still_counted_many_blocks_into_the_fast_path(string lineEnd)
    {
        string body = string.Concat(Enumerable.Range(0, 50_000).Select(i => $"#{1_000_000 + i}\n{i & 1}!\n"));
        Reading.Refusal((Header + body + "#1000000\n" + body).Replace("\n", lineEnd)).Should().StartWith("in:100002: time runs backwards");
    }

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        Reading.Refusal(string.Concat(Enumerable.Repeat("$scope module m $end\n", TextLimits.VcdScopeDepth + 1)))
            .Should().Match("in:257: *deeper than the limit*");
        Reading.Refusal($"$var wire 1 ! {new string('n', TextLimits.VcdNameBytes)} $end")
            .Should().Contain("name is longer than the limit");
        Reading.Refusal(Header + "#0 b" + new string('1', TextLimits.LineBytes) + " !\n").Should().Contain("longer than the limit");
        Reading.Refusal(string.Concat(Enumerable.Repeat("$var wire 1 ! a $end\n", TextLimits.VcdVariables + 1)))
            .Should().Contain("more variables than the limit");
    }

    [Fact]
    public void A_dump_of_a_whole_design_opens_and_leaves_out_its_memories()
    {
        string variables = string.Concat(Enumerable.Range(0, 3000).Select(i => $"$var reg 8 v{i} r{i} [7:0] $end\n"));
        var stream = new MemoryStream(Encoding.ASCII.GetBytes(
            $"$timescale 1ns $end $var reg 2000000000 m ram $end {variables} $enddefinitions $end #0 b0 m b0 v2999 #4 b10000000 v2999\n"));
        var reading = Reading.Of(stream, pick: [23_999]);
        reading.Names.Last().Should().Be("r2999[7]");
        reading.Show(1).Should().Be("0:0 4:1");
        reading.Reader.Notes.Should().ContainSingle().Which.Should().Contain("wider than 1024 bits");
    }
}
