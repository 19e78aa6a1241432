using Htm16xx.Sim.Tests.Reference;

namespace Htm16xx.Sim.Tests.Parts;

/// <summary>Each part against the tables of its datasheet.</summary>
public class DatasheetTests
{
    private const string Sop28 = "NC DIO CLK STB K1 K2 VDD SEG1/KS1 SEG2/KS2 SEG3/KS3 SEG4/KS4 SEG5/KS5 SEG6/KS6 SEG7/KS7 SEG8/KS8 "
        + "SEG9/KS9 SEG10/KS10 SEG12/GRID7 SEG13/GRID6 SEG14/GRID5 VDD GND GRID4 GRID3 GND GRID2 GRID1 GND";

    // Parts, the selection table's segments x grids in each mode, and the heading of the key table from B0 to B7.
    private static readonly (string Parts, string Modes, string KeyHeading)[] Tables =
    [
        ("HTM1616 TM1616", "7x4", ""),
        ("HTM1618 TM1618", "8x4 7x5 6x6 5x7", "X K2 X X K2 X 0 0"),
        ("HTM1620 TM1620", "10x4 9x5 8x6", ""),
        ("HTM1620B TM1620B", "9x4 8x5 7x6 6x7", "X K2 X X K2 X 0 0"),
        ("HTM1628 HTM1667 HTM1668 TM1628 TM1668", "13x4 12x5 11x6 10x7", "K1 K2 X K1 K2 X 0 0"),
        ("HTM1630 TM1630", "8x4 7x5", "X K2 X X K2 X 0 0"),
        ("HTM1629A TM1629A", "16x8", ""),
        ("HTM1629B", "14x8", "X X K1 K0 X X K1 K0"),
        ("HTM1629C TM1649", "15x8", "X X X K0 X X X K0"),
        ("HTM1629D", "12x8", "K3 K2 K1 K0 K3 K2 K1 K0"),
        ("HTM1629E HTM1629F", "16x8", "K3 K2 K1 K0 K3 K2 K1 K0"),
        ("HTM1638 TM1638", "10x8", "K3 K2 K1 X K3 K2 K1 X"),
        ("HTM1639 TM1639", "8x8", "X X K1 K0 X X K1 K0"),
    ];

    [Fact]
    public void The_catalog_has_27_three_wire_parts_and_8_clones() => PartCatalog.All.Where(part => !part.IsTwoWire)
        .Select(part => part.Name).Should().HaveCount(35)
        .And.BeEquivalentTo(ReferencePart.All.Select(part => part.Name).Concat(CloneTests.Names));

    [Theory]
    [MemberData(nameof(ReferencePart.Names), MemberType = typeof(ReferencePart))]
    public void Pins_modes_and_sizes_are_those_of_the_datasheet(string name)
    {
        (Part part, ReferencePart sheet) = (PartCatalog.Get(name), ReferencePart.Named(name));

        part.SegmentNumbers.Should().Equal(sheet.Segments);
        part.ModeNumbers.Should().Equal(sheet.Modes);
        part.Keys.All.Should().BeEquivalentTo(sheet.Keys);
        (part.GridPins, part.RamBytes, part.Keys.Bytes).Should().Be((sheet.Grids, sheet.RamBytes, sheet.KeyBytes));
        (part.HasSeparateDout, part.HasTouch).Should().Be((name == "HTM1629F", name == "TM1649"));
    }

    [Theory]
    [MemberData(nameof(ReferencePart.Names), MemberType = typeof(ReferencePart))]
    public void Limits_are_those_of_the_datasheet(string name)
    {
        (Part part, ReferencePart sheet) = (PartCatalog.Get(name), ReferencePart.Named(name));
        Dictionary<string, long> expected = sheet.Limits();
        if (name == "TM1649")
            expected["touch-clock-width"] = 20_000_000;

        Assessment.Of(new ChipModel(part, new ChipSetup())).Timing
            .ToDictionary(result => result.Definition.Name, result => result.Limit.Picoseconds).Should().Equal(expected);
        (part.Limits.OutputLowDelay.Picoseconds, part.Limits.OutputReleaseDelay.Picoseconds).Should().Be((100_000, 300_000));
        (part.Limits.InputLow, part.Limits.InputHigh).Should().Be((sheet.IsTitan ? 0.3 : 0.2, 0.7));
    }

    [Theory]
    [MemberData(nameof(ReferencePart.Names), MemberType = typeof(ReferencePart))]
    public void Each_mode_lights_the_segments_and_grids_of_the_selection_table(string name)
    {
        ReferencePart sheet = ReferencePart.Named(name);
        foreach ((int mode, string size) in TableOf(name).Modes.Split(' ').Index())
        {
            var chip = new VirtualChip(name);
            var host = new BusHost(chip);
            if (sheet.IsMultiplexed)
                host.Send((byte)mode);
            host.Send([0xC0, .. Enumerable.Repeat((byte)0xFF, sheet.RamBytes)]);
            host.Send(0x8F);
            chip.AdvanceTo(SimTime.FromMilliseconds(20));

            (int Segment, int Grid)[] lit =
            [
                .. sheet.Segments.SelectMany(segment => Enumerable.Range(1, sheet.Grids).Select(grid => (segment, grid)))
                    .Where(led => chip.OnTime(led.segment, led.grid, SimTime.FromMilliseconds(10), chip.Now) > SimTime.Zero),
            ];

            (int segments, int grids) = (lit.DistinctBy(led => led.Segment).Count(), lit.DistinctBy(led => led.Grid).Count());
            ($"{segments}x{grids}", lit.Length, chip.Grids).Should().Be((size, segments * grids, grids));
        }
    }

    [Theory]
    [MemberData(nameof(ReferencePart.NamesWithKeys), MemberType = typeof(ReferencePart))]
    public void Every_key_reads_at_its_datasheet_bit(string name)
    {
        ReferencePart sheet = ReferencePart.Named(name);
        string[] heading = TableOf(name).KeyHeading.Split(' ');
        var chip = new VirtualChip(name);
        var host = new BusHost(chip);
        foreach (Key key in sheet.Keys)
        {
            // Each row of the table has an odd KS on the left and the next even one on the right.
            int bit = key.Scan % 2 == 1 ? Array.IndexOf(heading, $"K{key.Line}") : Array.LastIndexOf(heading, $"K{key.Line}");
            var expected = new byte[sheet.KeyBytes];
            expected[(key.Scan - 1) / 2] = (byte)(1 << bit);

            chip.Press($"K{key.Line}/KS{key.Scan}");
            chip.Advance(SimTime.FromMilliseconds(20));

            host.ReadKeys().Should().Equal(expected, $"{key} is down");
            chip.Release($"K{key.Line}/KS{key.Scan}");
        }

        chip.Findings.Should().BeEmpty();
    }

    [Theory]
    [InlineData("HTM1616 TM1616", "DIN CLK STB VDD SEG1 SEG2 SEG3 SEG4 SEG5 SEG6 SEG7 GRID4 GRID3 GND GRID2 GRID1")]
    [InlineData("HTM1618 TM1618", "DIO CLK STB K2 VDD SEG1/KS1 SEG2/KS2 SEG3/KS3 SEG4/KS4 SEG5/KS5 SEG12/GRID7 SEG13/GRID6 SEG14/GRID5 "
        + "GRID4 GRID3 GND GRID2 GRID1")]
    [InlineData("HTM1620 TM1620", "VDD SEG1 SEG2 SEG3 SEG4 SEG5 SEG6 SEG7 SEG8 SEG13/GRID6 SEG14/GRID5 GND GRID4 GRID3 GND GRID2 GRID1 "
        + "DIN CLK STB")]
    [InlineData("HTM1620B TM1620B", "GND DIO CLK STB K2 VDD SEG1/KS1 SEG2/KS2 SEG3/KS3 SEG4/KS4 SEG5/KS5 SEG6/KS6 SEG12/GRID7 SEG13/GRID6 "
        + "SEG14/GRID5 GRID4 GRID3 GND GRID2 GRID1")]
    [InlineData("HTM1628 HTM1667 TM1628", Sop28)]
    [InlineData("HTM1630 TM1630", "DIO CLK STB K2 VDD SEG2/KS2 SEG3/KS3 SEG4/KS4 SEG5/KS5 SEG6/KS6 SEG7/KS7 SEG8/KS8 SEG14/GRID5 "
        + "GRID4 GRID3 GND GRID2 GRID1")]
    [InlineData("HTM1668 TM1668", "DIO CLK STB K1 K2 VDD SEG1/KS1 SEG2/KS2 SEG3/KS3 SEG4/KS4 SEG5/KS5 SEG6/KS6 SEG7/KS7 SEG8/KS8 "
        + "SEG9/KS9 SEG10/KS10 SEG12/GRID7 SEG13/GRID6 SEG14/GRID5 GRID4 GRID3 GND GRID2 GRID1")]
    [InlineData("HTM1629A TM1629A", "GRID4 GRID3 GND GRID2 GRID1 GND DIO CLK STB VDD SEG1 SEG2 SEG3 SEG4 SEG5 SEG6 SEG7 SEG8 SEG9 SEG10 "
        + "SEG11 SEG12 SEG13 SEG14 SEG15 SEG16 VDD GRID8 GRID7 GND GRID6 GRID5")]
    [InlineData("HTM1638 TM1638", "K1 K2 K3 VDD SEG1/KS1 SEG2/KS2 SEG3/KS3 SEG4/KS4 SEG5/KS5 SEG6/KS6 SEG7/KS7 SEG8/KS8 SEG9 SEG10 "
        + "VDD GRID8 GRID7 GND GRID6 GRID5 GRID4 GRID3 GRID2 GRID1 GND DIO CLK STB")]
    [InlineData("HTM1639 TM1639", "GRID4 GRID3 GND GRID2 GRID1 DIO CLK STB K0 K1 VDD SEG1/KS1 SEG2/KS2 SEG3/KS3 SEG4/KS4 "
        + "SEG9 SEG10 SEG11 SEG12 GRID8 GRID7 GND GRID6 GRID5")]
    [InlineData("TM1649", "SEG13 SEG14 SEG15 VDD GRID8 GRID7 GND GRID6 GRID5 GRID4 GRID3 GND GRID2 GRID1 KEY5 KEY6 KEY7 KEY8 GND VDD "
        + "LSC OMS GND DIO CLK STB K0 BIN0 BIN1 BIN2 BIN3 KEY1 KEY2 KEY3 KEY4 VDD SEG1/KS1 SEG2/KS2 SEG3/KS3 SEG4/KS4 SEG5/KS5 "
        + "SEG6/KS6 SEG7/KS7 SEG8/KS8 SEG9 SEG10 SEG11 SEG12")]
    [InlineData("HTM1629B HTM1629C HTM1629D HTM1629E HTM1629F", null)]
    public void Pin_numbers_are_those_of_the_package_drawing(string names, string? fromPinOne)
    {
        foreach (string name in names.Split(' '))
            Assert.Equal(fromPinOne?.Split(' '), PartCatalog.Get(name).Pinout?.Pins);
    }

    private static (string Parts, string Modes, string KeyHeading) TableOf(string name) =>
        Tables.Single(table => table.Parts.Split(' ').Contains(name));
}
