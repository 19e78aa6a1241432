using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>
/// Remembers what the cells of one selected column meant. An oscilloscope's converter has only so many codes, so the same few hundred
/// texts fill millions of rows, however they are spelt.
/// </summary>
internal sealed unsafe class ColumnMemory
{
    /// <summary>A longer cell is read afresh each time.</summary>
    public const int LongestCell = 15;

    private const int VoltSlots = 4096;
    private const int LevelSlots = 256;
    private const ulong Spread = 0x9E37_79B9_7F4A_7C15;

    private readonly CsvLayout layout;
    private readonly CsvLine[] lines;
    private readonly Meaning[] slots;
    private readonly int shift;
    private Meaning unremembered;

    /// <param name="layout">The table.</param>
    /// <param name="lines">All that come from this column. If it is analog, there is one.</param>
    public ColumnMemory(CsvLayout layout, CsvLine[] lines)
    {
        this.layout = layout;
        this.lines = lines;
        AnalogBit = lines[0].Source.Kind == ColumnKind.Analog ? lines[0].Bit : -1;
        slots = new Meaning[AnalogBit < 0 ? LevelSlots : VoltSlots];
        shift = 64 - BitOperations.Log2((uint)slots.Length);
    }

    /// <summary>-1 for a column of levels.</summary>
    public int AnalogBit { get; }

    /// <summary>What a cell with no quotes means. If it is no plain level or voltage, that is not <see cref="Meaning.IsPlain"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Meaning Of(byte* cell, int length)
    {
        if (length > LongestCell)
            return ref Read(cell, length, default, ref unremembered);

        // The bytes past the cell become ones, so no text is the zero of an empty slot.
        Vector128<byte> text = Vector128.Load(cell) | TextVectors.OnesFrom(length);
        ulong halves = text.AsUInt64().ToScalar() + (text.AsUInt64()[1] * Spread);
        ref Meaning slot = ref slots[(halves * Spread) >> shift];
        return ref slot.Text == text ? ref slot : ref Read(cell, length, text, ref slot);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ref Meaning Read(byte* start, int length, Vector128<byte> text, ref Meaning slot)
    {
        ReadOnlySpan<byte> cell = new ReadOnlySpan<byte>(start, length).Trim((byte)' ');
        LineLevels levels = default;
        float volts = 0;

        // A row of empty cells is no sample, and only its time could tell it from one.
        bool isPlain = !cell.IsEmpty || layout.Clock.Column >= 0;
        foreach (CsvLine line in lines)
            isPlain &= layout.Values.TryRead(line, cell, ref levels, ref volts);
        isPlain &= levels.Unknown == 0 && (!float.IsInfinity(volts) || layout.HasNotedClipping);
        slot = new Meaning { Text = isPlain ? text : default, High = levels.High, Volts = volts, IsPlain = isPlain };
        return ref slot;
    }

    internal struct Meaning
    {
        public Vector128<byte> Text;

        /// <summary>Of the column's lines, those that are high.</summary>
        public ulong High;

        public float Volts;
        public bool IsPlain;
    }
}
