using Htm16xx.Sim.Cli;
using Htm16xx.Sim.Cli.Platform;

namespace Htm16xx.Sim.Tests.Cli;

public class WildcardTests
{
    [Theory]
    [InlineData("test ~/one/*.vec", "test ~/one/a.vec ~/one/bb.vec")]
    [InlineData("test ~/one/?.vec", "test ~/one/a.vec")]
    [InlineData("test ~/*/a.vec", "test ~/one/a.vec ~/two/a.vec")]
    [InlineData("test ~/**/a.vec", "test ~/one/a.vec ~/one/deep/er/a.vec ~/two/a.vec")]
    [InlineData("test ~/one/**/?.vec", "test ~/one/a.vec ~/one/deep/er/a.vec")]
    [InlineData("test ~/t* --force ~/t*", "test ~/two --force ~/two")]
    [InlineData("test ~/one/*.sr ~/absent/*.vec", "test ~/one/*.sr ~/absent/*.vec")]
    [InlineData("learn ~/two/* --shows ~/two/* -o ~/two/*", "learn ~/two/a.vec --shows ~/two/* -o ~/two/*")]
    [InlineData("check - /? -?", "check - /? -?")]
    public void Paths_are_expanded_as_a_Unix_shell_would(string given, string expanded)
    {
        using var scratch = new Scratch();
        foreach (string name in new[] { "one/bb.vec", "one/a.vec", "one/a.vector", "one/deep/er/a.vec", "two/a.vec" })
            scratch.Write(name, "");
        string[] Words(string line) =>
            [.. line.Split(' ').Select(word => word is ['~', '/', .. string rest] ? scratch.PathOf(rest) : word)];

        Wildcards.Expand(Words(given), Tool.Build(new Terminal(TextWriter.Null, TextWriter.Null, Stream.Null)))
            .Should().Equal(Words(expanded));
    }
}
