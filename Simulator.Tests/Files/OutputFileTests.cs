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
        using (var file = new OutputFile(path))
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

        FluentActions.Invoking(() => new OutputFile(scratch.PathOf(name), input)).Should().Throw<InputException>().WithMessage($"*{cause}*");
    }
}
