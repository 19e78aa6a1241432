using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.TwoWire;
using static Htm16xx.Sim.Parts.PartShapes;

namespace Htm16xx.Sim.Parts;

/// <summary>The parts that have no STB, each from its own datasheet.</summary>
internal static class TwoWireParts
{
    private const long TitanHertz = 450_000;
    private const string Scanned = "SEG1/KS1 SEG2/KS2 SEG3/KS3 SEG4/KS4 SEG5/KS5 SEG6/KS6 SEG7/KS7";
    private const string FourGrids = "GRID4 GRID3 GRID2 GRID1";

    private static readonly Fraction TitanSlot = Fraction.Microseconds(500);
    private static readonly Fraction NoTime = new(SimTime.Zero);

    /// <summary>Clones of which no datasheet was to be had.</summary>
    public static (string Name, string Twin)[] WithoutSheets => [("AiP1640", "TM1640"), ("FD650", "TM1650"), ("FD650B", "TM1650")];

    /// <summary>Other names of the same chip.</summary>
    public static (string Name, string Twin)[] Twins => [("AiP650E", "AiP650")];

    public static Part[] Build()
    {
        Part tm1637 = Tm1637();
        Part tm1650 = Tm1650();
        Part fourGrids = tm1637 with { GridPins = 4, Ram = new RamLayout(Bytes: 4, BytesPerGrid: 1) };
        return
        [
            Named("TM1636", fourGrids) with
            {
                Limits = tm1637.Limits with { ClkPeriod = SimTime.FromMicroseconds(1), ReadClkPeriod = SimTime.Zero },
                Pinout = new Pinout("DIP18", $"GND {Scanned} SEG8/KS8 {FourGrids} VDD DIO CLK K1 K2"),
                Electrical = tm1637.Electrical with
                {
                    Supply = new(4.5, 5, 5.5, "the pin table's 5 V +-10%"),
                    SegmentCurrent = null,
                    GridCurrent = null,
                    Packages = ["DIP18"],
                },
            },
            tm1637,
            Tm1640(tm1637.Electrical),
            tm1650,
            Named("TM1651", fourGrids) with
            {
                SegmentPins = Seg(1, 7),
                Keys = KeyCodes.Titan(scans: 7, lines: 1),
                Pinout = new Pinout("SOP16", $"GND {Scanned} {FourGrids} VDD DIO CLK K1"),
                Electrical = tm1637.Electrical with { Packages = ["SOP16", "DIP16"] },
            },
            Named("AiP650", tm1650) with
            {
                Limits = tm1650.Limits with { InputHighVolts = 2 },
                Electrical = tm1650.Electrical with { Packages = ["SOP16", "DIP16"] },
            },
        ];
    }

    private static Part Tm1637() => Plain("TM1637", TwoWireCommands.Acknowledged, grids: 6) with
    {
        Ram = new RamLayout(Bytes: 6, BytesPerGrid: 1) { WrapsAfter = 5 },
        GridsSource = true,
        Keys = KeyCodes.Titan(scans: 8, lines: 2),
        Scan = new ScanProfile(TitanHertz, TitanSlot, Fraction.Microseconds(500, 8), PulsesPerFrame: 8),
        Limits = new BusLimits { ClkPeriod = SimTime.FromMicroseconds(2), ReadClkPeriod = SimTime.FromMicroseconds(4), InputLow = 0.3 },
        Pinout = new Pinout("SOP20", $"GND {Scanned} SEG8/KS8 GRID6 GRID5 {FourGrids} VDD DIO CLK K1 K2"),
        Electrical = new Electrical
        {
            Supply = new(Typical: 5),
            TimedSupply = new(4.5, Most: 5.5),
            MostSupply = 7,
            InputPastSupply = 0.5,
            SupplyCurrent = new(Most: 5, Condition: "no load, display off"),
            SegmentCurrent = new(20, 30, 50),
            GridCurrent = new(80, 140, 200, "3 V below VDD"),
            MostSegmentCurrent = 50,
            MostGridCurrent = 200,
            PullUpOutside = new(Typical: 10),
            Oscillator = new(Typical: 450),
            Packages = ["SOP20", "DIP20"],
        },
    };

    private static Part Tm1640(Electrical titan) => Plain("TM1640", TwoWireCommands.WriteOnly, grids: 16) with
    {
        Pinout = new Pinout("SOP28", "GRID12 GRID13 GRID14 GRID15 GRID16 GND DIN CLK SEG1 SEG2 SEG3 SEG4 SEG5 SEG6 SEG7 SEG8 VDD "
            + "GRID1 GRID2 GRID3 GRID4 GRID5 GRID6 GRID7 GRID8 GRID9 GRID10 GRID11"),
        Electrical = titan with
        {
            SegmentCurrent = new(55, 65, 75, "3 V below VDD"),
            GridCurrent = new(80, 140),
            MostSegmentCurrent = 200,
            MostGridCurrent = 20,
            PullUpOutside = null,
            Packages = ["SOP28", "SSOP28"],
        },
    };

    // A frame is 8 ms, and five of them make the 40 ms of a key scan. The digits' own pulses scan the keys, so that takes no time.
    private static Part Tm1650() => Plain("TM1650", TwoWireCommands.Paired, grids: 4) with
    {
        NamingNote = "DIGn is called GRIDn here, and A to G and DP are SEG1-8. The key KIm/DIGn is shown as Km/KSn; either may be written.",
        Keys = KeyCodes.Tm1650(),
        Scan = new ScanProfile(TitanHertz, Fraction.Microseconds(2000), NoTime, PulsesPerFrame: 1, FramesPerScan: 5)
        {
            Dimming = Dimming.Eighths,
        },
        Behaviour = new Behaviour { DebouncesKeys = true, ScansKeysOnlyWhenOn = true },
        Limits = new BusLimits
        {
            ClkPulseWidth = SimTime.FromNanoseconds(100),
            ClkPeriod = SimTime.FromNanoseconds(250),
            DataSetup = SimTime.FromNanoseconds(30),
            DataHold = SimTime.FromNanoseconds(10),
            StartStopTime = SimTime.FromNanoseconds(100),
            OutputLowDelay = SimTime.FromNanoseconds(30),
            OutputReleaseDelay = SimTime.FromNanoseconds(40),
            InputHighVolts = 2.2,
            InputLowVolts = 0.8,
        },
        Pinout = new Pinout("SOP16", "DIG1 CLK DIO GND DIG2 DIG3 DIG4 A/KI1 B/KI2 VDD C/KI3 D/KI4 E/KI5 F/KI6 G/KI7 DP/KP"),
        Electrical = new Electrical
        {
            Supply = new(3, 5, 5.5),
            TimedSupply = new(Typical: 5),
            MostSupply = 6.5,
            InputPastSupply = 0.5,
            SupplyCurrent = new(Typical: 0.3, Most: 0.6, Condition: "quiescent"),
            SegmentCurrent = new(25),
            GridCurrent = new(150),
            MostSegmentCurrent = 30,
            MostGridCurrent = 150,
            PullUpInside = new(Typical: 16.7, Condition: "DIO, from its 300 uA at 5 V"),
            Packages = ["SOP16", "DIP16", "TSSOP16"],
        },
    };

    private static Part Plain(string name, Protocol protocol, int grids) => new()
    {
        Name = name,
        BaseName = name,
        SegmentPins = Seg(1, 8),
        GridPins = grids,
        Protocol = protocol,
        Ram = new RamLayout(Bytes: grids, BytesPerGrid: 1),
        Keys = new KeyMap([]),
        Scan = new ScanProfile(TitanHertz, TitanSlot, NoTime, PulsesPerFrame: 0),
        Limits = new BusLimits { InputLow = 0.3 },
    };
}
