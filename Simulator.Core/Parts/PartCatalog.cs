using Htm16xx.Sim.Files;
using Htm16xx.Sim.Protocols.ThreeWire;
using static Htm16xx.Sim.Parts.PartShapes;

namespace Htm16xx.Sim.Parts;

/// <summary>The built-in parts, and the way from what a user typed to one of them or to a part file.</summary>
internal static class PartCatalog
{
    private static readonly (string Name, string Twin)[] Twins =
    [
        ("TM1667", "HTM1667"), ("TM1629", "HTM1629F"), ("TM1629B", "HTM1629B"), ("TM1629C", "HTM1629C"),
        ("TM1629D", "HTM1629D"), ("TM1629E", "HTM1629E"), ("TM1629F", "HTM1629F"),
        .. TwoWireParts.Twins,
    ];

    // Clones of which no datasheet was to be had.
    private static readonly (string Name, string Twin)[] WithoutSheets =
    [
        ("AiP1668", "TM1668"), ("ET6202", "TM1628"), ("HT1628B", "TM1628"), ("SM1628", "SM1628C"), ("SM1628B", "SM1628C"),
        .. TwoWireParts.WithoutSheets,
    ];

    public static IReadOnlyList<Part> All { get; } = [.. WithClonesAndSheets(Build()), .. TwoWireParts.Build()];

    /// <summary>A built-in name, or the path of a part file.</summary>
    /// <param name="nameOrPath">As typed.</param>
    /// <param name="folder">What a relative path starts from; the current folder by default.</param>
    public static Part Get(string nameOrPath, string folder = "")
    {
        if (Find(nameOrPath) is Part part)
            return part;
        string path = Path.Combine(folder, nameOrPath);
        if (TomlFile.IsMeantAsFile(nameOrPath, path))
            return PartFile.Read(path);
        throw new InputException(
            $"{Unknown(nameOrPath)} For a capture, {Setting.Chip} can be left out: the parts that fit are then tried.");
    }

    public static Part? Find(string name)
    {
        name = name.Trim();
        if (Array.Find(Twins, other => IsNamed(other.Name)) is (string titan, string twin))
            return Find(twin)! with { TwinNote = $"{titan} is modelled as its twin, {twin}." };
        if (Array.Find(WithoutSheets, other => IsNamed(other.Name)) is (string clone, string standIn))
            return Find(standIn)! with { TwinNote = $"{clone} is modelled as {standIn}, for want of its own datasheet." };
        return All.FirstOrDefault(part => IsNamed(part.Name));

        bool IsNamed(string candidate) => candidate.Equals(name, StringComparison.OrdinalIgnoreCase);
    }

    public static string Unknown(string name)
    {
        string[] names = [.. All.Select(part => part.Name), .. Twins.Concat(WithoutSheets).Select(other => other.Name)];
        string hint = Spelling.Suggest(name, names);
        return $"unknown part '{name}'.{hint} 'htm16xx chips' lists the parts.";
    }

    private static Part[] WithClonesAndSheets(Part[] originals)
    {
        Part[] clones = Clones.Build(name => originals.Single(part => part.Name == name));
        return [.. originals.Concat(clones).Select(part => part with { Electrical = ElectricalSheets.Of(part.Name) })];
    }

    private static Part[] Build()
    {
        Part htm1616 = Multiplexed("HTM1616", Seg(1, 7), 4, 0b0001, MultiplexedKeys(0, 0, 0), Pinout.Of1616);
        Part htm1618 = Multiplexed("HTM1618", Seg(1, 5) | Seg(12, 14), 7, 0b1111, MultiplexedKeys(3, 1, 5, 2), Pinout.Of1618);
        Part htm1620 = Multiplexed("HTM1620", Seg(1, 8) | Seg(13, 14), 6, 0b0111, MultiplexedKeys(0, 0, 0), Pinout.Of1620);
        Part htm1620b = Multiplexed("HTM1620B", Seg(1, 6) | Seg(12, 14), 7, 0b1111, MultiplexedKeys(3, 1, 6, 2), Pinout.Of1620B);
        Part htm1628 = Multiplexed("HTM1628", Seg(1, 10) | Seg(12, 14), 7, 0b1111, MultiplexedKeys(5, 1, 10, 1, 2), Pinout.Of1628);
        Part htm1630 = Multiplexed("HTM1630", Seg(2, 8) | Seg(14, 14), 5, 0b0011, MultiplexedKeys(4, 2, 8, 2), Pinout.Of1630);
        Part htm1668 = Named("HTM1668", htm1628) with { Pinout = Pinout.Of1668 };
        Part htm1629a = EightGrid("HTM1629A", Seg(1, 16), EightGridKeys(0, 0), Pinout.Of1629A);
        Part htm1629e = EightGrid("HTM1629E", Seg(1, 16), EightGridKeys(4, 8, 0, 1, 2, 3));
        Part htm1638 = EightGrid("HTM1638", Seg(1, 10), EightGridKeys(4, 8, 1, 2, 3), Pinout.Of1638);
        Part htm1639 = EightGrid("HTM1639", Seg(1, 4) | Seg(9, 12), EightGridKeys(4, 4, 0, 1), Pinout.Of1639);
        Part htm1629c = EightGrid("HTM1629C", Seg(1, 15), EightGridKeys(4, 8, 0));
        return
        [
            htm1616, htm1618, htm1620, htm1620b, htm1628, htm1630, Named("HTM1667", htm1628), htm1668,
            htm1629a,
            EightGrid("HTM1629B", Seg(1, 14), EightGridKeys(4, 8, 0, 1)),
            htm1629c,
            EightGrid("HTM1629D", Seg(1, 12), htm1629e.Keys),
            htm1629e,
            Named("HTM1629F", htm1629e) with { HasSeparateDout = true },
            htm1638, htm1639,
            Named("TM1649", Titan(htm1629c, longWait: true)) with { HasTouch = true, Pinout = Pinout.Of1649 },
            Titan(htm1616),
            Titan(htm1618),
            Titan(htm1620, wideClock: true) with { StatedLastAddress = 0x0B },
            Titan(htm1620b),
            Titan(htm1628, wideClock: true, longWait: true),
            Titan(htm1630, wideClock: true, longWait: true) with
            {
                Modes = 0b1011,
                StatedLastAddress = 0x09,
                Behaviour = new Behaviour { ModeChangeBlanks = true, LastModeSelects = 1 },
            },
            Titan(htm1668),
            Titan(htm1629a, wideClock: true),
            Titan(htm1638, longWait: true),
            Titan(htm1639, longWait: true) with { Keys = EightGridKeys(2, 4, 0, 1) },
        ];
    }

    private static Part Multiplexed(string name, int segments, int grids, int modes, KeyMap keys, Pinout pinout) =>
        EightGrid(name, segments, keys, pinout) with
        {
            GridPins = grids,
            Modes = modes,
            Ram = new RamLayout(Bytes: 14, BytesPerGrid: 2),
            StatedLastAddress = 0x0F,
            Scan = ScanProfile.HtmMultiplexed,
        };

    private static Part EightGrid(string name, int segments, KeyMap keys, Pinout? pinout = null) => new()
    {
        Name = name,
        BaseName = name,
        SegmentPins = segments,
        GridPins = 8,
        Protocol = ThreeWireCommands.Protocol,
        Ram = new RamLayout(Bytes: 16, BytesPerGrid: 2),
        Keys = keys,
        Scan = ScanProfile.HtmEightGrid,
        Pinout = pinout,
    };

    private static Part Titan(Part twin, bool wideClock = false, bool longWait = false) => Named(twin.Name[1..], twin) with
    {
        StatedLastAddress = null,
        Scan = twin.IsMultiplexed ? ScanProfile.TitanMultiplexed : ScanProfile.TitanEightGrid,
        Behaviour = new Behaviour { ModeChangeBlanks = twin.IsMultiplexed },
        Limits = new BusLimits
        {
            ClkPulseWidth = SimTime.FromNanoseconds(wideClock ? 500 : 400),
            ReadWaitMargin = SimTime.FromMicroseconds(longWait ? 2 : 0),
            InputLow = 0.3,
        },
    };
}
