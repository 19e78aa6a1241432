using System.Numerics;
using System.Runtime.Intrinsics;

namespace Htm16xx.Sim.Parts;

/// <summary>A set of LEDs of up to 16 grids and 16 segments, whatever the part's RAM looks like. The default is empty.</summary>
internal readonly record struct LedSet
{
    public const int MaxGrids = 16;

    private const int HalfGrids = MaxGrids / 2;

    // A lane for each grid, in which bit n-1 is SEGn. Two halves, because not every build has 256-bit vectors.
    private readonly Vector128<ushort> low;
    private readonly Vector128<ushort> high;

    private LedSet(Vector128<ushort> low, Vector128<ushort> high)
    {
        this.low = low;
        this.high = high;
    }

    public bool IsEmpty => (low | high) == Vector128<ushort>.Zero;

    public int Count
    {
        get
        {
            Vector128<ulong> first = low.AsUInt64();
            Vector128<ulong> second = high.AsUInt64();
            return BitOperations.PopCount(first[0]) + BitOperations.PopCount(first[1])
                + BitOperations.PopCount(second[0]) + BitOperations.PopCount(second[1]);
        }
    }

    /// <summary>By grid, then by segment.</summary>
    public IEnumerable<Led> Leds
    {
        get
        {
            for (int grid = 1; grid <= MaxGrids; grid++)
            {
                for (int rest = Row(grid); rest != 0; rest &= rest - 1)
                    yield return new Led(BitOperations.TrailingZeroCount(rest) + 1, grid);
            }
        }
    }

    public static LedSet operator |(LedSet left, LedSet right) => new(left.low | right.low, left.high | right.high);

    public static LedSet operator &(LedSet left, LedSet right) => new(left.low & right.low, left.high & right.high);

    public static LedSet operator ^(LedSet left, LedSet right) => new(left.low ^ right.low, left.high ^ right.high);

    public static LedSet operator ~(LedSet set) => new(~set.low, ~set.high);

    /// <param name="rows"><see cref="MaxGrids"/> of them, GRID1 first; bit n-1 is SEGn.</param>
    public static LedSet FromRows(ReadOnlySpan<ushort> rows) => new(Vector128.Create(rows), Vector128.Create(rows[HalfGrids..]));

    /// <summary>From rows of one byte or of two, GRID1 first.</summary>
    public static LedSet FromRows(Vector128<byte> bytes, int bytesPerGrid) =>
        bytesPerGrid == 1 ? new(Vector128.WidenLower(bytes), Vector128.WidenUpper(bytes)) : new(bytes.AsUInt16(), default);

    /// <summary>The same segments in each of the first grids.</summary>
    public static LedSet Block(int segments, int grids)
    {
        Vector128<sbyte> isIn = Vector128.LessThan(Vector128<sbyte>.Indices, Vector128.Create((sbyte)grids));
        var row = Vector128.Create((ushort)segments);
        return new LedSet(Vector128.WidenLower(isIn).AsUInt16() & row, Vector128.WidenUpper(isIn).AsUInt16() & row);
    }

    public static LedSet Of(params IEnumerable<Led> leds)
    {
        Span<ushort> rows = stackalloc ushort[MaxGrids];
        foreach (Led led in leds)
            rows[led.Grid - 1] |= (ushort)(1 << (led.Segment - 1));
        return FromRows(rows);
    }

    /// <summary>Bit n-1 is SEGn.</summary>
    public int Row(int grid) => grid <= HalfGrids ? low[grid - 1] : high[grid - 1 - HalfGrids];

    public bool Contains(Led led) => (Row(led.Grid) >> (led.Segment - 1) & 1) != 0;

    public LedSet Except(LedSet other) => this & ~other;

    public override int GetHashCode() => HashCode.Combine(low.AsUInt64(), high.AsUInt64());

    public override string ToString() => string.Join(' ', Leds);
}
