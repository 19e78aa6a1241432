using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>
/// Reads one selected column, and remembers what its cells meant. An oscilloscope's converter has only so many codes, so the same few
/// hundred texts fill millions of rows, however they are spelt.
/// </summary>
/// <param name="layout">The table.</param>
/// <param name="lines">All that come from the column.</param>
internal sealed unsafe class ColumnMemory(CsvLayout layout, CsvLine[] lines)
{
    // A longer cell is read afresh each time.
    private const int LongestCell = 15;
    private const int SlotBits = 11;

    private readonly Meaning[] slots = new Meaning[1 << SlotBits];

    public int Column => lines[0].Source.Column;

    /// <summary>Reads the first cells, until one needs the reader's judgement, and returns how many.</summary>
    /// <param name="cells">The column.</param>
    /// <param name="levels">One for each row to read. The lines that are high are added.</param>
    /// <param name="volts">As <see cref="CsvValues.Read"/> gives them, row after row.</param>
    public int Read(CellColumn cells, Span<ulong> levels, Span<float> volts)
    {
        if (lines[0].Source.Kind != ColumnKind.Analog)
            return ReadLevels(cells, levels);
        int count = levels.Length;
        foreach (CsvLine line in lines)
            count = count == 0 ? 0 : ReadVolts(cells, count, volts[line.Bit..], layout.Values.Width);
        return count;
    }

    private int ReadLevels(CellColumn cells, Span<ulong> levels)
    {
        for (int row = 0; row < levels.Length; row++)
        {
            ref Meaning meaning = ref MeaningOf(cells.StartOf(row), cells.LengthOf(row));
            if (!meaning.IsOrdinary)
                return row;
            levels[row] |= meaning.High;
        }

        return levels.Length;
    }

    private int ReadVolts(CellColumn cells, int count, Span<float> volts, int stride)
    {
        for (int row = 0; row < count; row++)
        {
            ref Meaning meaning = ref MeaningOf(cells.StartOf(row), cells.LengthOf(row));
            if (!meaning.IsOrdinary)
                return row;
            volts[row * stride] = meaning.Volts;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Meaning MeaningOf(byte* cell, int length)
    {
        if (length > LongestCell)
            return ref Learn(cell, length, ref slots[0]);
        Vector128<byte> text = TextOf(cell, length);
        ulong folded = text.AsUInt64().ToScalar() + Vector128.Shuffle(text.AsUInt64(), Vector128.Create(1UL, 0)).ToScalar();
        ref Meaning slot = ref slots[(uint)TextVectors.Hash(folded, 64 - SlotBits)];
        return ref slot.Text == text ? ref slot : ref Learn(cell, length, ref slot);
    }

    // The bytes past the cell become ones, so no text is the zero of an empty slot.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> TextOf(byte* cell, int length) => Vector128.Load(cell) | TextVectors.OnesFrom(length);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ref Meaning Learn(byte* start, int length, ref Meaning slot)
    {
        ReadOnlySpan<byte> cell = new ReadOnlySpan<byte>(start, length).Trim((byte)' ');
        LineLevels levels = default;
        float volts = 0;

        // A row of empty cells is no sample, and only its time could tell it from one.
        bool isOrdinary = !cell.IsEmpty || layout.Clock.Column >= 0;
        foreach (ref readonly CsvLine line in lines.AsSpan())
            isOrdinary &= layout.Values.TryRead(line, cell, ref levels, ref volts);
        slot.IsOrdinary = isOrdinary && levels.Unknown == 0 && (!float.IsInfinity(volts) || layout.HasNotedClipping);
        slot.Text = slot.IsOrdinary && length <= LongestCell ? TextOf(start, length) : default;
        slot.High = levels.High;
        slot.Volts = volts;
        return ref slot;
    }

    private struct Meaning
    {
        public Vector128<byte> Text;

        /// <summary>Of the column's lines, those that are high.</summary>
        public ulong High;

        public float Volts;
        public bool IsOrdinary;
    }
}
