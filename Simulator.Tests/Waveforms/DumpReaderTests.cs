namespace Htm16xx.Sim.Tests.Waveforms;

/// <summary>Other programs, and our own check, read a dump whole.</summary>
public sealed class DumpReaderTests : IDisposable
{
    private static readonly string[] Traffic = ["40", "C0 3F 00 06 01 5B 02", "8A", "42 00 00 00 00", "44", "C2 A5"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("--packed")]
    public void Vectors_hold_RAM_and_registers(string form)
    {
        var dump = new Dump(File.ReadAllText(Written(form)));

        new[] { "RAM_00", "RAM_02", "RAM_06", "ADDRESS", "FIXED_ADDRESS", "BRIGHTNESS" }.Select(name => dump.At(name, dump.End))
            .Should().Equal("00111111", "10100101", "xxxxxxxx", "000010", "1", "010");
        dump.At("RAM_02", dump["STB"][^2].Time).Should().Be("00000110");
    }

    [Fact]
    public void Sigrok_finds_every_byte() =>
        Outside.Run("sigrok-cli", "-i", Written(""), "-P", "spi:clk=CLK:mosi=DIO:cs=STB:bitorder=lsb-first:cpol=1:cpha=1", "-A",
            "spi=mosi-transfer")
            .Lines.Select(line => line["spi-1:".Length..].Trim()).Where(bytes => bytes.Length > 0).Should().Equal(Traffic);

    [Fact]
    public void Sigrok_finds_the_edges_of_the_outputs()
    {
        string path = Written("");
        Outcome converted = Outside.Run("sigrok-cli", "-I", "vcd:numchannels=22", "-i", path, "-O", "vcd");

        (Dump ours, Dump theirs) = (new(File.ReadAllText(path)), new(converted.Out[converted.Out.IndexOf('$')..]));
        foreach (string name in new[] { "GRID2", "GRID8" })
            theirs[name].Should().HaveCount(3).And.Equal(ours[name]);
        theirs.Pulses("SEG8", "1").Should().NotBeEmpty().And.Equal(ours.Pulses("SEG8", "1"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("--packed --open-drain")]
    public void GTKWave_keeps_every_change(string form)
    {
        string path = Written(form), packed = scratch.PathOf("out.fst");

        Outside.Run("vcd2fst", path, packed).Exit.Should().Be(0);

        (Dump ours, Dump theirs) = (new(File.ReadAllText(path)), new(Outside.Run("fst2vcd", packed).Out));
        theirs.Names.Should().Equal(ours.Names);
        foreach (string name in ours.Names)
            theirs[name].Should().Equal(ours[name]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--packed --open-drain")]
    public void Our_own_reader_finds_the_traffic(string form) =>
        Htm.Run("decode", Written(form), "--chip", "TM1638", "--format", "hex").Lines.Should().Equal(Traffic);

    [Fact]
    public void A_dump_is_judged_at_the_captures_sample_rate() =>
        Htm.Run("check", Written("--sample-rate 2MHz"), "--chip", "TM1638", "--json").Json.GetProperty("sample_rate_hz").GetInt64().Should()
            .Be(2_000_000);

    private string Written(string options) =>
        Dump.Write(scratch, scratch.Write("in.vcd", new Trace().Send(Traffic).ToVcd()), $"--chip TM1638 --to 4752us {options}");
}
