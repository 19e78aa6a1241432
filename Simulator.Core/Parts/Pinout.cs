namespace Htm16xx.Sim.Parts;

/// <summary>A package's pins.</summary>
/// <param name="Package">Its name.</param>
/// <param name="Names">The pins from number 1 up, between spaces.</param>
internal sealed record Pinout(string Package, string Names)
{
    private const string Scanned = "SEG1/KS1 SEG2/KS2 SEG3/KS3 SEG4/KS4 SEG5/KS5 SEG6/KS6 SEG7/KS7 SEG8/KS8";
    private const string Shared = "SEG12/GRID7 SEG13/GRID6 SEG14/GRID5";
    private const string LowGrids = "GRID4 GRID3 GND GRID2 GRID1";

    public static Pinout Of1616 { get; } = new("SOP16", $"DIN CLK STB VDD SEG1 SEG2 SEG3 SEG4 SEG5 SEG6 SEG7 {LowGrids}");

    public static Pinout Of1618 { get; } =
        new("SOP18", $"DIO CLK STB K2 VDD SEG1/KS1 SEG2/KS2 SEG3/KS3 SEG4/KS4 SEG5/KS5 {Shared} {LowGrids}");

    public static Pinout Of1620 { get; } =
        new("SOP20", $"VDD SEG1 SEG2 SEG3 SEG4 SEG5 SEG6 SEG7 SEG8 SEG13/GRID6 SEG14/GRID5 GND {LowGrids} DIN CLK STB");

    public static Pinout Of1620B { get; } =
        new("SOP20", $"GND DIO CLK STB K2 VDD SEG1/KS1 SEG2/KS2 SEG3/KS3 SEG4/KS4 SEG5/KS5 SEG6/KS6 {Shared} {LowGrids}");

    public static Pinout Of1628 { get; } =
        new("SOP28", $"NC DIO CLK STB K1 K2 VDD {Scanned} SEG9/KS9 SEG10/KS10 {Shared} VDD GND {LowGrids} GND");

    public static Pinout Of1630 { get; } =
        new("DIP18", $"DIO CLK STB K2 VDD SEG2/KS2 SEG3/KS3 SEG4/KS4 SEG5/KS5 SEG6/KS6 SEG7/KS7 SEG8/KS8 SEG14/GRID5 {LowGrids}");

    public static Pinout Of1668 { get; } = new("SOP24", $"DIO CLK STB K1 K2 VDD {Scanned} SEG9/KS9 SEG10/KS10 {Shared} {LowGrids}");

    public static Pinout Of1629A { get; } = new("SOP32", $"{LowGrids} GND DIO CLK STB VDD SEG1 SEG2 SEG3 SEG4 SEG5 SEG6 SEG7 SEG8 "
        + "SEG9 SEG10 SEG11 SEG12 SEG13 SEG14 SEG15 SEG16 VDD GRID8 GRID7 GND GRID6 GRID5");

    public static Pinout Of1638 { get; } =
        new("SOP28", $"K1 K2 K3 VDD {Scanned} SEG9 SEG10 VDD GRID8 GRID7 GND GRID6 GRID5 GRID4 GRID3 GRID2 GRID1 GND DIO CLK STB");

    public static Pinout Of1639 { get; } = new("SOP24", $"{LowGrids} DIO CLK STB K0 K1 VDD SEG1/KS1 SEG2/KS2 SEG3/KS3 SEG4/KS4 "
        + "SEG9 SEG10 SEG11 SEG12 GRID8 GRID7 GND GRID6 GRID5");

    public static Pinout Of1649 { get; } = new("SSOP48", "SEG13 SEG14 SEG15 VDD GRID8 GRID7 GND GRID6 GRID5 GRID4 GRID3 GND GRID2 GRID1 "
        + $"KEY5 KEY6 KEY7 KEY8 GND VDD LSC OMS GND DIO CLK STB K0 BIN0 BIN1 BIN2 BIN3 KEY1 KEY2 KEY3 KEY4 VDD "
        + $"{Scanned} SEG9 SEG10 SEG11 SEG12");

    public static Pinout Of620 { get; } = new("DIP18",
        "GRID3 GND GRID2 GRID1 DIO CLK STB K1 VDD SEG1/KS1 SEG2/KS2 SEG3/KS3 SEG4/KS4 SEG5/KS5 SEG6/KS6 SEG7/KS7 SEG14/GRID5 GRID4");

    public static Pinout Of1694 { get; } =
        new("SOP28", $"OSC DIO CLK STB K1 K2 VDD {Scanned} SEG9/KS9 SEG10/KS10 SEG12/GRID7 GRID6 GRID5 VDD GND {LowGrids} GND");

    public static Pinout Of6961 { get; } = new("SOP32", "OSC DOUT DIN CLK STB K1 K2 K3 VDD SEG1/KS1 SEG2/KS2 SEG3/KS3 NC SEG4/KS4 SEG5/KS5 "
        + $"SEG6/KS6 SEG7/KS7 SEG8/KS8 SEG9/KS9 SEG10/KS10 SEG11 SEG12/GRID7 GRID6 GRID5 VDD GND {LowGrids} GND");

    public static Pinout Of6964 { get; } =
        new("SOP28", $"OSC DIO CLK STB K1 K2 VDD {Scanned} SEG9/KS9 SEG10/KS10 {Shared} VDD GND {LowGrids} GND");

    public IReadOnlyList<string> Pins => Names.Split(' ');
}
