using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Htm16xx.Sim.Captures.Analog;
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

    private readonly Slot[] slots = new Slot[1 << SlotBits];

    // Of the batch's cells: the lines that are high, or the bits of the volts.
    private readonly ulong[] meanings = GC.AllocateUninitializedArray<ulong>(CellGrid.BatchBytes);

    public int Column => lines[0].Source.Column;

    /// <summary>Reads the first cells, until one needs the reader's judgement, and returns how many.</summary>
    /// <param name="cells">The column.</param>
    /// <param name="levels">One for each row to read. The lines that are high are added.</param>
    /// <param name="volts">Receives them, if the column is analog.</param>
    /// <param name="firstRow">Where among those.</param>
    public int Read(CellColumn cells, Span<ulong> levels, VoltRows volts, int firstRow)
    {
        bool isAnalog = lines[0].Source.Kind == ColumnKind.Analog;
        int count = 0;
        while ((count = Recall(cells, count, levels.Length)) < levels.Length)
        {
            byte* cell = cells.StartOf(count);
            int length = cells.LengthOf(count);
            if (!TryRead(new ReadOnlySpan<byte>(cell, length), out meanings[count]))
                break;
            if (length <= LongestCell)
                slots[SlotOf(TextOf(cell, length))] = new Slot(TextOf(cell, length), meanings[count]);
            count++;
        }

        for (int row = 0; !isAnalog && row < count; row++)
            levels[row] |= meanings[row];
        foreach (CsvLine line in isAnalog ? lines : [])
            ToVolts(meanings.AsSpan(0, count), volts[line.Bit][firstRow..]);
        return count;
    }

    private static void ToVolts(ReadOnlySpan<ulong> meanings, Span<float> volts)
    {
        for (int row = 0; row < meanings.Length; row++)
            volts[row] = BitConverter.UInt32BitsToSingle((uint)meanings[row]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint SlotOf(Vector128<byte> text)
    {
        Vector128<ulong> halves = text.AsUInt64();
        return TextVectors.Hash((halves + Vector128.Shuffle(halves, Vector128.Create(1UL, 0))).ToScalar(), 64 - SlotBits);
    }

    // The bytes past the cell become ones, so no text is the zero of an empty slot.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> TextOf(byte* cell, int length) => Vector128.Load(cell) | TextVectors.OnesFrom(length);

    // From a row on, until a cell is new. With no call in it, the loop's variables stay in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Recall(CellColumn cells, nint row, int count)
    {
        fixed (Slot* table = slots)
        fixed (ulong* found = meanings)
        {
            for (; row < count && cells.LengthOf(row) is <= LongestCell and int length; row++)
            {
                Vector128<byte> text = TextOf(cells.StartOf(row), length);
                Slot* slot = table + SlotOf(text);
                if (slot->Text != text)
                    break;
                found[row] = slot->Meaning;
            }
        }

        return (int)row;
    }

    private bool TryRead(ReadOnlySpan<byte> padded, out ulong meaning)
    {
        ReadOnlySpan<byte> cell = padded.Trim((byte)' ');
        LineLevels levels = default;
        float volts = 0;

        // A row of empty cells is no sample, and only its time could tell it from one.
        bool isRead = !cell.IsEmpty || layout.Clock.Column >= 0;
        foreach (ref readonly CsvLine line in lines.AsSpan())
            isRead &= layout.Values.TryRead(line, cell, ref levels, ref volts);
        meaning = levels.High | BitConverter.SingleToUInt32Bits(volts);
        return isRead && levels.Unknown == 0 && !layout.NeedsNote(volts);
    }

    private readonly record struct Slot(Vector128<byte> Text, ulong Meaning);
}
