namespace Htm16xx.Sim.Tests.Chip;

/// <summary>
/// The TM1649's sheet gives a response of 125 ms, at most 250 ms, and a longest hold of 64 s; its oscillator may be 30% out.
/// </summary>
public class TouchBoundsTests
{
    // Times are in ms, and alternately touch and release KEY3.
    [Theory]
    [InlineData("1000", 1080, "absent")]
    [InlineData("1000", 1100, "either")]
    [InlineData("1000", 1250, "either")]
    [InlineData("1000", 1260, "present")]
    [InlineData("1000 2000", 2240, "either")]
    [InlineData("1000 2000", 2260, "absent")]
    [InlineData("1000", 44_000, "present")]
    [InlineData("1000", 46_000, "either")]
    [InlineData("1000", 94_000, "absent")]
    [InlineData("1000 30000 30100", 46_000, "either")]
    [InlineData("1000 30000 31000", 46_000, "present")]
    [InlineData("1000 50000 50100", 51_000, "either")]
    [InlineData("1000 50000 51000", 52_000, "present")]
    [InlineData("", 200, "either")]
    [InlineData("", 300, "absent")]
    public void A_pad_is_demanded_or_ruled_out_only_where_every_chip_agrees(string changes, long at, string expected) =>
        Pad(new ChipSetup { PowerOn = false }, changes, at).Should().Be(expected);

    [Theory]
    [InlineData("0", 1000, "either")]
    [InlineData("10", 1000, "present")]
    [InlineData("", 200, "absent")]
    public void A_pad_held_at_power_on_may_be_calibrated_out(string changes, long at, string expected) =>
        Pad(new ChipSetup { PowerOn = true }, changes, at).Should().Be(expected);

    private static string Pad(ChipSetup setup, string changes, long at)
    {
        const int Key3 = 2;
        var bounds = new TouchBounds(new ChipModel(PartCatalog.Get("TM1649"), setup));
        foreach ((int index, string time) in changes.Split(' ', StringSplitOptions.RemoveEmptyEntries).Index())
            bounds.Set(Bench.Ms(long.Parse(time)), Key3, touched: index % 2 == 0);

        PadRange range = bounds.At(Bench.Ms(at));
        return (range.Must >> Key3 & 1, range.May >> Key3 & 1) switch
        {
            (1, 1) => "present",
            (0, 1) => "either",
            (0, 0) => "absent",
            _ => "contradictory",
        };
    }
}
