namespace Htm16xx.Sim.Tests.Reference;

/// <summary>
/// The references' own table of parts. It takes nothing from <see cref="PartCatalog"/>, which it is there to check, but it settles the
/// datasheets' misprints and gaps in the same way.
/// </summary>
/// <param name="Name">As on the package.</param>
/// <param name="Segments">The n of each SEGn pin.</param>
/// <param name="Grids">GRID pins.</param>
/// <param name="Modes">Empty in the eight-grid family.</param>
/// <param name="Scans">The n of each KSn pin.</param>
/// <param name="Lines">The n of each Kn pin.</param>
/// <param name="KeyBytes">How many a host may read.</param>
internal sealed record ReferencePart(string Name, int[] Segments, int Grids, int[] Modes, int[] Scans, int[] Lines, int KeyBytes)
{
    private static readonly ReferencePart[] Htm =
    [
        new("HTM1616", Run(1, 7), 4, [0], [], [], 0),
        new("HTM1618", [.. Run(1, 5), 12, 13, 14], 7, Run(0, 3), Run(1, 5), [2], 3),
        new("HTM1620", [.. Run(1, 8), 13, 14], 6, Run(0, 2), [], [], 0),
        new("HTM1620B", [.. Run(1, 6), 12, 13, 14], 7, Run(0, 3), Run(1, 6), [2], 3),
        new("HTM1628", [.. Run(1, 10), 12, 13, 14], 7, Run(0, 3), Run(1, 10), [1, 2], 5),
        new("HTM1630", [.. Run(2, 8), 14], 5, [0, 1], Run(2, 8), [2], 4),
        new("HTM1667", [.. Run(1, 10), 12, 13, 14], 7, Run(0, 3), Run(1, 10), [1, 2], 5),
        new("HTM1668", [.. Run(1, 10), 12, 13, 14], 7, Run(0, 3), Run(1, 10), [1, 2], 5),
        new("HTM1629A", Run(1, 16), 8, [], [], [], 0),
        new("HTM1629B", Run(1, 14), 8, [], Run(1, 8), [0, 1], 4),
        new("HTM1629C", Run(1, 15), 8, [], Run(1, 8), [0], 4),
        new("HTM1629D", Run(1, 12), 8, [], Run(1, 8), Run(0, 3), 4),
        new("HTM1629E", Run(1, 16), 8, [], Run(1, 8), Run(0, 3), 4),
        new("HTM1629F", Run(1, 16), 8, [], Run(1, 8), Run(0, 3), 4),
        new("HTM1638", Run(1, 10), 8, [], Run(1, 8), Run(1, 3), 4),
        new("HTM1639", [.. Run(1, 4), .. Run(9, 12)], 8, [], Run(1, 4), [0, 1], 4),
    ];

    public static IReadOnlyList<ReferencePart> All { get; } =
    [
        .. Htm,
        new("TM1649", Run(1, 15), 8, [], Run(1, 8), [0], 4),
        Twin("TM1616"), Twin("TM1618"), Twin("TM1620"), Twin("TM1620B"), Twin("TM1628"), Twin("TM1668"), Twin("TM1629A"), Twin("TM1638"),
        Twin("TM1630") with { Modes = [0, 1, 3] },
        Twin("TM1639") with { KeyBytes = 2 },
    ];

    public static TheoryData<string> Names => [.. All.Select(part => part.Name)];

    public static TheoryData<string> NamesWithKeys => [.. All.Where(part => part.KeyBytes > 0).Select(part => part.Name)];

    public bool IsTitan => Name[0] == 'T';

    public bool IsMultiplexed => Modes.Length > 0;

    public int RamBytes => IsMultiplexed ? 14 : 16;

    /// <summary>How many addresses of the RAM its datasheet states.</summary>
    public int StatedBytes => Name switch { "TM1620" => 12, "TM1630" => 10, _ => RamBytes };

    public long OscillatorHz => IsTitan ? 500_000 : IsMultiplexed ? 275_000 : 300_000;

    public IEnumerable<Key> Keys => Lines.SelectMany(line => Scans.Select(scan => new Key(line, scan)));

    /// <summary>The bus timing rules that concern the part, each with its limit in picoseconds.</summary>
    public Dictionary<string, long> Limits()
    {
        var nanoseconds = new Dictionary<string, long>
        {
            ["clk-pulse-width"] = Name is "TM1620" or "TM1628" or "TM1630" or "TM1629A" ? 500 : 400,
            ["stb-pulse-width"] = 1000,
            ["data-setup"] = 100,
            ["data-hold"] = 100,
            ["clk-to-stb"] = 1000,
            ["clk-frequency"] = 1000,
        };
        if (KeyBytes > 0)
            nanoseconds["read-wait"] = 1000;
        if (Name is "TM1628" or "TM1630" or "TM1638" or "TM1639" or "TM1649")
            nanoseconds["read-wait-margin"] = 2000;
        return nanoseconds.ToDictionary(limit => limit.Key, limit => limit.Value * 1000);
    }

    public static ReferencePart Named(string name) => All.Single(part => part.Name == name);

    /// <summary>The key's place in a read, counted from the first bit clocked out.</summary>
    public int BitOf(Key key)
    {
        bool isSecond = key.Scan % 2 == 0;
        int inByte = IsMultiplexed ? (isSecond ? 3 : 0) + key.Line - 1 : (isSecond ? 4 : 0) + 3 - key.Line;
        return (8 * ((key.Scan - 1) / 2)) + inByte;
    }

    public int GridsScanned(int? mode) => IsMultiplexed ? 4 + (mode ?? 3) : 8;

    /// <summary>SEG14, SEG13 and SEG12 give their pins up to GRID5, GRID6 and GRID7.</summary>
    public IEnumerable<int> SegmentsWith(int gridsScanned) => Segments.Where(n => !IsMultiplexed || n < 12 || 19 - n > gridsScanned);

    private static int[] Run(int first, int last) => [.. Enumerable.Range(first, last - first + 1)];

    private static ReferencePart Twin(string name) => Htm.Single(part => part.Name == "H" + name) with { Name = name };
}
