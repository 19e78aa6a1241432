using CsCheck;

namespace Htm16xx.Sim.Tests.Reference;

/// <summary>One transaction, and the habits of the host that sends it.</summary>
/// <param name="Bytes">The command and what follows it on the line.</param>
/// <param name="Bits">How many of their bits are clocked.</param>
/// <param name="IsHasty">Some intervals are under their limits.</param>
/// <param name="IdlesHigh">The level of CLK before and after.</param>
/// <param name="StrayEdges">Changes of CLK before it, while STB is high.</param>
/// <param name="Jitter">Seeds the length of each interval.</param>
internal sealed record Transfer(byte[] Bytes, int Bits, bool IsHasty, bool IdlesHigh, int StrayEdges, int Jitter)
{
    public override string ToString() =>
        $"{Convert.ToHexString(Bytes)} ({Bits} bits, hasty {IsHasty}, idles high {IdlesHigh}, {StrayEdges} stray, jitter {Jitter})";
}

/// <summary>A short pulse on one pin, at or just after an edge. Edges are counted round and round.</summary>
internal sealed record Glitch(int Edge, ulong Pin, bool High, long Delay, long Length);

/// <summary>What a host sends, in a form that shrinks. Times are in picoseconds.</summary>
internal sealed record Traffic(ReferencePart Part, Transfer[] Transfers)
{
    private const long Ns = 1000;
    private const int MostChangesCut = 60;

    private static readonly Gen<byte> AnyByte = Gen.Frequency((1, Gen.Const((byte)0)), (3, Gen.Byte));

    private static readonly Gen<Glitch> AnyGlitch = Gen.Select(
        Gen.Int[0, 9999],
        Gen.OneOf(Pins.Stb, Pins.Clk, Pins.Dio),
        Gen.Bool,
        Gen.OneOf(Gen.Const(0L), Gen.Long[1, 300 * Ns]),
        Gen.Long[1, 80 * Ns],
        (edge, pin, high, delay, length) => new Glitch(edge, pin, high, delay, length));

    public Glitch[] Glitches { get; init; } = [];

    /// <summary>How many changes the capture misses at each end.</summary>
    public (int Start, int End) Cut { get; init; }

    /// <summary>The host lets go of DIO in a read. Otherwise DIO carries made-up key bytes.</summary>
    public bool LeavesKeyBitsToChip { get; init; }

    /// <summary>The longest idle time between transactions.</summary>
    public long LongestPause { get; init; } = 5000 * Ns;

    /// <summary>Traffic that earns no error.</summary>
    public static Gen<Traffic> Legal(ReferencePart part, int least, int most) =>
        Sent(LegalBytes(part), Gen.Const(false), Gen.Const(false)).Array[least, most].Select(transfers => new Traffic(part, transfers));

    /// <summary>Traffic that breaks every bus rule now and then.</summary>
    public static Gen<Traffic> Illegal(ReferencePart part, int least, int most) => Gen.Select(
        Sent(Gen.OneOf(LegalBytes(part), AnyBytes()), Property.OneIn(3), Property.OneIn(5)).Array[least, most],
        AnyGlitch.Array[0, 5],
        Gen.Frequency((2, Gen.Const((0, 0))), (1, Gen.Select(Gen.Int[0, MostChangesCut], Gen.Int[0, MostChangesCut]))),
        (transfers, glitches, cut) => new Traffic(part, transfers) { Glitches = glitches, Cut = cut });

    public PinChange[] Changes() => new TrafficEdges(this).Changes();

    public override string ToString() => string.Join<object>("\n", [Part.Name, .. Transfers, .. Glitches, $"cut {Cut}"]);

    private static Gen<Transfer> Sent(Gen<byte[]> content, Gen<bool> isHasty, Gen<bool> stopsEarly) => Gen.Select(
        content,
        stopsEarly,
        isHasty,
        Gen.Bool,
        Gen.Frequency((3, Gen.Const(0)), (1, Gen.Int[0, 19])),
        Property.Seed,
        (bytes, stops, hasty, idlesHigh, strayEdges, jitter) =>
            new Transfer(bytes, stops ? jitter % (8 * bytes.Length) : 8 * bytes.Length, hasty, idlesHigh, strayEdges, jitter));

    private static Gen<byte[]> AnyBytes()
    {
        Gen<byte> withoutReservedBits = Gen.Byte.Select(command => (byte)(command & 0xCF));
        return from command in Gen.Frequency((2, Gen.Const((byte)0x42)), (3, Gen.Byte), (3, withoutReservedBits))
               from rest in ReferenceRegisters.IsRead(command)
                   ? AnyByte.Array[0, 7]
                   : Gen.Frequency((3, AnyByte.Array[0, 2]), (1, AnyByte.Array[0, 23]))
               select (byte[])[command, .. rest];
    }

    private static Gen<byte[]> LegalBytes(ReferencePart part)
    {
        Gen<byte[]> write =
            from address in Gen.OneOf(Gen.Const(0), Gen.Int[0, part.StatedBytes - 1])
            from data in Gen.Frequency((2, AnyByte.Array[0, 1]), (1, AnyByte.Array[part.StatedBytes - address]))
            select (byte[])[(byte)(0xC0 + address), .. data];
        Gen<byte[]> mode = part.IsMultiplexed ? Alone(Gen.OneOf(part.Modes)) : write;
        Gen<byte[]> addressing = Alone(Property.OneIn(4).Select(isFixed => isFixed ? 0x44 : 0x40));
        Gen<byte[]> control = Alone(Gen.Select(Property.OneIn(5), Gen.Int[0, 7], (isOff, level) => (isOff ? 0x80 : 0x88) + level));
        return Gen.Frequency((1, addressing), (1, mode), (2, control), (2, part.KeyBytes > 0 ? KeyRead(part) : write), (2, write));

        static Gen<byte[]> Alone(Gen<int> commands) => commands.Select(command => (byte[])[(byte)command]);
    }

    private static Gen<byte[]> KeyRead(ReferencePart part) =>
        from isFixed in Property.OneIn(6)
        from held in Gen.OneOf(part.Keys.ToArray()).Array[0, 3]
        from length in Gen.Frequency((3, Gen.Const(part.KeyBytes)), (1, Gen.Int[0, part.KeyBytes - 1]))
        let bits = held.Distinct().Sum(key => 1L << part.BitOf(key))
        select (byte[])[isFixed ? (byte)0x46 : (byte)0x42, .. BitConverter.GetBytes(bits)[..length]];
}
