namespace Htm16xx.Sim.Tests.Checking;

public sealed class CaptureAuditTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(0, 25_000, 2)]
    [InlineData(1, 25_000, 2)]
    [InlineData(15, 25_000, 2)]
    [InlineData(16, 25_000, 0)]
    [InlineData(2, 5_000, 1)]
    public void Only_a_whole_touch_word_or_a_touch_finding_stands_in_for_a_transaction(int clocks, long level, int exit)
    {
        string capture = Touching(clocks, level);
        string vector = scratch.Write("a.vec", "version 1\nchip TM1649\nsend 80\nreplay touch.vcd\nexpect no findings\n");

        Htm.Run("check", capture, "--chip", "TM1649").Exit.Should().Be(exit);
        Htm.Run("check", capture, "--chip", "TM1649", "--press", "KEY1@1ms").Exit.Should().Be(exit);
        Htm.Run("test", vector).Exit.Should().Be(exit);
    }

    [Fact]
    public void A_touched_pad_can_be_drawn_over_an_idle_bus() =>
        Htm.Run("wave", Touching(0, 0), "--chip", "TM1649", "--press", "KEY1@1ms").Exit.Should().Be(0);

    [Fact]
    public void A_replay_takes_touch_words_from_the_capture_and_says_that_it_has_no_volts()
    {
        // DOUT's wire is borrowed for the data line. A1FE is KEY1 alone.
        string vcd = File.ReadAllText(Touching(16, 25_000, word: 0xA1FE));
        scratch.Write("touch.vcd", vcd.Replace(" DOUT ", " data ", StringComparison.Ordinal));

        var outcome = Htm.Run("test", scratch.Write("a.vec",
            "version 1\nchip TM1649\nvdd 5V\nreplay touch.vcd bin3 data\nexpect touch A1FE\ntouch-read\nexpect touch A0FF\n"));

        outcome.Out.Should().Contain("1 passed").And.Contain("Input levels were not checked");
    }

    private string Touching(int clocks, long level, int word = 0)
    {
        var trace = new Trace().Set(Pins.Bin2, true).Wait(1_000_000);
        for (int bit = 0; bit < clocks; bit++)
            trace.Set(Pins.Bin2, false).Set(Pins.Dout, (word >> bit & 1) != 0).Wait(level).Set(Pins.Bin2, true).Wait(level);
        return scratch.Write("touch.vcd", trace.Wait(10_000_000).ToVcd());
    }
}
