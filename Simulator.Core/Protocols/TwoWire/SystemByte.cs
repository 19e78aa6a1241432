namespace Htm16xx.Sim.Protocols.TwoWire;

/// <summary>What follows the TM1650's system command: <c>0BBB SW0D</c>.</summary>
internal readonly record struct SystemByte(byte Value)
{
    private const int Levels = 8;
    private const int LevelShift = 4;
    private const int SevenSegmentBit = 0b0000_1000;
    private const int StandbyBit = 0b0000_0100;
    private const int DisplayOnBit = 0b0000_0001;
    private const int ReservedBits = 0b1000_0010;

    /// <summary>From 0 to 7, as on the other parts. That is the sheet's level less one, and its level 8 is sent as 0.</summary>
    public int Brightness => ((Value >> LevelShift) + Levels - 1) % Levels;

    public bool IsSevenSegment => (Value & SevenSegmentBit) != 0;

    public bool IsStandby => (Value & StandbyBit) != 0;

    public bool TurnsOn => (Value & DisplayOnBit) != 0;

    public bool HasReservedBits => (Value & ReservedBits) != 0;
}
