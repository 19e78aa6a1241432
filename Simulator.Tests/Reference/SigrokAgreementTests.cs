using System.Text;
using CsCheck;

namespace Htm16xx.Sim.Tests.Reference;

public class SigrokAgreementTests
{
    private const string Decoder = "spi:cs=STB:clk=CLK:mosi=DIO:cpol=1:cpha=1:bitorder=lsb-first";
    private const long SamplePeriod = 100_000;

    [Theory]
    [InlineData("TM1638", false)]
    [InlineData("HTM1628", true)]
    [InlineData("HTM1629E", true)]
    public void Decode_gives_the_bytes_of_the_sigrok_SPI_decoder(string name, bool isIllegal)
    {
        string sigrok = Outside.Find("sigrok-cli");
        ReferencePart part = ReferencePart.Named(name);
        Gen<Traffic> inputs = isIllegal ? Traffic.Illegal(part, 150, 150) : Traffic.Legal(part, 150, 150);

        inputs.Holds(1, traffic =>
        {
            using var scratch = new Scratch();
            string path = scratch.Write("bus.vcd", Vcd(traffic.Changes()));

            Outcome theirs = Outside.Run(sigrok, "-i", path, "-P", Decoder, "-A", "spi=mosi-transfer");
            Outcome ours = Htm.Run("decode", path, "--chip", name, "--format", "hex");

            string[] expected = [.. theirs.Lines.Select(line => line["spi-1:".Length..].Trim()).Where(line => line.Length > 0)];
            expected.Should().HaveCountGreaterThan(100, theirs.Error);
            LockStep.Agree(ours.Lines, expected, $"transactions {ours.Error}");
        });
    }

    /// <summary>
    /// Starts and ends idle, and gives STB's rise a sample of its own: sigrok takes STB before CLK in one sample, and we take it after.
    /// </summary>
    private static string Vcd(PinChange[] changes)
    {
        var text = new StringBuilder("$timescale 10ns $end\n$var wire 1 s STB $end\n$var wire 1 c CLK $end\n$var wire 1 d DIO $end\n");
        text.Append("$enddefinitions $end\n#0 1s 1c 1d\n");
        long tick = 0;
        ulong stb = Pins.Stb;
        foreach ((SimTime time, ulong levels) in TrafficEdges.Sampled(changes, SimTime.PerSecond / SamplePeriod))
        {
            tick = 2 + (2 * time.Picoseconds / SamplePeriod);
            text.Append($"#{tick} {stb & levels}s {levels >> 1 & 1}c {levels >> 2 & 1}d\n");
            if (stb < (levels & Pins.Stb))
                text.Append($"#{tick + 1} 1s\n");
            stb = levels & Pins.Stb;
        }

        return text.Append($"#{tick + 2} 1s\n#{tick + 10}\n").ToString();
    }
}
