using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;

namespace Htm16xx.Sim.Checking.Guessing;

/// <summary>Gathers what some traffic asks of a part: its modes, how much RAM, which LEDs and which keys.</summary>
internal sealed class TrafficHabits(Part listener) : IChipObserver
{
    private const int BitsPerByte = 8;

    private KeyReading reading;

    /// <summary>A three-wire part that takes every address and key bit, to play the traffic into.</summary>
    public static Part Listener { get; } = PartCatalog.Get("HTM1629E");

    /// <summary>Bit n is set if mode n was asked for.</summary>
    public int Modes { get; private set; }

    public int HighestAddress { get; private set; } = -1;

    public int HighestNonZeroAddress { get; private set; } = -1;

    /// <summary>Bit n-1 is set if SEGn was lit, other than by a byte of all ones, as in a lamp test.</summary>
    public int Segments { get; private set; }

    public bool ReadsKeys { get; private set; }

    /// <summary>In bytes.</summary>
    public int LongestRead { get; private set; }

    /// <summary>Every key bit that read 1, other than in a read of all ones, which a floating line gives.</summary>
    public KeyReading KeyBits { get; private set; } = listener.IsTwoWire ? default : new(0, BitsPerByte * KeyMap.MaxBytes);

    public void OnByte(BusByte value)
    {
        switch (value.Role)
        {
            case ByteRole.Command:
                Command command = listener.Protocol.Decode(value.Value);
                Modes |= command.Kind == CommandKind.Mode ? 1 << command.Operand : 0;
                ReadsKeys |= command.IsRead;
                break;
            case ByteRole.Stored:
                HighestAddress = Math.Max(HighestAddress, value.Address);
                if (value.Value != 0)
                    HighestNonZeroAddress = Math.Max(HighestNonZeroAddress, value.Address);
                if (value.Value != byte.MaxValue)
                    Segments |= value.Value << (BitsPerByte * (value.Address % listener.Ram.BytesPerGrid));
                break;
            case ByteRole.Key when reading.Length < BitsPerByte * KeyMap.MaxBytes:
                reading = new KeyReading(reading.Bits | ((ulong)value.Value << reading.Length), reading.Length + BitsPerByte);
                LongestRead = Math.Max(LongestRead, reading.Length / BitsPerByte);
                break;
        }
    }

    public void OnFrameEnd(BusFrame frame)
    {
        // Of key codes, the last in the map is the one that fewest parts have.
        if (listener.IsTwoWire)
            KeyBits = listener.Keys.Decode(reading) > listener.Keys.Decode(KeyBits) ? reading : KeyBits;
        else if (reading.Bits != reading.Mask)
            KeyBits = KeyBits with { Bits = KeyBits.Bits | reading.Bits };
        reading = default;
    }
}
