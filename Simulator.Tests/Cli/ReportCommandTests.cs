using System.Text;

namespace Htm16xx.Sim.Tests.Cli;

public sealed class ReportCommandTests : IDisposable
{
    private static readonly string Faulty = new Trace { ReadWait = 700 }.Send("8F", "42 00 00 00 00").ToVcd();

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1, "FAIL")]
    [InlineData(0, "PASS", "--ignore", "read-wait")]
    [InlineData(1, "FAIL", "--ignore", "read-wait", "--strict")]
    [InlineData(0, "PASS", "--ignore", "read-wait", "--press", "K1/KS1@1s", "--press", "K1/KS2@1s", "--to", "2s", "--ignore",
        "read-wait-margin", "--strict")]
    public void The_verdict_is_checks_even_from_a_pipe(int exit, string verdict, params string[] options)
    {
        string page = scratch.PathOf("out.html");

        Outcome run =
            Htm.Piped(new MemoryStream(Encoding.ASCII.GetBytes(Faulty)), ["report", "-", "--chip", "TM1638", "-o", page, .. options]);

        run.Exit.Should().Be(exit, run.Error);
        run.Lines[^1].Should().StartWith(verdict);
        File.ReadAllText(page).Should().Contain($"<title>{verdict}: TM1638, standard input</title>")
            .And.NotContainAny("http:", "https:", "innerHTML");
    }

    [Theory]
    [InlineData("in.vcd", null, "-o FILE.html")]
    [InlineData("in.vcd", "other.vcd", "End its name in .html")]
    [InlineData("in.html", "in.html", "never overwritten")]
    [InlineData("in.vcd", "missing/out.html", "folder does not exist")]
    public void A_bad_destination_is_refused_and_nothing_changes(string input, string? output, string message)
    {
        string capture = scratch.Write(input, Faulty);

        Outcome run = Htm.Run(["report", capture, "--chip", "TM1638", .. output is null ? [] : new[] { "-o", scratch.PathOf(output) }]);

        run.Should().Match<Outcome>(each => each.Exit == 2 && each.Error.Contains(message));
        Directory.GetFiles(scratch.Folder).Select(File.ReadAllText).Should().Equal(Faulty);
    }

    [Fact]
    public void A_broken_capture_leaves_the_old_page()
    {
        string page = scratch.Write("out.html", "old");

        Htm.Run("report", scratch.Write("in.vcd", Faulty + "#5\n0!\n#6\n"), "--chip", "TM1638", "-o", page).Exit.Should().Be(2);

        File.ReadAllText(page).Should().Be("old");
        Directory.GetFiles(scratch.Folder).Should().HaveCount(2);
    }
}
