namespace Htm16xx.Sim.Tests.Vectors;

public sealed class GoldenFlickerTests : IDisposable
{
    private const string Shows1284 = "C0 06 00 5B 00 7F 00 66 00 00 00 00 00 00 00 00 00";
    private const string Shows1235 = "C0 06 00 5B 00 4F 00 6D 00 00 00 00 00 00 00 00 00";
    private const string Clear = "C0 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00";
    private const string Header = "version 1\nchip TM1638\nstart running\nsend 8C\n";
    private const string Steady = $"{Header}send {Shows1284}\nexpect text \"1284\"\nwait 5ms\n";
    private const long Microsecond = 1000;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("C4 3F", "C4 7F", 1500, 1500, 1)] // a 0 for the 8, half of the time
    [InlineData("C4 3F", "C4 7F", 100, 100, 1)]
    [InlineData("C0 7F", "C0 06", 1500, 1500, 1)] // an 8 for the 1
    [InlineData("C0 7F", "C0 06", 100, 500, 1)]
    [InlineData("C0 7F", "C0 06", 1000, 6000, 1)]
    [InlineData("C0 7F", "C0 06", 100, 6000, 0)]
    [InlineData("C0 00", "C0 06", 1500, 1500, 1)] // a blank on which the host pauses
    [InlineData("C0 00", "C0 06", 1000, 6000, 0)]
    [InlineData("80", "8C", 1500, 1500, 1)]
    [InlineData("88", "8C", 1500, 1500, 1)]
    [InlineData(Clear, Shows1284, 0, 500, 0)] // clearing before every write, and switching off around it
    [InlineData("80", "8C", 300, 500, 0)]
    public void A_wrong_step_fails_once_it_takes_a_visible_share(string wrong, string right, long wrongUs, long rightUs, int exit)
    {
        Trace firmware = new Trace().Send("8C", Shows1284).Wait(1000 * Microsecond);
        for (int round = 0; round < 130; round++)
            firmware.Send(wrong).Wait(wrongUs * Microsecond).Send(right).Wait(rightUs * Microsecond);

        Outcome outcome = Compare(Steady, firmware);

        outcome.Exit.Should().Be(exit, "{0}", outcome);
        outcome.Out.Contains("flicker at").Should().Be(exit == 1);
    }

    [Fact]
    public void Going_back_and_forth_between_one_display_and_the_next_fails_unless_the_recording_did()
    {
        Trace firmware = new Trace().Send("8C", Shows1284).Wait(10_000 * Microsecond);
        for (int round = 0; round < 20; round++)
            firmware.Send(Shows1235).Wait(1200 * Microsecond).Send(Shows1284).Wait(1200 * Microsecond);
        firmware.Send(Shows1235).Wait(10_000 * Microsecond);
        Htm.Run("record", scratch.Write("old.vcd", firmware.ToVcd()), "--chip", "TM1638", "-o", scratch.PathOf("recorded.vec"));

        Compare($"{Steady}send {Shows1235}\nexpect text \"1235\"\n", firmware).Out.Should().Contain("flicker at");
        Compare(File.ReadAllText(scratch.PathOf("recorded.vec")), firmware).Exit.Should().Be(0);
    }

    [Fact]
    public void A_slow_refresh_that_clears_first_and_then_changes_one_digit_at_a_time_passes()
    {
        Trace firmware = new Trace().Send("8C", Shows1284).Wait(10_000 * Microsecond);
        foreach (string write in "C0 00|C2 00|C4 00|C6 00|C1 00|C3 00|C5 00|C6 6D|C4 4F|C2 5B|C0 06".Split('|'))
            firmware.Send(write).Wait(1800 * Microsecond);

        Compare($"{Steady}send {Shows1235}\nexpect text \"1235\"\n", firmware.Wait(10_000 * Microsecond)).Exit.Should().Be(0);
    }

    [Theory]
    [InlineData("expect finding reserved-bits 2 times", 0, 0)]
    [InlineData("expect finding reserved-bits 2 times", 2, 0)]
    [InlineData("expect finding reserved-bits 2 times", 3, 1)]
    [InlineData("expect finding reserved-bits", 3, 0)]
    [InlineData("expect finding reserved-bits 2 times\nsend 50\nexpect finding reserved-bits 3 times", 3, 0)]
    public void A_finding_may_fire_as_often_as_the_vector_says_and_no_more(string lines, int times, int exit)
    {
        Trace firmware = new Trace().Send(["8C", Shows1284, .. Enumerable.Repeat("50", times)]).Wait(10_000 * Microsecond);

        Outcome outcome = Compare($"{Steady}send 50\nsend 50\n{lines}\n", firmware);

        outcome.Exit.Should().Be(exit, "{0}", outcome);
        outcome.Out.Contains("at most 2 times").Should().Be(exit == 1);
    }

    private Outcome Compare(string vector, Trace firmware) =>
        Htm.Run("test", scratch.Write("golden.vec", vector), "--capture", scratch.Write("new.vcd", firmware.ToVcd()));
}
