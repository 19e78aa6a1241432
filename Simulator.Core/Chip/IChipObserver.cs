using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Chip;

internal enum ByteRole
{
    Command,

    /// <summary>Data, stored at its address.</summary>
    Stored,

    /// <summary>Data that reached no address.</summary>
    Dropped,

    /// <summary>Data sent before the capture showed any address.</summary>
    Unplaced,
    Key,

    /// <summary>The byte after a system command.</summary>
    Control,
}

/// <summary>A whole byte on the bus.</summary>
/// <param name="Time">Its eighth rising CLK edge.</param>
/// <param name="Value">As the line carried it.</param>
/// <param name="Role">What the chip made of it.</param>
/// <param name="Address">Where data was aimed.</param>
internal readonly record struct BusByte(SimTime Time, byte Value, ByteRole Role, byte Address = 0);

/// <summary>One spell of STB low, or on two wires from a START to the next STOP or START.</summary>
/// <param name="Number">From 1 among executed transactions; 0 when it had no whole byte or the capture began inside it.</param>
/// <param name="Start">STB falling.</param>
/// <param name="End">STB rising, or the end of the capture.</param>
/// <param name="Bits">Rising CLK edges, without those of an ACK or a STOP.</param>
/// <param name="IsCut">The capture began or ended inside it.</param>
internal readonly record struct BusFrame(long Number, SimTime Start, SimTime End, long Bits, bool IsCut)
{
    /// <summary>Of a key read: every key bit, those of an unfinished byte too.</summary>
    public KeyReading KeyBits { get; init; }
}

/// <summary>Hears what the chip does, at most once a byte.</summary>
internal interface IChipObserver
{
    void OnByte(BusByte value)
    {
    }

    void OnFrameEnd(BusFrame frame)
    {
    }

    /// <summary><see cref="ChipModel.Display"/> may differ from now on. A byte that causes this is reported first.</summary>
    void OnDisplayChanged(SimTime time)
    {
    }

    /// <summary>The sixteenth clock of a touch read rose.</summary>
    void OnTouchWord(SimTime time, ushort word)
    {
    }
}
