using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using Htm16xx.Sim.Captures.Vcd;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using static System.FormattableString;

namespace Htm16xx.Sim.Waveforms;

/// <summary>
/// Writes waveforms as a VCD, rounded to the nanosecond: sigrok makes a sample of every step, so a finer one would not load.
/// </summary>
internal sealed class VcdWriter : IWireSink
{
    private const int BufferBytes = 1 << 16;

    // More than one call can write after its time stamp.
    private const int Headroom = 1024;

    private readonly Stream output;
    private readonly VcdOptions options;
    private readonly byte[] buffer = new byte[BufferBytes];

    // Four for each bit of Wires: its line of text for low, high and unknown, first byte lowest.
    private readonly uint[] changeLines = new uint[4 * 64];
    private readonly VcdStamps stamps = new();
    private readonly ulong selected;
    private readonly RegisterSignal[] registers;
    private readonly string[] registerIds;
    private readonly int?[] registerValues;
    private bool hasRegisterValues;
    private DisplayState lastDisplay;
    private int used;
    private long stamp = -1;
    private Wires? last;

    public VcdWriter(Stream output, Part part, VcdOptions options)
    {
        (this.output, this.options) = (output, options);
        SignalSet signals = options.Signals ?? SignalSet.All(part);
        registers = [.. signals.Registers];
        registerIds = [.. Enumerable.Range(0, registers.Length).Select(RegisterId)];
        registerValues = new int?[registers.Length];
        foreach (Wire wire in signals.Wires)
        {
            Level? released = options.OpenDrain ? wire.Released : null;
            foreach (Level level in (ReadOnlySpan<Level>)[Level.Low, Level.High, Level.Unknown])
            {
                char letter = level == released ? 'z' : "01x"[(int)level];
                changeLines[(4 * wire.Bit) + (int)level] = (uint)(letter | WireId(wire.Bit) << 8 | '\n' << 16);
            }

            selected |= 1UL << wire.Bit;
        }

        used = Encoding.ASCII.GetBytes(Header(part, signals), buffer);
    }

    /// <summary>What was added to every time, because a VCD has no negative ones.</summary>
    public SimTime Shift { get; private set; }

    public void OnWires(SimTime time, Wires wires)
    {
        ulong changed = selected & (last is Wires before ? (before.High ^ wires.High) | (before.Unknown ^ wires.Unknown) : ulong.MaxValue);
        last = wires;
        if (changed == 0)
            return;
        Stamp(time);
        Span<byte> text = buffer.AsSpan(used);
        int length = 0;
        for (; changed != 0; changed &= changed - 1, length += 3)
        {
            int bit = BitOperations.TrailingZeroCount(changed);
            int level = (int)((wires.High >> bit & 1) | (wires.Unknown >> bit & 1) << 1);
            BinaryPrimitives.WriteUInt32LittleEndian(text[length..], changeLines[(4 * bit) + level]);
        }

        used += length;
    }

    public void OnRegisters(SimTime time, RegisterState state)
    {
        uint sameBytes = hasRegisterValues ? SameBytes(lastDisplay, state.Display) : 0;
        lastDisplay = state.Display;
        for (int i = 0; i < registers.Length; i++)
        {
            if (registers[i].RamAddress is int address && (sameBytes >> address & 1) != 0)
                continue;
            int? value = registers[i].Read(state);
            if (hasRegisterValues && value == registerValues[i])
                continue;
            Stamp(time);
            if (IsBitByBit(registers[i]))
                WriteBits(i, value, value ^ registerValues[i] ?? -1);
            else
                WriteWhole(i, value);
            registerValues[i] = value;
        }

        hasRegisterValues = true;
    }

    /// <summary>Marks the end of the window and writes out what is left.</summary>
    public void Finish(SimTime end)
    {
        Stamp(end);
        Flush();
    }

    // A bit for each address. Most registers are bytes of RAM, and one at most changes at a time.
    private static uint SameBytes(in DisplayState a, in DisplayState b)
    {
        UInt128 changed = a.Ram ^ b.Ram;
        Vector128<byte> bytes = Vector128.Create((ulong)changed, (ulong)(changed >> 64)).AsByte();
        return Vector128.Equals(bytes, Vector128<byte>.Zero).ExtractMostSignificantBits() & ~(uint)(a.KnownBytes ^ b.KnownBytes);
    }

    // Printable, and clear of # and $, which some readers take for the start of a time or a keyword.
    private static char WireId(int bit) => (char)('%' + bit);

    // The first few take one character each, and the rest go on behind a tilde.
    private static string RegisterId(int index) =>
        index < '~' - 'd' ? $"{(char)('d' + index)}" : $"~{(char)('%' + index - ('~' - 'd'))}";

    private static char Digit(int? value, int bit) => value is int known ? (char)('0' + (known >> bit & 1)) : 'x';

    private bool IsBitByBit(RegisterSignal register) => register.Width > 1 && !options.Packed;

    private string Header(Part part, SignalSet signals)
    {
        List<string> lines = ["$version htm16xx $end"];
        if (options.IsUntimed)
            lines.Add($"$comment {VcdHeader.MadeUpTimes} $end");
        else if (options.SampleRateHz is long rate)
            lines.Add(Invariant($"$comment The bus was captured at sample rate {rate} Hz $end"));
        if (options.Comment is string comment)
            lines.Add($"$comment {comment} $end");
        lines.Add("$timescale 1ns $end");
        string scope = string.Concat(part.Name.Take(64).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_').DefaultIfEmpty('_'));
        lines.Add($"$scope module {scope} $end");
        lines.AddRange(signals.Wires.Select(wire => $"$var wire 1 {WireId(wire.Bit)} {wire.Name} $end"));
        lines.AddRange(registers.SelectMany(Declarations));
        return string.Join('\n', [.. lines, "$upscope $end", "$enddefinitions $end", ""]);
    }

    private IEnumerable<string> Declarations(RegisterSignal register, int index)
    {
        (string id, string name, int width) = (registerIds[index], register.Name, register.Width);
        if (IsBitByBit(register))
            return Enumerable.Range(0, width).Reverse().Select(bit => Invariant($"$var reg 1 {id}{bit} {name} [{bit}] $end"));
        return [width == 1 ? $"$var reg 1 {id} {name} $end" : Invariant($"$var reg {width} {id} {name} [{width - 1}:0] $end")];
    }

    private void WriteBits(int index, int? value, int changed)
    {
        for (int bit = registers[index].Width - 1; bit >= 0; bit--)
        {
            if ((changed >> bit & 1) != 0)
            {
                Write(Digit(value, bit));
                Write(registerIds[index]);
                Write((char)('0' + bit), '\n');
            }
        }
    }

    private void WriteWhole(int index, int? value)
    {
        int width = registers[index].Width;
        if (width > 1)
            Write('b');
        for (int bit = width - 1; bit >= 0; bit--)
            Write(Digit(value, bit));
        if (width > 1)
            Write(' ');
        Write(registerIds[index]);
        Write('\n');
    }

    private void Write(params ReadOnlySpan<char> text)
    {
        foreach (char each in text)
            buffer[used++] = (byte)each;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Stamp(SimTime time)
    {
        if (used > BufferBytes - Headroom)
            Flush();
        if (stamp < 0)
            Shift = SimTime.Max(SimTime.Zero - time, SimTime.Zero);
        long nanoseconds = ((time + Shift).Picoseconds + (SimTime.PerNanosecond / 2)) / SimTime.PerNanosecond;
        if (nanoseconds == stamp)
            return;
        stamp = nanoseconds;
        used += stamps.Write((ulong)nanoseconds, buffer.AsSpan(used));
    }

    private void Flush()
    {
        output.Write(buffer, 0, used);
        used = 0;
    }
}
