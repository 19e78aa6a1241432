using System.Runtime.Intrinsics;

namespace Htm16xx.Sim.Parts;

/// <summary>Where the display RAM keeps each LED: a row of bytes for each grid, GRID1 first, with SEG1 in the row's lowest bit.</summary>
/// <param name="Bytes">Its size; at most <see cref="Addresses"/>.</param>
/// <param name="BytesPerGrid">The length of a row.</param>
internal readonly record struct RamLayout(int Bytes, int BytesPerGrid)
{
    /// <summary>The most addresses that any part has.</summary>
    public const int Addresses = 16;

    private const int BitsPerByte = 8;

    /// <summary>The last address that auto-increment reaches.</summary>
    public int WrapsAfter { get; init; } = Addresses - 1;

    /// <summary>How many grids it has room for.</summary>
    public int Grids => Bytes / BytesPerGrid;

    /// <summary>Where the rows after those of this many grids begin.</summary>
    public int AddressAfter(int grids) => grids * BytesPerGrid;

    /// <summary>The LED's place among the bits of the whole RAM.</summary>
    public int BitOf(Led led) => (BitsPerByte * AddressAfter(led.Grid - 1)) + led.Segment - 1;

    /// <summary>A grid's bits, of a RAM with address 0 lowest.</summary>
    public int RowOf(UInt128 ram, int grid) =>
        (int)(ram >> (BitsPerByte * AddressAfter(grid - 1))) & ((1 << (BitsPerByte * BytesPerGrid)) - 1);

    /// <summary>The set bits of a RAM with address 0 lowest.</summary>
    public LedSet LedsOf(UInt128 ram) => LedSet.FromRows(Vector128.Create((ulong)ram, (ulong)(ram >> 64)).AsByte(), BytesPerGrid);

    /// <summary>All that are kept at some addresses. Bit n of the mask is address n.</summary>
    public LedSet LedsAt(int addressMask)
    {
        // Each byte takes its half of the mask, and tests its own bit of that.
        const ulong EveryByte = 0x01010101_01010101;
        Vector128<byte> halves = Vector128.Create((byte)addressMask * EveryByte, (byte)(addressMask >> BitsPerByte) * EveryByte).AsByte();
        Vector128<byte> ownBit = Vector128.Create(0x80402010_08040201).AsByte();
        return LedSet.FromRows(Vector128.Equals(halves & ownBit, ownBit), BytesPerGrid);
    }

    /// <summary>The bits of a grid's row that lie at some addresses. Bit n of the mask is address n.</summary>
    public int RowBitsAt(int addressMask, int grid)
    {
        int bits = 0;
        for (int index = 0; index < BytesPerGrid; index++)
        {
            if ((addressMask >> (AddressAfter(grid - 1) + index) & 1) != 0)
                bits |= byte.MaxValue << (BitsPerByte * index);
        }

        return bits;
    }
}
