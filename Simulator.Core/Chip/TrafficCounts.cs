using System.Runtime.CompilerServices;
using Htm16xx.Sim.Protocols.ThreeWire;

namespace Htm16xx.Sim.Chip;

/// <summary>How many of a run's frames looked which way. A frame is a spell of STB low with some clocks in it.</summary>
internal struct TrafficCounts()
{
    private const int ReadingSets = 16;

    public long Frames;
    public long Clocks;

    /// <summary>As working firmware sends them.</summary>
    public long Usual;

    /// <summary>Whole bytes that are neither a command of this family nor a driver's slip.</summary>
    public long Foreign;

    /// <summary>Cut off inside a byte, by more than the one clock of CLK returning to idle.</summary>
    public long Broken;

    /// <summary>A command and then more commands.</summary>
    public long Merged;

    /// <summary>The clocks of frames far longer than the RAM.</summary>
    public long OverlongClocks;

    /// <summary>An address or a read command with its bytes.</summary>
    public long WholeWrites;
    public long WholeReads;

    /// <summary>
    /// An address or a read command alone, and then a frame that looks like its bytes. Weak evidence counts for less than 1.
    /// </summary>
    public double SplitWrites;
    public double SplitReads;

    /// <summary>A write command alone and then an address alone, both highest bit first.</summary>
    public long ReversedSplitWrites;

    /// <summary>An address alone, highest bit first, and then a lone byte that is no command.</summary>
    public long ReversedSplitData;

    /// <summary>Frames that are the one byte 00, which is a mode and the commonest data too.</summary>
    public long LoneZeros;

    /// <summary>Frames whose first byte is 00, and FF.</summary>
    public long AllLow;
    public long AllHigh;

    /// <summary>Frames that are a whole number of bytes of 7 clocks, and of 9.</summary>
    public long InSevens;
    public long InNines;

    /// <summary>Frames of more than one byte that end inside another.</summary>
    public long LongAndUneven;

    /// <summary>Frames that could as well be reads of an SPI memory.</summary>
    public long LikeFlashReads;

    private ByReadings byReadings;

    public void Add(Readings readings) => byReadings[(int)readings]++;

    /// <summary>The frames that make sense in one reading, and not in another.</summary>
    public readonly long Reading(Readings makesSense, Readings butNot = Readings.None)
    {
        long count = 0;
        for (int set = 0; set < ReadingSets; set++)
            count += (set & (int)makesSense) != 0 && (set & (int)butNot) == 0 ? byReadings[set] : 0;
        return count;
    }

    [InlineArray(ReadingSets)]
    private struct ByReadings
    {
        private long first;
    }
}
