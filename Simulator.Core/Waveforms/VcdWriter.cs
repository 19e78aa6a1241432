using System.Buffers.Text;
using System.Globalization;
using System.Numerics;
using System.Text;

namespace Htm16xx.Sim.Waveforms;

/// <summary>Writes waveforms as a VCD, rounded to the nanosecond: sigrok makes a sample of every step, so a finer one would not load.</summary>
internal sealed class VcdWriter : IWireSink
{
    private const int BufferBytes = 1 << 16;

    // More than all the changes of one instant can take.
    private const int Headroom = 1024;

    private readonly Stream output;
    private readonly VcdOptions options;
    private readonly byte[] buffer = new byte[BufferBytes];

    // By bit of Wires: the identifier, then the letters for low and high.
    private readonly (byte Id, byte Low, byte High)[] codes = new (byte, byte, byte)[64];
    private readonly ulong selected;
    private readonly IReadOnlyList<RegisterSignal> registers;
    private readonly long[] registerValues;
    private int used;
    private long stamp = -1;
    private SimTime? origin;
    private Wires? last;

    public VcdWriter(Stream output, Part part, VcdOptions options)
    {
        (this.output, this.options) = (output, options);
        registers = options.Registers ?? RegisterSignal.Of(part);
        registerValues = [.. registers.Select(_ => long.MinValue)];

        var header = new StringBuilder("$version htm16xx $end\n$timescale 1ns $end\n");
        string scope = string.Concat(part.Name.Take(64).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_').DefaultIfEmpty('_'));
        header.Append(CultureInfo.InvariantCulture, $"$scope module {scope} $end\n");
        foreach (Wire wire in options.Wires ?? Wire.Of(part))
        {
            Level? released = options.OpenDrain ? wire.Released : null;
            codes[wire.Bit] = (WireId(wire), (byte)(released == Level.Low ? 'z' : '0'), (byte)(released == Level.High ? 'z' : '1'));
            selected |= 1UL << wire.Bit;
            header.Append(CultureInfo.InvariantCulture, $"$var wire 1 {(char)WireId(wire)} {wire.Name} $end\n");
        }

        for (int i = 0; i < registers.Count; i++)
        {
            string range = registers[i].Width > 1 ? string.Create(CultureInfo.InvariantCulture, $" [{registers[i].Width - 1}:0]") : "";
            header.Append(CultureInfo.InvariantCulture, $"$var reg {registers[i].Width} {(char)RegisterId(i)} {registers[i].Name}{range} $end\n");
        }

        used = Encoding.ASCII.GetBytes(header.Append("$upscope $end\n$enddefinitions $end\n").ToString(), buffer);
    }

    /// <summary>What was added to every time, because a VCD has no negative ones.</summary>
    public SimTime Shift => SimTime.Zero - (origin ?? SimTime.Zero);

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
            (byte id, byte low, byte high) = codes[bit];
            text[length + 2] = (byte)'\n';
            text[length + 1] = id;
            text[length] = (wires.Unknown >> bit & 1) != 0 ? (byte)'x' : (wires.High >> bit & 1) != 0 ? high : low;
        }

        used += length;
    }

    public void OnRegisters(SimTime time, RegisterState state)
    {
        for (int i = 0; i < registers.Count; i++)
        {
            int? value = registers[i].Read(state);
            if ((value ?? -1) == registerValues[i])
                continue;
            registerValues[i] = value ?? -1;
            Stamp(time);
            int width = registers[i].Width;
            if (width > 1)
                buffer[used++] = (byte)'b';
            for (int bit = width - 1; bit >= 0; bit--)
                buffer[used++] = (byte)(value is int known ? '0' + (known >> bit & 1) : 'x');
            if (width > 1)
                buffer[used++] = (byte)' ';
            buffer[used++] = RegisterId(i);
            buffer[used++] = (byte)'\n';
        }
    }

    /// <summary>Marks the end of the window and writes out what is left.</summary>
    public void Finish(SimTime end)
    {
        Stamp(end);
        Flush();
    }

    // One printable character each, clear of # and $, which some readers take for the start of a time or a keyword.
    private static byte WireId(Wire wire) => (byte)('%' + wire.Bit);

    private static byte RegisterId(int index) => (byte)('d' + index);

    private void Stamp(SimTime time)
    {
        if (used > BufferBytes - Headroom)
            Flush();
        origin ??= SimTime.Min(time, SimTime.Zero);
        long nanoseconds = ((time - origin.Value).Picoseconds + (SimTime.PerNanosecond / 2)) / SimTime.PerNanosecond;
        if (nanoseconds == stamp)
            return;
        stamp = nanoseconds;
        buffer[used] = (byte)'#';
        Utf8Formatter.TryFormat((ulong)nanoseconds, buffer.AsSpan(used + 1), out int digits);
        buffer[used + 1 + digits] = (byte)'\n';
        used += digits + 2;
    }

    private void Flush()
    {
        options.Cancellation.ThrowIfCancellationRequested();
        output.Write(buffer, 0, used);
        used = 0;
    }
}

internal sealed record VcdOptions
{
    /// <summary>Null for all of the part's.</summary>
    public IReadOnlyList<Wire>? Wires { get; init; }

    /// <summary>Null for all of the part's.</summary>
    public IReadOnlyList<RegisterSignal>? Registers { get; init; }

    /// <summary>Write z for a released pin.</summary>
    public bool OpenDrain { get; init; }

    public CancellationToken Cancellation { get; init; }
}
