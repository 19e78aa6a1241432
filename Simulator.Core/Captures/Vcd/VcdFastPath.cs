using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Vcd;

/// <summary>
/// Takes the words that make up nearly all of an analyzer's VCD: a whole-number time as long as the last one, and a 0 or 1 for a wire
/// that has had one before. It stops at anything else, which <see cref="VcdReader"/> then reads or refuses.
/// </summary>
/// <param name="timescale">Picoseconds.</param>
internal sealed unsafe class VcdFastPath(decimal timescale)
{
    // One turn of the loop may look at a time and a change, each with a space after it.
    private const int MostDigits = 16, Lookahead = MostDigits + 2 + 4;

    // A slot is a place in linesOfSlot. It is odd for an identifier of one byte, even for one of two, and 0 for none.
    private const int Slots = 2 * (CaptureReader.MaxSelected + 2);

    private readonly byte[] slotOfTwoBytes = new byte[1 << 16];
    private readonly ulong[] linesOfSlot = new ulong[Slots];
    private readonly long divisor = decimal.IsInteger(timescale) ? 1 : 1000;
    private Vector128<byte> digitMask;
    private long multiplier;
    private int digits, selectedWires;

    /// <summary>Knowing where a time ends, rather than searching for it, lets the processor work on several at once.</summary>
    public void ExpectDigits(int count)
    {
        if (count == digits)
            return;
        decimal perTick = timescale * divisor;
        bool cannotOverflow = count <= MostDigits && (double)perTick * Math.Pow(10, count) < SimTime.Limit.Picoseconds;
        (digits, multiplier) = cannotOverflow && decimal.IsInteger(perTick) ? (count, (long)perTick) : (0, 0);
        digitMask = Vector128.GreaterThanOrEqual(Vector128<byte>.Indices, Vector128.Create((byte)(MostDigits - digits)));
    }

    /// <summary>Takes over a one-bit wire that has just been given a level.</summary>
    public void Admit(ReadOnlySpan<byte> identifier, ulong lines)
    {
        int key = identifier[0] | (identifier.Length == 1 ? '\n' : identifier[1]) << 8;
        if (identifier.Length > 2 || slotOfTwoBytes[key] != 0)
            return;
        byte slot = (byte)(2 * (lines == 0 ? 1 : 1 + ++selectedWires) + (identifier.Length & 1));
        (slotOfTwoBytes[key], linesOfSlot[slot]) = (slot, lines);
        if (identifier.Length == 1)
            slotOfTwoBytes[identifier[0] | ' ' << 8] = slotOfTwoBytes[identifier[0] | '\r' << 8] = slot;
    }

    /// <summary>Returns how many changes it wrote.</summary>
    public int Run(TextWindow text, PendingChange pending, Span<PinChange> block)
    {
        if (text.Unread.Length <= Lookahead || digits == 0)
            return 0;
        fixed (byte* start = text.Unread, slotOf = slotOfTwoBytes)
        fixed (ulong* linesOf = linesOfSlot)
        fixed (PinChange* first = block)
        {
            PinChange* next = first;
            byte* end = Run(start, start + text.Unread.Length - Lookahead, slotOf, linesOf, pending, ref next, first + block.Length);
            text.Advance((int)(end - start));
            return (int)(next - first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSpace(byte c) => c == '\n' || c == ' ' || c == '\r';

    // On its own, so that its variables get the registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private byte* Run(byte* at, byte* stop, byte* slotOf, ulong* linesOf, PendingChange pending, ref PinChange* written, PinChange* full)
    {
        PinChange* next = written;
        long now = pending.Time;
        ulong levels = pending.Levels, handed = pending.Handed;
        nint timeLength = digits + 1;
        Vector128<byte> mask = digitMask;
        while (at < stop)
        {
            if (*at == '#')
            {
                Vector128<byte> values = (Vector128.Load(at + timeLength - MostDigits) - Vector128.Create((byte)'0')) & mask;
                if (Vector128.AddSaturate(values, Vector128.Create((byte)(0x7F - 9))).ExtractMostSignificantBits() != 0)
                    break;
                long time = TextVectors.ValueOf(values) * multiplier;
                if (divisor != 1)
                    time = (time + 500) / 1000;
                if (!IsSpace(at[timeLength]) || time < now || next == full)
                    break;
                if (time != now)
                {
                    // Written whether or not it is kept, since other wires make that hard to predict.
                    *next = new PinChange(new SimTime(now), levels);
                    next += levels != handed ? 1 : 0;
                    (now, handed) = (time, levels);
                }

                at += timeLength + 1;
            }

            ulong level = *at - (ulong)'0';
            if (level <= 1)
            {
                nuint slot = slotOf[Unsafe.ReadUnaligned<ushort>(at + 1)];
                if ((slot & 1) == 0)
                {
                    if (slot == 0 || !IsSpace(at[3]))
                        break;
                    at++;
                }

                levels ^= (levels ^ (0 - level)) & linesOf[slot];
                at += 3;
            }
            else if (IsSpace(*at))
            {
                at++;
            }
            else if (*at != '#')
            {
                break;
            }
        }

        (pending.Time, pending.Levels, pending.Handed) = (now, levels, handed);
        written = next;
        return at;
    }
}
