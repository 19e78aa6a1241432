namespace Htm16xx.Sim.Tests.Parts;

/// <summary>Each clone against its own datasheet. What they do on the bus is in vectors/parts.</summary>
public class CloneTests
{
    public static readonly string[] Names = ["AiP1618", "AiP1628", "CS1694", "FD620", "FD628", "PT6961", "PT6964", "SM1628C"];

    [Theory]
    [InlineData("AiP1618", "0:8x4 1:7x5 2:6x6 3:5x7", 14, "KS1-5 x K2", 5)]
    [InlineData("AiP1628", "0:13x4 1:12x5 2:11x6 3:10x7", 14, "KS1-10 x K1, K2", 5)]
    [InlineData("CS1694", "2:11x6 3:10x7", 14, "KS1-10 x K1, K2", 5)]
    [InlineData("FD620", "0:8x4 1:7x5", 10, "KS1-7 x K1", 4)]
    [InlineData("FD628", "0:13x4 1:12x5 2:11x6 3:10x7", 14, "KS1-10 x K1, K2", 5)]
    [InlineData("PT6961", "2:12x6 3:11x7", 14, "KS1-10 x K1, K2, K3", 5)]
    [InlineData("PT6964", "0:13x4 1:12x5 2:11x6 3:10x7", 14, "KS1-10 x K1, K2", 5)]
    [InlineData("SM1628C", "0:13x4 1:12x5 2:11x6 3:10x7", 14, "KS1-10 x K1, K2", 5)]
    public void Modes_RAM_and_keys_are_those_of_the_datasheet(string name, string modes, int ramBytes, string keys, int keyBytes)
    {
        Part part = PartCatalog.Get(name);

        var sizes = part.ModeNumbers
            .Select(mode => $"{mode}:{int.PopCount(part.SegmentsWhileScanning(part.GridsIn(mode)))}x{part.GridsIn(mode)}");

        (string.Join(' ', sizes), part.RamBytes, part.Keys.ToString(), part.Keys.Bytes).Should().Be((modes, ramBytes, keys, keyBytes));
    }

    [Theory]
    [InlineData("AiP1618", 400, 0.2, 0.7, 400)]
    [InlineData("AiP1628", 400, 0.2, 0.7, 400)]
    [InlineData("CS1694", 400, 0.3, 0.8, 500)]
    [InlineData("FD620", 400, 0.3, 0.7, 450)]
    [InlineData("FD628", 500, 0.3, 0.7, 500)]
    [InlineData("PT6961", 400, 0.3, 0.8, 500)]
    [InlineData("PT6964", 400, 0.3, 0.8, 500)]
    [InlineData("SM1628C", 400, 0.3, 0.7, 410)]
    public void Limits_are_those_of_the_datasheet(string name, int clockWidth, double low, double high, int kilohertz)
    {
        Part part = PartCatalog.Get(name);

        part.Limits.Should().Be(new BusLimits
        {
            ClkPulseWidth = SimTime.FromNanoseconds(clockWidth),
            ReadWait = SimTime.FromMicroseconds(1),
            ReadWaitMargin = SimTime.Zero,
            InputLow = low,
            InputHigh = high,
        });
        part.Scan.OscillatorHz.Should().Be(kilohertz * 1000);
        part.Electrical.OscillatorTolerance.Should().Be(name == "CS1694" ? 0.4 : 0.3, "only the CS1694's range reaches down to 300 kHz");
    }

    [Theory]
    [InlineData("CS1694", 28, "1:OSC 7:VDD 17:SEG10/KS10 18:SEG12/GRID7 19:GRID6 20:GRID5 21:VDD 23:GRID4 27:GRID1")]
    [InlineData("FD620", 18, "1:GRID3 2:GND 4:GRID1 5:DIO 8:K1 9:VDD 16:SEG7/KS7 17:SEG14/GRID5 18:GRID4")]
    [InlineData("PT6961", 32, "2:DOUT 3:DIN 8:K3 13:NC 14:SEG4/KS4 21:SEG11 22:SEG12/GRID7 25:VDD 27:GRID4 29:GND 31:GRID1")]
    [InlineData("PT6964", 28, "1:OSC 2:DIO 8:SEG1/KS1 20:SEG14/GRID5 21:VDD 25:GND 27:GRID1")]
    public void Pins_have_the_datasheets_numbers(string name, int count, string numbered)
    {
        IReadOnlyList<string> pins = PartCatalog.Get(name).Pinout.Pins;

        pins.Should().HaveCount(count);
        pins.Select((pin, index) => $"{index + 1}:{pin}").Should().Contain(numbered.Split(' '));
    }

    [Theory]
    [InlineData("PT6964", "42 C0 C0 C0 C0 C0", false)]
    [InlineData("PT6964", "42 04 00 00 00 00", true)]
    [InlineData("AiP1628", "42 C0 00 00 00 00", true)]
    [InlineData("AiP1618", "42 00 00 00 FF FF", false)]
    [InlineData("AiP1618", "42 00 00 80 00 00", true)]
    public void Key_bits_that_the_datasheet_leaves_open_may_read_as_anything(string name, string read, bool isImplausible) =>
        new Trace().Send(read).Play(name).Log.CountOf(RuleId.ImplausibleKeyBits).Should().Be(isImplausible ? 1 : 0);

    [Theory]
    [InlineData("et6202", "TM1628", "ET6202 is modelled as TM1628, for want of its own datasheet")]
    [InlineData("AIP1668", "TM1668", "AiP1668 is modelled as TM1668, for want of its own datasheet")]
    [InlineData("HT1628B", "TM1628", "HT1628B is modelled as TM1628, for want of its own datasheet")]
    [InlineData("SM1628B", "SM1628C", "SM1628B is modelled as SM1628C, for want of its own datasheet")]
    public void A_clone_without_a_sheet_selects_its_base_and_says_so(string typed, string part, string note)
    {
        using var scratch = new Scratch();

        PartCatalog.Get(typed).Name.Should().Be(part);
        Htm.Run("check", scratch.Write("bus.vcd", new Trace().Send("8F").ToVcd()), "--chip", typed).Out.Should().Contain(note);
    }

    [Fact]
    public void An_unknown_name_says_that_the_option_can_be_left_out()
    {
        Outcome outcome = Htm.Run("check", Path.Combine(Outside.Repository, "examples", "timer.vcd"), "--chip", "XY9999");

        outcome.Exit.Should().Be(2);
        outcome.Error.Should().Contain("unknown part 'XY9999'").And.Contain("--chip can be left out");
    }

    [Fact]
    public void Names_are_found_in_any_case() =>
        Names.Select(name => PartCatalog.Get(name.ToLowerInvariant()).Name).Should().Equal(Names);
}
