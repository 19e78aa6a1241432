namespace Htm16xx.Sim.Tests.Checking;

public sealed class TimelineTests : IDisposable
{
    private const string Blank = "C0 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00";
    private const long Ms = 1_000_000;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_steps_of_a_refresh_are_listed_only_when_asked_for()
    {
        var trace = new Trace().Send(Blank, "8F", "44", "C0 06", "C2 5B").Wait(5 * Ms).Send("C0 00", "C2 00", "C0 4F", "C2 66");

        Texts(trace).Should().Equal("12", "34");
        Texts(trace, "--steps").Should().ContainInOrder("1", "12", " 2", "", "3", "34");
    }

    [Fact]
    public void A_slow_bus_does_not_split_a_refresh()
    {
        var trace = new Trace { Low = Ms / 2, High = Ms / 2 }.Send(Blank, "8F", "44", "C0 06", "44", "C2 00", "44", "C4 5B");

        Texts(trace).Should().Equal("1 2");
    }

    [Fact]
    public void Firmware_that_never_rests_still_settles()
    {
        var trace = new Trace().Send(Blank, "8F");
        foreach (string burst in new[] { "C0 06 00 5B 00", "C0 4F 00 66 00" })
        {
            for (long until = trace.Now + (25 * Ms); trace.Now < until;)
                trace.Send("40", burst, "8F");
        }

        Texts(trace).Should().Equal("12", "34");
    }

    [Fact]
    public void Each_turn_of_a_fast_main_loop_is_a_display()
    {
        var trace = new Trace().Send(Blank, "8F", "C0 06 00 5B 00", "42 00 00 00 00", "C0 4F 00 66 00", "42 00 00 00 00", "C0 6D 00 7D 00");

        Texts(trace).Should().Equal("12", "34", "56");
    }

    [Fact]
    public void Keys_brightness_and_LEDs_appear_in_time_order_and_only_when_they_change()
    {
        var trace = new Trace().Send(Blank, "8F", "C0 06", "42 01 00 00 00", "42 01 00 00 00").Wait(5 * Ms)
            .Send("42 00 00 00 00", "88").Wait(5 * Ms).Send("88", "C3 01").Wait(5 * Ms).Send("80", "C0 5B");

        Events(trace).Should().Equal(
            "\"1\"  brightness 7 (14/16)",
            "keys: S1 (K3/KS1)",
            "keys: none",
            "\"1\"  brightness 0 (1/16)",
            "\"1\"  brightness 0 (1/16)  lit: LED2",
            "display off");
    }

    [Theory]
    [InlineData("8F|44|C0 06|C2 5B|8F|44|C0 4F|C2 66|8F")]
    [InlineData("8F|44|C0 06|C2 5B|C0 4F|C2 66")]
    [InlineData("8F|44|C0 06|C2 5B|42 00 00 00 00|C2 66|C0 4F")]
    [InlineData("8F|8F|C0 06 00 5B|8F|C0 4F 00 66")]
    [InlineData("8F|C0 06 00 5B|C0 4F 00 66")]
    public void A_log_without_times_settles_by_its_structure(string lines)
    {
        string log = scratch.Write("log.txt", $"{Blank}\n{lines.Replace('|', '\n')}\n");

        Htm.Run("show", log, "--chip", "TM1638", "--board", "led-and-key").Lines.Skip(1).TakeWhile(line => line.StartsWith(' '))
            .Select(line => line.Split('"')[1]).Should().Equal("12", "34");
    }

    private IEnumerable<string> Events(Trace trace, params string[] options) =>
        Htm.Run(["show", scratch.Write("t.vcd", trace.ToVcd()), "--chip", "TM1638", "--board", "led-and-key", .. options])
            .Lines.Skip(1).TakeWhile(line => line.StartsWith(' ')).Select(line => line[17..]);

    private IEnumerable<string> Texts(Trace trace, params string[] options) => Events(trace, options).Select(line => line.Split('"')[1]);
}
