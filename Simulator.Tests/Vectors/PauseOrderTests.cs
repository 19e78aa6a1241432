namespace Htm16xx.Sim.Tests.Vectors;

/// <summary>What a short display of a vector may excuse in a capture.</summary>
public sealed class PauseOrderTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // A letter is a look: for 1 ms in lower case, which is half of what it takes to settle, and for 30 ms in upper case.
    [Theory]
    [InlineData("AbC", "ABC", true)]
    [InlineData("AbC", "AC", true)]
    [InlineData("AbC", "ABABC", false)]
    [InlineData("AbC", "ABAC", false)]
    [InlineData("AbAC", "ABAC", true)]
    [InlineData("AbAC", "ABABAC", false)]
    [InlineData("AbcdE", "ABCDE", true)]
    [InlineData("AbcdE", "ABDE", true)]
    [InlineData("AbcdE", "ADCBE", false)]
    [InlineData("AbcdE", "AdcbE", true)]
    [InlineData("AbC", "ABdBC", true)]
    [InlineData("AbCAbC", "ABCABC", true)]
    [InlineData("AbAbAC", "ABABAC", true)]
    [InlineData("AbAbAC", "ABABABAC", false)]
    [InlineData("AbAbAbAbAbAC", "ABABABABABABABAC", true)]
    public void It_stands_for_one_settled_display_in_its_turn_unless_it_repeats(string recorded, string compared, bool passes)
    {
        string golden = scratch.PathOf("golden.vec");
        Htm.Run("record", scratch.Write("old.vcd", Showing(recorded)), "--chip", "TM1638", "-o", golden).Exit.Should().Be(0);

        Outcome outcome = Htm.Run("test", golden, "--capture", scratch.Write("new.vcd", Showing(compared)));

        outcome.Exit.Should().Be(passes ? 0 : 1, outcome.ToString());
    }

    private static string Showing(string looks)
    {
        Trace trace = new Trace().Send("40", "C0 00", "8A").Wait(30_000_000);
        foreach (char look in looks)
            trace.Send($"C0 {1 << (char.ToUpperInvariant(look) - 'A'):X2}").Wait(char.IsUpper(look) ? 30_000_000 : 1_000_000);
        return trace.ToVcd();
    }
}
