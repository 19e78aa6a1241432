using Htm16xx.Sim.Protocols;

namespace Htm16xx.Sim.Parts;

/// <summary>One chip, as data. Everything that differs between parts is here, and the model reads nothing else.</summary>
internal sealed record Part
{

    public const int MaxSegments = 16;

    /// <summary>Mode n scans this many grids, plus n.</summary>
    public const int GridsInModeZero = 4;

    public required string Name { get; init; }

    /// <summary>The built-in part that this is, or that a part file started from.</summary>
    public required string BaseName { get; init; }

    /// <summary>What to tell a user who asked by another name.</summary>
    public string? TwinNote { get; init; }

    /// <summary>Where the model's pin names are not those of the datasheet.</summary>
    public string? NamingNote { get; init; }

    /// <summary>What was assumed in reading its file.</summary>
    public string? FileNote { get; init; }

    /// <summary>Bit n-1 is set when the part has a SEGn pin.</summary>
    public required int SegmentPins { get; init; }

    /// <summary>The part has GRID1 up to this.</summary>
    public required int GridPins { get; init; }

    /// <summary>Bit n is set when the part accepts display mode n. A part with none always scans all its grids.</summary>
    public int Modes { get; init; }

    public required Protocol Protocol { get; init; }

    public required RamLayout Ram { get; init; }

    /// <summary>The highest address that the datasheet allows, where that is not the RAM's last.</summary>
    public int? StatedLastAddress { get; init; }

    public required KeyMap Keys { get; init; }

    public bool HasSeparateDout { get; init; }

    public bool HasTouch { get; init; }

    /// <summary>GRID pins source and SEG pins sink, for common-anode digits. Otherwise it is the other way round.</summary>
    public bool GridsSource { get; init; }

    public required ScanProfile Scan { get; init; }

    public BusLimits Limits { get; init; } = new();

    public Behaviour Behaviour { get; init; } = new();

    public Electrical Electrical { get; init; } = new();

    /// <summary>Null where no datasheet numbers the pins.</summary>
    public Pinout? Pinout { get; init; }

    public bool IsMultiplexed => Modes != 0;

    public bool IsTwoWire => Protocol.TwoWire is not null;

    public int RamBytes => Ram.Bytes;

    /// <summary>The last address that both holds a byte and is allowed.</summary>
    public int LastRamAddress => Math.Min(RamBytes - 1, StatedLastAddress ?? RamBytes - 1);

    /// <summary>How many grids the RAM has room for.</summary>
    public int MostGrids => Ram.Grids;

    public IEnumerable<int> SegmentNumbers => Enumerable.Range(1, MaxSegments).Where(HasSegment);

    public IEnumerable<int> ModeNumbers => Enumerable.Range(0, 4).Where(HasMode);

    public IEnumerable<string> Notes => new[] { TwinNote, NamingNote, FileNote }.OfType<string>();

    public bool HasSegment(int number) => number is >= 1 and <= MaxSegments && (SegmentPins >> (number - 1) & 1) != 0;

    public bool HasGrid(int number) => number >= 1 && number <= GridPins;

    public bool HasMode(int mode) => (Modes >> mode & 1) != 0;

    /// <summary>The mode that a mode command's number stands for.</summary>
    public int ModeSelectedBy(int number) => number == Behaviour.LastMode ? Behaviour.LastModeSelects : number;

    public bool HasKey(Key key) => key.IsPad ? HasTouch && key.Scan <= TouchSheet.Pads : Keys.MaskOf(key) != 0;

    /// <summary>How many slots a frame has. An unknown mode is taken to be the power-on one.</summary>
    public int GridsIn(int? mode) => IsMultiplexed ? GridsInModeZero + (mode ?? Behaviour.PowerOnMode) : MostGrids;

    /// <summary>The pins that are segments while this many grids are scanned: GRID5, 6 and 7 take SEG14, 13 and 12.</summary>
    public int SegmentsWhileScanning(int grids) =>
        IsMultiplexed ? SegmentPins & ~(0x3FFF << (14 - (grids - GridsInModeZero)) & 0x3FFF) : SegmentPins;
}
