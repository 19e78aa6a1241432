namespace Htm16xx.Sim.Parts;

/// <summary>The electrical table of each built-in part, from that part's own datasheet.</summary>
internal static class ElectricalSheets
{
    private const string ThreeVoltsDown = "3 V below VDD";
    private const string GridVolts = "at 0.3 V";
    private const string DataVolts = "at 0.4 V";
    private const string Dark = "no load, display off";
    private const string Unloaded = "no load";
    private const string EveryBusPin = "STB, CLK and data";
    private const string PinTable = "the pin table's 5 V +-10%";

    private static Rating FiveVolts => new(Typical: 5);

    private static Rating FiveVoltRail => new(4.5, Most: 5.5);

    private static Rating AdvisedPullUp => new(1, 10, 10);

    // What most of the sheets agree on.
    private static Electrical Common => new()
    {
        TimedSupply = FiveVoltRail,
        MostSupply = 7,
        InputPastSupply = 0.5,
        SegmentCurrent = new(20, 30, 50, ThreeVoltsDown),
        GridCurrent = new(80, 140, null, GridVolts),
        DataCurrent = new(4, Condition: DataVolts),
        MostSegmentCurrent = 50,
        MostGridCurrent = 200,
    };

    private static Electrical HtmMultiplexed => Common with
    {
        Supply = new(2.8, 5, 5.5),
        SupplyCurrent = new(Typical: 0.2, Condition: Unloaded),
        GridCurrent = new(80, 100, null, GridVolts),
        DataCurrent = new(4, 8, null, DataVolts),
        MostGridCurrent = 150,
        KeyPullDown = new(Typical: 10),
        Oscillator = new(Typical: 275),
    };

    private static Electrical HtmEightGrid => HtmMultiplexed with
    {
        Supply = new(3, 5, 5.5),
        SupplyCurrent = new(Typical: 0.26, Condition: Unloaded),
        Oscillator = new(Typical: 300),
    };

    // Titan's sheets have two layouts. This one has an oscillator and a supply current.
    private static Electrical TitanLong => Common with
    {
        Supply = new(4.5, 5, 5.5, PinTable),
        SupplyCurrent = new(Most: 5, Condition: Dark),
        KeyPullDown = new(Typical: 10),
        Oscillator = new(Typical: 500),
    };

    private static Electrical TitanShort => Common with
    {
        Supply = FiveVolts,
        TimedSupply = FiveVolts,
        SegmentCurrent = new(20, 35, 60, ThreeVoltsDown),
        GridCurrent = new(80, 120, null, GridVolts),
        DataCurrent = new(3, Condition: DataVolts),
    };

    private static Electrical Princeton => Common with
    {
        Supply = new(4.5, 5, 5.5),
        TimedSupply = null,
        SupplyCurrent = new(Most: 5, Condition: Dark),
        SegmentCurrent = new(25, 30, 50, ThreeVoltsDown),
        GridCurrent = new(100, 140, null, GridVolts),
        MostGridCurrent = 250,
        PullUpOutside = new(1, Most: 10),
        KeyPullDown = new(40, Most: 100),
        Oscillator = new(350, 500, 650, "with 51 k on OSC"),
    };

    private static Electrical ICore => HtmEightGrid with
    {
        SupplyCurrent = new(0.11, 0.15, 0.23, Unloaded),
        PullUpInside = new(Typical: 24, Condition: "DIO"),
        Oscillator = new(Typical: 400),
    };

    public static Electrical Of(string part) => part switch
    {
        "HTM1616" => HtmMultiplexed with { KeyPullDown = null, Packages = ["SOP16"] },
        "HTM1618" => HtmMultiplexed with { Packages = ["SOP18"] },
        "HTM1620" => HtmMultiplexed with { KeyPullDown = null, Packages = ["SOP20"] },
        "HTM1620B" => HtmMultiplexed with { Packages = ["SOP20"] },
        "HTM1628" => HtmMultiplexed with { Packages = ["SOP28", "SSOP28"] },
        "HTM1630" => HtmMultiplexed with { Packages = ["DIP18"] },
        "HTM1667" => HtmMultiplexed with { Packages = ["SOP28"] },
        "HTM1668" => HtmMultiplexed with { Packages = ["SOP24", "SSOP24"] },
        "HTM1629A" => HtmEightGrid with { KeyPullDown = null, Packages = ["SOP32"] },
        "HTM1629B" or "HTM1629C" or "HTM1629D" => HtmEightGrid with { Packages = ["SOP32"] },
        "HTM1629E" or "HTM1629F" => HtmEightGrid with { Packages = ["LQFP44"] },
        "HTM1638" => HtmEightGrid with { Packages = ["SOP28", "SSOP28"] },
        "HTM1639" => HtmEightGrid with { Packages = ["SOP24", "SSOP24"] },
        "TM1616" => TitanLong with { KeyPullDown = null, Packages = ["SOP16", "DIP16"] },
        "TM1618" => TitanLong with
        {
            PullUpInside = new(Typical: 13.3, Condition: EveryBusPin),
            PullUpOutside = AdvisedPullUp,
            Packages = ["SOP18", "DIP18"],
        },
        "TM1620" => TitanShort with
        {
            Supply = new(3, 5, 6),
            PullUpInside = new(Typical: 13.3, Condition: EveryBusPin),
            Packages = ["SOP20"],
        },
        "TM1620B" => TitanLong with { PullUpOutside = AdvisedPullUp, Packages = ["SOP20"] },
        "TM1628" => TitanShort with { Packages = ["SOP28", "SSOP28"] },
        "TM1630" => TitanShort with { Packages = ["DIP18"] },

        // Our copy of this sheet ends before its electrical tables.
        "TM1668" => new Electrical
        {
            PullUpInside = new(Typical: 13.3, Condition: EveryBusPin),
            KeyPullDown = new(Typical: 7.2),
            Packages = ["SOP24", "SSOP24", "SDIP24"],
        },
        "TM1629A" => Common with
        {
            Supply = new(3, 5, 6),
            TimedSupply = FiveVolts,
            SegmentCurrent = new(20, 35, 50, ThreeVoltsDown),
            DataCurrent = null,
            PullUpOutside = AdvisedPullUp,
            Packages = ["SOP32"],
        },
        "TM1638" => TitanLong with { Supply = FiveVolts, DataCurrent = null, PullUpOutside = AdvisedPullUp, Packages = ["SOP28"] },
        "TM1639" => TitanLong with
        {
            Supply = new(3, 5, 6),
            DataCurrent = null,
            PullUpOutside = AdvisedPullUp,
            Packages = ["SOP24", "DIP24"],
        },
        "TM1649" => TitanLong with
        {
            Supply = new(3.3, 5, 5.5),
            MostSupply = 6.5,
            InputPastSupply = 0.3,
            PullUpOutside = AdvisedPullUp,
            Packages = ["SSOP48"],
        },
        "FD628" => Common with
        {
            Supply = new(2.97, 5, 5.5, "from the pin table's 3.3 V +-10%"),
            TimedSupply = FiveVolts,
            SupplyCurrent = new(Most: 1.2, Condition: Dark),
            SegmentCurrent = new(Typical: 47, Condition: "into 2 ohms"),
            GridCurrent = new(Typical: 650, Condition: "through 2 ohms"),
            DataCurrent = null,
            MostGridCurrent = 700,
            PullUpInside = new(Typical: 15, Condition: EveryBusPin),
            KeyPullDown = new(10, Most: 25),
            Packages = ["SOP28"],
        },
        "FD620" => Common with
        {
            Supply = new(3, 3.3, 5.5),
            TimedSupply = FiveVolts,
            SegmentCurrent = new(20, 30, 50),
            GridCurrent = new(80, 140),
            DataCurrent = new(4),
            MostGridCurrent = 700,
            KeyPullDown = new(50, 100, 150),
            Oscillator = new(Typical: 450),
            Packages = ["DIP18", "SOP20"],
        },
        "PT6964" => Princeton with { InputPastSupply = 0.3, MostGridCurrent = 200, Packages = ["SOP28"] },
        "PT6961" => Princeton with { Supply = new(3, 5, 5.5), Packages = ["SOP32"] },
        "CS1694" => Princeton with
        {
            SegmentCurrent = new(25, 30, 70, ThreeVoltsDown),
            PullUpOutside = null,
            Oscillator = new(300, 500, 650, "with 51 k on OSC"),
            Packages = ["SOP28"],
        },
        "SM1628C" => TitanLong with
        {
            Supply = new(4.5, 5, 5.5),
            KeyPullDown = new(50, 100, 150),
            Oscillator = new(Typical: 410),
            Packages = ["SOP28"],
        },
        "AiP1618" => ICore with { Packages = ["DIP18", "SOP18"] },
        "AiP1628" => ICore with
        {
            SegmentCurrent = new(Typical: 30, Condition: ThreeVoltsDown),
            GridCurrent = new(Typical: 100, Condition: GridVolts),
            DataCurrent = new(Typical: 8, Condition: DataVolts),
            Packages = ["SOP28", "SSOP28", "QFN28"],
        },
        _ => throw new ArgumentException($"{part} has no electrical table.", nameof(part)),
    };
}
