using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Captures.PinFinding;

public class WiringCheckTests
{
    [Theory]
    [InlineData("STB DIO CLK", "CLK and DIO look swapped*Try --clk DIO --dio CLK.")]
    [InlineData("CLK STB DIO", "STB and CLK look swapped*Try --stb CLK --clk STB.")]
    [InlineData("DIO CLK STB", "STB and DIO look swapped*Try --stb DIO --dio STB.")]
    [InlineData("CLK DIO STB", "STB, CLK and DIO look swapped*Try --stb CLK --clk DIO --dio STB.")]
    public void Swapped_probes_are_noted(string names, string note) =>
        Notes(Recorded.Bus(names)).Should().ContainSingle().Which.Should().Match(note);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(7)]
    public void Good_or_merely_faulty_firmware_draws_no_note(int extraClocks)
    {
        var trace = new Trace();
        foreach (string transaction in Recorded.Refresh)
            trace.Open().Bytes(transaction).Bits(1, extraClocks).Close().Bytes("A5");
        var recorded = Recorded.Of(trace);
        Notes(recorded.With(new Decoys(new Random(1), recorded.Samples).All().Select((probe, i) => probe with { Name = $"x{i}" })))
            .Should().BeEmpty();
    }

    // Playing a capture and surveying it must say the same.
    private static string[] Notes(Recorded recorded)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("capture", Save.Vcd(recorded));
        string[] notes = Load.Bus(path).Notes;
        new ChannelSurvey(path, new CaptureOptions()).Notes.Select(Sim.Cli.Rendering.Flags.Spell).Should().Equal(notes);
        return notes;
    }
}
