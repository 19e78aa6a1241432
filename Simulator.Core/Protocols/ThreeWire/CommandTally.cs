using System.Numerics;

namespace Htm16xx.Sim.Protocols.ThreeWire;

/// <summary>How much a series of transactions looks like this family's, going by each one's first byte and length.</summary>
internal struct CommandTally
{
    // What a frame adds to the quality.
    private const double Usual = 1;
    private const double OddLength = 0.75;
    private const double NearMiss = 0.4;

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

    // The chip ignores the reserved bits. Here they must be 0, or four times as many foreign bytes would pass for reads.
    public static bool IsKeyRead(int firstByte) => Decode(firstByte) is { IsRead: true, HasReservedBits: false };

    public void Add(int firstByte, int clocks)
    {
        Command command = Decode(firstByte);
        int bytes = (clocks + 4) / 8;
        bool isIdleLine = firstByte == 0;
        bool hasUsualLength = FrameShape.HasUsualLength(command, bytes);

        Frames++;
        if (!FrameShape.IsPlain(command) || (isIdleLine && !hasUsualLength))
        {
            weight += FrameShape.IsNearMiss(command) ? NearMiss : 0;
            return;
        }

        // Working drivers send data after any command.
        weight += hasUsualLength ? Usual : bytes <= 2 * FrameShape.LongestWrite ? OddLength : NearMiss;
        if (isIdleLine)
            return;
        Commands++;
        kinds |= 1u << (int)command.Kind;
    }

    private static Command Decode(int firstByte) => ThreeWireCommands.Protocol.Decode((byte)firstByte);
}
