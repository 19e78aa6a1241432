using System.Text;
using Htm16xx.Sim.Tests.Captures.Fixtures;
using Htm16xx.Sim.Tests.Captures.Text;

namespace Htm16xx.Sim.Tests.Captures.Vcd;

public class VcdWriterQuirkTests
{
    public const string ExtendedDump = "$timescale 1 ns $end\n$var port 1 <0 A $end\n$var port [2:0] <1 B $end\n$enddefinitions $end\n"
        + "#0\n$dumpports\npU 0 6 <0\npDLd 660 006 <1\n$end\n#10\npL 6 0 <0\npHZ0 006 600 <1\n#20\npT 0 0 <0\npD1F 600 060 <1\n"
        + "$vcdclose #30 $end\n";

    [Fact]
    public void An_extended_dump_has_the_levels_of_its_ports_whichever_side_drives()
    {
        Reading reading = Reading.Of(ExtendedDump);

        reading.Names.Should().Equal("A", "B[0]", "B[1]", "B[2]");
        reading.Show(4).Should().Be("0:1000 10:0011 20:1110");
    }

    [Fact]
    public void A_port_that_both_sides_drive_apart_keeps_its_level_with_a_note()
    {
        Reading reading = Reading.Of(ExtendedDump.Replace("pL 6 0", "pA 6 6"));

        reading.Show(1).Should().Be("0:1 10:1 20:1");
        reading.Reader.Notes.Should().ContainSingle().Which.Should().Contain("unknown");
    }

    [Fact]
    public void PyMTLs_doubled_prefix_is_read() =>
        Reading.Of("$timescale 1ns $end $var reg 2 ! a $end $var reg 1 % b $end $enddefinitions $end #0 b0b01 ! b0b0 % #5 b0b10 ! b0b1 %\n")
            .Show(3).Should().Be("0:100 5:011");

    [Theory]
    [InlineData("0.5.2", "D0 D1 D2 D5", "D0 D1 D2 D3", true)]
    [InlineData("0.5.2", "D0 D1 D2 D3", "D0 D1 D2 D3", false)]
    [InlineData("0.6.0", "D0 D1 D2 D5", "D0 D1 D2 D5", false)]
    public void Channels_that_old_libsigrok_misnames_get_their_true_names(string version, string chosen, string names, bool isNoted)
    {
        Reading reading = Reading.Of(SigrokDump(version, chosen));

        string.Join(' ', reading.Names).Should().Be(names);
        reading.Reader.Notes.Exists(note => note.Contains("holds D3 under the name of D5")).Should().Be(isNoted);
    }

    [Theory]
    [InlineData("D0 D1 D3")]
    [InlineData("D1 D2 D3")]
    public void Old_libsigroks_dump_is_refused_if_it_lost_one_of_three_chosen_channels(string chosen) =>
        Reading.Refusal(SigrokDump("0.5.2", chosen)).Should().Contain("wrong channels").And.Contain("save as .sr");

    [Fact]
    public void What_sigrok_cli_writes_for_channels_with_a_gap_is_refused_or_right()
    {
        using var scratch = new Scratch();
        var recorded = Recorded.Noise(new Random(4), 4, 3000, 1_000_000);
        string session = scratch.Write("a.sr", Save.Zip(Save.Sr(recorded)));

        string dump = Outside.Run("sigrok-cli", "-i", session, "-C", "D0,D1,D3", "-O", "vcd").Out;

        if (dump.Contains("libsigrok 0.5."))
            Reading.Refusal(dump).Should().Contain("holds D2 under the name of D3");
        else
            Reading.Of(dump).Changes.ShouldBe(recorded.Changes(0, 1, 3));
    }

    private static string SigrokDump(string version, string chosen) =>
        $"$version libsigrok {version} $end\n$comment\n  Acquisition with {chosen.Split(' ').Length}/8 channels at 1 MHz\n$end\n"
        + Encoding.UTF8.GetString(Save.Vcd(new Recorded(1_000_000, 9, [.. chosen.Split(' ').Select(name => new Probe(name, true, [3]))])));
}
