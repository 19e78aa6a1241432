using System.Numerics;

namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>How much a series of transactions looks like this family's, going by each one's first byte and length.</summary>
internal struct CommandTally
{
    private const int LongestWrite = 17;
    private const int LongestRead = 6;

    private double weight;
    private uint kinds;

    public int Frames { get; private set; }

    /// <summary>Frames that open with a command. 00 is left out: any idle line gives it.</summary>
    public int Commands { get; private set; }

    /// <summary>1 when every frame is a command of its usual length; random bytes give about 0.15.</summary>
    public readonly double Quality => Frames == 0 || Commands < 0.3 * Frames ? 0 : weight / Frames;

    /// <summary>As <see cref="Quality"/>, but near misses count even where there is no true command beside them.</summary>
    public readonly double Likeness => Frames == 0 ? 0 : weight / Frames;

    /// <summary>How many frames' worth of <see cref="Quality"/> has been lost.</summary>
    public readonly double Misses => Frames - weight;

    /// <summary>How many of mode, write, read, display control and address were seen.</summary>
    public readonly int Kinds => BitOperations.PopCount(kinds);

    // The chip ignores bits 4 and 5 and so masks with 0xC3. Here they must be 0, or four times as many foreign bytes would pass for reads.
    public static bool IsKeyRead(int command) => (command & 0xF3) == 0x42;

    public void Add(int command, int clocks)
    {
        int bytes = (clocks + 4) / 8;
        var (kind, hasUsualLength) = command switch
        {
            <= 0x03 => (0, bytes == 1),
            0x40 or 0x44 => (1, bytes == 1),
            0x42 or 0x46 => (2, bytes is > 1 and <= LongestRead),
            >= 0x80 and <= 0x8F => (3, bytes == 1),
            >= 0xC0 and <= 0xCF => (4, bytes is > 1 and <= LongestWrite),
            _ => (-1, false),
        };

        // Working drivers send data after any command; faulty ones set the test bit or count past the last address.
        Frames++;
        if (kind < 0 || (command == 0 && !hasUsualLength))
        {
            weight += command is (>= 0x40 and <= 0x4F) or (>= 0xD0 and <= 0xDF) ? 0.4 : 0;
            return;
        }

        weight += hasUsualLength ? 1 : bytes <= 2 * LongestWrite ? 0.75 : 0.4;
        Commands += command != 0 ? 1 : 0;
        kinds |= command != 0 ? 1u << kind : 0;
    }
}
