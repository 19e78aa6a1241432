using CsCheck;
using Htm16xx.Sim.Tests.Reference;
using Htm16xx.Sim.Vectors;

namespace Htm16xx.Sim.Tests.Vectors;

public sealed class VectorFastPathTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // A setup as long as CLK's low time gives the default edges, one at a time.
    [Theory]
    [InlineData("TM1638", 1000)]
    [InlineData("TM1628", 90)]
    [InlineData("HTM1629F", 1000)]
    public void Bytes_sent_in_a_run_give_what_single_bits_give(string part, int lowNanoseconds)
    {
        Gen<string> bytes = Gen.Select(Gen.OneOf("42", "C0", "C3", "8A", "44"), Gen.Byte.Array[0, 9],
            (command, rest) => string.Join(' ', rest.Select(value => $"{value:X2}").Prepend(command)));
        Gen<string> line = Gen.Select(bytes, Gen.OneOf(
            "send {0}", "send {0} bits 101", "bytes {0}", "stb 0\nbits 01\nbytes {0}\nbytes {0}\nstb 1", "read\nsend {0}",
            "press K1/KS1\nwait 9ms\nsend {0}\nrelease"), (sent, form) => string.Format(null, form, sent));

        line.Array[1, 12].Holds(15, lines =>
        {
            string head = $"version 2\nchip {part}\ntiming clk-low {lowNanoseconds}ns";
            string body = string.Join('\n', lines);
            LockStep.Agree(Heard($"{head}\n{body}"), Heard($"{head} setup {lowNanoseconds}ns\n{body}"), "calls and findings");
        });
    }

    [Fact]
    public void A_vector_long_enough_to_be_parsed_ahead_runs_in_order_and_stops_at_its_line()
    {
        string lines = string.Concat(Enumerable.Range(0, 12_000).Select(n => $"send C0 {n % 256:X2}\nexpect ram {n % 256:X2}\n"));
        string head = "version 2\nchip TM1638\n";

        Htm.Run("test", scratch.Write("a.vec", head + lines)).Out.Should().Contain("(12000 expectations)");
        Htm.Run("test", scratch.Write("b.vec", head + "wait 1s\nat 1ms\n" + lines)).Error.Should().Contain("b.vec:4: 1 ms has passed");
    }

    private List<object> Heard(string text)
    {
        var source = new VectorSource(VectorFile.Read(scratch.Write("a.vec", text), new RunOptions()), new RunOptions());
        using var run = new Run(source, TestContext.Current.CancellationToken);
        ChipModel chip = source.Host.Chip;
        var heard = new Recorder();
        chip.Observer = heard;
        chip.Probe = new WireProbe(chip, heard, SimTime.Zero, SimTime.Limit);
        run.Play();
        return [.. heard.Calls, .. Assessment.Of(chip).Findings.Select(finding => $"{finding}"), chip.Now, chip.Port.Levels];
    }
}
