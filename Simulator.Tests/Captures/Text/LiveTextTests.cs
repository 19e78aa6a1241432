using System.IO.Pipes;
using System.Text;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Tests.Captures.Text;

public class LiveTextTests
{
    private const string Vcd =
        "META samplerate: 1000000\n$timescale 1ns $end $var wire 1 ! A $end $var wire 1 # B $end $enddefinitions $end\n";

    [Theory]
    [InlineData(Vcd + "#0 1! 1#\n#5 0!\n", "#9 1!\n", 2, 1)]
    [InlineData(Vcd + "#0 1! 1#\n#5 0!", "\n#9 1!", 2, 1)]
    [InlineData("Time [ns],A,B\n0,1,1\n5,0,1\n9", "0,1,1\n", 2, 1)]
    [InlineData("FF\n", "FF\n", 19, 18)]
    public async Task Changes_are_handed_over_while_the_source_stays_open(string first, string second, int ofFirst, int ofSecond)
    {
        var (changes, reader) = await Follow((first, ofFirst), (second, ofSecond));
        changes.Should().HaveCount(ofFirst + ofSecond);
        (changes[^1].Levels & 1).Should().Be(1);
        reader.Notes.Should().BeEmpty();
    }

    [Fact]
    public async Task A_pause_inside_one_time_keeps_the_changes_in_order_and_is_noted()
    {
        var (changes, reader) = await Follow((Vcd + "#0 1! 1#\n#5\n0!\n", 2), ("0#\n", 1));
        changes.Select(change => (change.Time.Picoseconds, change.Levels)).Should().Equal((0, 3), (5000, 2), (5001, 0));
        reader.Notes.Should().ContainSingle().Which.Should().Contain("paused");
    }

    // The timeout only turns a hang into a failure.
    private static Task<(List<PinChange>, CaptureReader)> Follow(params (string Text, int Changes)[] pieces) => Task.Run(() =>
    {
        using var board = new AnonymousPipeServerStream(PipeDirection.Out);
        using var input = new AnonymousPipeClientStream(PipeDirection.In, board.ClientSafePipeHandle);
        CaptureReader reader = null;
        List<PinChange> changes = [];
        var block = new PinChange[100];
        foreach (var (text, count) in pieces)
        {
            board.Write(Encoding.ASCII.GetBytes(text));
            if (reader is null)
                (reader = TextCapture.Open(new TextSource("in", input, null, IsLive: true))).Select(reader.Channels);
            for (int wanted = changes.Count + count; changes.Count < wanted;)
                changes.AddRange(block.AsSpan(0, reader.Read(block)));
        }

        board.Dispose();
        reader.Read(block).Should().Be(0);
        return (changes, reader);
    }).WaitAsync(TimeSpan.FromMinutes(1));
}
