namespace Htm16xx.Sim.Tests.Cli;

public sealed class UnnamedPartTests : IDisposable
{
    private const string Shows2468 = "03|40|C0 5B 00 66 00 7D 00 7F 00 00 00 00 00 00 00|8F";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Shows2468, "TM1628")]
    [InlineData("03|CF 00", "TM1628")]
    [InlineData("40|CF 00|42 01 00 00 00", "TM1638")]
    [InlineData("40|C0 3F|42 08 00 00 00", "HTM1629B")]
    public void The_likeliest_part_is_shown_and_marked_as_a_guess(string traffic, string part)
    {
        var json = Htm.Run("check", Capture(traffic), "--json").Json;

        json.GetProperty("chip").GetString().Should().Be(part);
        json.GetProperty("chip_is_guess").GetBoolean().Should().BeTrue();
        Htm.Run("check", Capture(traffic), "--json", "--chip", part).Json.GetProperty("chip_is_guess").GetBoolean().Should().BeFalse();
    }

    [Fact]
    public void A_file_alone_is_checked_and_a_misspelt_command_is_not_a_file()
    {
        string path = Capture(Shows2468);

        Htm.Run(path).Should().Be(Htm.Run("check", path)).And.Match<Outcome>(outcome => outcome.Out.Contains("\"2468\""));
        Htm.Run("--chip", "TM1668", path).Out.Should().Contain("TM1668: 4 transactions");
        Htm.Run("chek", path).Error.Should().Contain("Did you mean check");
        Htm.Run("absent.vcd").Error.Should().StartWith("htm16xx: absent.vcd:");
    }

    [Fact]
    public void What_fails_only_on_some_parts_is_left_for_the_name_to_settle()
    {
        // The shortest clock pulse is 500 ns on a TM1628, and 400 ns on an HTM1628.
        string path = Capture(Shows2468, clockHighNs: 450);

        CheckResult result = Check(path);

        (result.Passed, result.Chips[0].PartIsGuess).Should().Be((true, true));
        result.Chips[0].Timing.Single(timing => timing.Rule == "clk-pulse-width").Verdict.Should().Be(TimingVerdict.Unproven);
        result.Notes.Should().ContainMatch("*clk-pulse-width is an error on TM1628*");
        Check(path, new CheckOptions { Chip = "TM1628" }).Passed.Should().BeFalse();
    }

    [Theory]
    [InlineData(Shows2468, 100, "clk-pulse-width")]
    [InlineData("48|C0 3F", 1000, "test-mode")]
    [InlineData("40|42 00 00 00 00 00 00", 1000, "key-over-read")]
    public void What_fails_on_every_part_is_an_error(string traffic, int clockHighNs, string rule) =>
        Check(Capture(traffic, clockHighNs)).Chips[0].Findings
            .Should().Contain(finding => finding.Rule == rule && finding.Severity == Severity.Error);

    [Fact]
    public void Keys_are_named_only_where_the_parts_agree()
    {
        // Bit 0 is K3 on a TM1638 and K1 on a TM1628, and only the first has address 0F.
        Htm.Run("decode", Capture("CF 00|42 01 00 00 00")).Out.Should().Contain("K3/KS1");
        string unsure = Capture("C0 00|42 01 00 00 00");

        foreach (string[] command in (string[][])[["decode"], ["decode", "--format", "jsonl"], ["show"]])
        {
            var outcome = Htm.Run([.. command, unsure]);
            outcome.Exit.Should().Be(0);
            outcome.ToString().Should().Contain("keys are not named").And.NotContainAny("KS1", "none");
        }

        Htm.Run("report", unsure, "-o", scratch.PathOf("r.html")).Error.Should().Contain("say which part");
    }

    [Fact]
    public void A_named_board_narrows_the_parts() =>
        Check(Capture("40|C0 3F|42 00 00"), new CheckOptions { Board = "led-and-key" }).Notes
            .Should().ContainMatch("*fits*TM1638*").And.NotContainMatch("*TM1628*");

    [Fact]
    public void A_pipe_gives_what_the_file_gives()
    {
        string path = Capture(Shows2468);
        foreach (string command in new[] { "check", "decode", "show" })
        {
            using var input = File.OpenRead(path);
            Htm.Piped(input, command, "-").Out.Should().Be(Htm.Run(command, path).Out.Replace(path, "standard input"));
        }
    }

    [Fact]
    public void Each_of_several_chips_gets_its_own_guess()
    {
        CheckResult result = Check(Path.Combine(Outside.Repository, "examples", "two-modules.vcd"));

        result.Chips.Should().HaveCount(2).And.OnlyContain(chip => chip.PartIsGuess && chip.PartName == "TM1638");
        result.Notes.Count(note => note.Contains("No part was named")).Should().Be(2);
    }

    private static CheckResult Check(string path, CheckOptions options = null) =>
        Htm.Check(path, options);

    private string Capture(string traffic, int clockHighNs = 1000) =>
        scratch.Write("t.vcd", new Trace { High = clockHighNs }.Send(traffic.Split('|')).ToVcd());
}
