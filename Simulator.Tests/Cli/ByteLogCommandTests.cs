using System.IO.Pipes;
using System.Text;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Tests.Cli;

public sealed class ByteLogCommandTests : IDisposable
{
    private const string Reversed = "spi-1: C0\nspi-1: 02\nspi-1: 03 DA 00 66 00 BE 00 FE 00 00 00 00 00 00 00\nspi-1: F1\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Reversed_bits_are_a_warning_until_the_user_says_whose_they_are()
    {
        string path = scratch.Write("log.txt", Reversed);
        ChipResult Check(BitOrder? order) =>
            Htm.Check(path, new CheckOptions { Chip = "TM1628", BitOrder = order }).Chips[0];

        ChipResult worked = Check(null);
        ChipResult decoders = Check(BitOrder.Msb);
        var firmwares = Htm.Run("check", path, "--chip", "TM1628", "--bit-order", "lsb");

        worked.Findings.Select(finding => (finding.Rule, finding.Severity)).Should().Equal(("bit-order", Severity.Warning));
        (worked.Panel.Text, decoders.Panel.Text).Should().Be(("2468", "2468"));
        decoders.Findings.Should().BeEmpty();
        firmwares.Out.Should().Contain("error bit-order");
    }

    [Fact]
    public void A_refusal_names_the_flag_that_settles_it()
    {
        string path = scratch.Write("log.txt", "0x40\n0xC0 10 20\n");

        Htm.Run("decode", path).Error.Should().Contain("--radix hex or --radix dec");
        Htm.Run("decode", path, "--radix", "dec", "--format", "hex").Lines.Should().Equal("40", "C0 0A 14");
        Htm.Run("decode", path, "--radix", "oct").Error.Should().Contain("one of hex, dec, bin");
    }

    [Fact]
    public void Findings_are_placed_by_the_stamps()
    {
        var json = Htm.Run("check", scratch.Write("log.txt", "[1000] 40\n[1002] C0 3F\n[2500] 48\n"), "--chip", "TM1638", "--json").Json;

        json.GetProperty("findings")[0].GetProperty("first_ns").GetDouble().Should().BeInRange(2.5e9, 2.5001e9);
        json.GetProperty("timing").GetProperty("clk-pulse-width").GetProperty("verdict").GetString().Should().Be("not-checked");
    }

    // The timeout only turns a hang into a failure.
    [Fact]
    public async Task A_live_log_that_was_taken_up_wrongly_is_refused()
    {
        var follow = () => Task.Run(() =>
        {
            using var board = new AnonymousPipeServerStream(PipeDirection.Out);
            using var input = new AnonymousPipeClientStream(PipeDirection.In, board.ClientSafePipeHandle);
            board.Write("40\n"u8);
            using CaptureReader reader = TextCapture.Open(new TextSource("in", input, null, IsLive: true));
            reader.Select(reader.Channels);
            board.Write(Encoding.ASCII.GetBytes("C0\n3F\n06\n8F\n"));
            board.Dispose();
            var block = new PinChange[100];
            while (reader.Read(block) > 0)
                continue;
        }).WaitAsync(TimeSpan.FromMinutes(1));

        await follow.Should().ThrowAsync<InputException>().WithMessage("in:5: the framing is missing*");
    }
}
