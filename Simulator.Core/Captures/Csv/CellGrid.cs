using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>One column of a <see cref="CellGrid"/>.</summary>
internal readonly unsafe struct CellColumn(byte* text, int* ends, int stride)
{
    public byte* StartOf(nint row) => text + ends[(row * stride) - 1] + 1;

    public int LengthOf(nint row) => ends[row * stride] - ends[(row * stride) - 1] - 1;

    /// <summary>The separator or line end after the cell.</summary>
    public byte EndOf(nint row) => text[ends[row * stride]];
}

/// <summary>Finds the cells in a batch of rows that are punctuated like the first, are all ASCII, and have no quotes.</summary>
internal sealed unsafe class CellGrid(byte separator)
{
    /// <summary>The most that is split at once. So few cannot hold more columns than a table may have.</summary>
    public const int BatchBytes = TextLimits.CsvColumns;

    private const int Lanes = 16;

    // Where each cell ends, after a -1 for the cell before the first. It is pinned.
    private readonly int[] ends = GC.AllocateUninitializedArray<int>(1 + BatchBytes + (4 * Lanes), pinned: true);
    private byte* text;

    // The cells of a row, and the empty ones between the bytes of its line end.
    private int stride;

    public int Columns { get; private set; }

    /// <summary>Returns how many rows there are. The text must stay where it is while they are used.</summary>
    public int Split(byte* start, int length)
    {
        text = start;
        int count = FindEnds(Math.Min(length, BatchBytes));
        Columns = 1;
        while (Columns <= count && text[ends[Columns]] == separator)
            Columns++;
        stride = Columns;
        if (Columns > count || !IsLineEnd(text[ends[stride]]))
            return 0;
        while (stride < count && ends[stride + 1] == ends[stride] + 1 && IsLineEnd(text[ends[stride + 1]]))
            stride++;

        int rows = count / stride;
        for (int column = 0; column < stride; column++)
            rows = CountEndedAlike(Column(column), rows);
        return CountEmptyFrom(Columns, rows);
    }

    public CellColumn Column(int index)
    {
        fixed (int* first = &ends[1 + index])
            return new CellColumn(text, first, stride);
    }

    /// <summary>Where a row starts, or where the rows before it end.</summary>
    public int StartOf(int row) => ends[row * stride] + 1;

    /// <summary>Without its line end.</summary>
    public ReadOnlySpan<byte> Row(int row) => new(text + StartOf(row), ends[(row * stride) + Columns] - StartOf(row));

    /// <summary>How many of the first rows have nothing in this column or after it.</summary>
    public int CountEmptyFrom(int firstColumn, int rows)
    {
        for (int index = firstColumn; index < stride; index++)
        {
            CellColumn column = Column(index);
            int row = 0;
            while (row < rows && column.LengthOf(row) == 0)
                row++;
            rows = row;
        }

        return rows;
    }

    private static bool IsLineEnd(byte c) => c is (byte)'\n' or (byte)'\r';

    private static int CountEndedAlike(CellColumn column, int rows)
    {
        byte first = column.EndOf(0);
        int row = 0;
        while (row < rows && column.EndOf(row) == first)
            row++;
        return row;
    }

    // A quote, a control character and a byte that is not ASCII count as ends too, and so spoil their row's punctuation.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong EndsIn(byte* at, Vector128<sbyte> separators)
    {
        Vector128<sbyte> bytes = Vector128.Load((sbyte*)at);
        return (Vector128.Equals(bytes, separators) | Vector128.Equals(bytes, Vector128.Create((sbyte)'"'))
            | Vector128.LessThan(bytes, Vector128.Create((sbyte)' '))).ExtractMostSignificantBits();
    }

    private int FindEnds(int length)
    {
        Vector128<sbyte> separators = Vector128.Create((sbyte)separator);
        byte* start = text;
        fixed (int* first = ends)
        {
            int* last = first;
            *last = -1;
            for (int at = 0; at < length; at += 4 * Lanes)
            {
                ulong found = EndsIn(start + at, separators)
                    | EndsIn(start + at + Lanes, separators) << Lanes
                    | EndsIn(start + at + (2 * Lanes), separators) << (2 * Lanes)
                    | EndsIn(start + at + (3 * Lanes), separators) << (3 * Lanes);
                for (; found != 0; found &= found - 1)
                    *++last = at + BitOperations.TrailingZeroCount(found);
            }

            while (*last >= length)
                last--;
            return (int)(last - first);
        }
    }
}
