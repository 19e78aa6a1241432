using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Tests.Files;

public sealed class OutputFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(true, "!")]
    [InlineData(false, "old")]
    public void The_old_file_stays_until_the_new_one_is_whole(bool commit, string text)
    {
        string path = scratch.Write("out.vcd", "old");
        using (var file = new OutputFile(path, OutputKind.Vcd))
        {
            file.Stream.WriteByte((byte)'!');
            if (commit)
                file.Commit();
        }

        File.ReadAllText(path).Should().Be(text);
        Directory.GetFiles(scratch.Folder).Should().Equal(path);
    }

    [Theory]
    [InlineData("real/in.vcd", "is an input")]
    [InlineData("real/../real/in.vcd", "is an input")]
    [InlineData("link.vcd", "is an input")]
    [InlineData("linked/in.vcd", "is an input")]
    [InlineData("real", "is a folder")]
    [InlineData("absent/out.vcd", "does not exist")]
    public void An_input_by_any_name_and_an_impossible_path_are_refused(string name, string cause)
    {
        string input = scratch.Write("real/in.vcd", "capture");
        File.CreateSymbolicLink(scratch.PathOf("link.vcd"), input);
        Directory.CreateSymbolicLink(scratch.PathOf("linked"), "real");

        FluentActions.Invoking(() => new OutputFile(scratch.PathOf(name), OutputKind.Vcd, input))
            .Should().Throw<InputException>().WithMessage($"*{cause}*");
    }

    [Theory]
    [InlineData("other.vec", "version 1\nchip TM1638\n", false)]
    [InlineData("board.toml", "version = 1\n", false)]
    [InlineData("pom.xml", "<?xml version=\"1.0\"?>\n<project/>\n", false)]
    [InlineData("results", "<?xml version=\"1.0\"?>\n<testsuites/>\n", true)]
    [InlineData("made-by-mktemp", "", true)]
    public void A_JUnit_report_replaces_only_another(string name, string text, bool isReplaced)
    {
        string path = scratch.Write(name, text);

        var outcome = Htm.Run("test", "--junit", path, scratch.Write("a.vec", "version 1\nchip TM1638\nsend 8F\nexpect display on\n"));

        (outcome.Exit, File.ReadAllText(path) != text).Should().Be((isReplaced ? 0 : 2, isReplaced));
    }

    [Theory]
    [InlineData("record", "keep.vcd", "--force")]
    [InlineData("report", "link.html", "--strict")]
    [InlineData("wave", "link.svg", "--open-drain")]
    public void No_command_replaces_another_capture(string command, string name, string flag)
    {
        string vcd = new Trace().Send("C0 06", "8F").ToVcd(), kept = scratch.Write("keep.vcd", vcd);
        if (scratch.PathOf(name) != kept)
            File.CreateSymbolicLink(scratch.PathOf(name), kept);

        Htm.Run(command, scratch.Write("in.vcd", vcd), "--chip", "TM1638", "-o", scratch.PathOf(name), flag)
            .Error.Should().Contain("exists and is not");
        File.ReadAllText(kept).Should().Be(vcd);
    }

    [Fact]
    public void A_named_pipe_is_refused()
    {
        Outside.Run("mkfifo", scratch.PathOf("pipe.vcd"));

        FluentActions.Invoking(() => new OutputFile(scratch.PathOf("pipe.vcd"), OutputKind.Vcd))
            .Should().Throw<InputException>().WithMessage("*is a pipe*");
    }

    [Fact]
    public void A_write_that_fails_names_the_file_and_leaves_nothing()
    {
        string vector = scratch.Write("a.vec", "version 1\nchip TM1638\nsend C0 FF*16\nsend 8F\n");
        string tool = Path.Combine(AppContext.BaseDirectory, "htm16xx");

        // The runtime's write-xor-execute mapping is a file too, and would not fit.
        var outcome = Outside.Run("bash", "-c",
            $"ulimit -f 8; DOTNET_EnableWriteXorExecute=0 '{tool}' wave '{vector}' --to 5s -o '{scratch.PathOf("big.vcd")}'");

        outcome.Error.Should().Contain("big.vcd: cannot be written");
        outcome.Exit.Should().Be(2);
        Directory.GetFiles(scratch.Folder).Should().Equal(vector);
    }
}
