namespace Htm16xx.Sim.Parts;

/// <summary>What a part does where datasheets are silent or differ. A part file can change each.</summary>
internal sealed record Behaviour
{
    public const int LastMode = 3;

    public int PowerOnMode { get; init; } = LastMode;

    /// <summary>The mode that command 03 gives.</summary>
    public int LastModeSelects { get; init; } = LastMode;

    /// <summary>Switching to another mode blanks the display.</summary>
    public bool ModeChangeBlanks { get; init; }

    /// <summary>A mode that the part lacks leaves the mode as it was.</summary>
    public bool IgnoresMissingMode { get; init; } = true;

    /// <summary>Auto-increment goes from 0F to 00; otherwise later bytes are dropped.</summary>
    public bool AddressWraps { get; init; } = true;

    /// <summary>Data is stored after a key read without a new write command.</summary>
    public bool WritesAfterRead { get; init; } = true;

    /// <summary>The fixed-address bit of a read command counts.</summary>
    public bool ReadSetsAddressMode { get; init; } = true;

    /// <summary>A key counts only once two scans in a row have found it down.</summary>
    public bool DebouncesKeys { get; init; }

    public bool ScansKeysOnlyWhenOn { get; init; }
}
