using System.Runtime.CompilerServices;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Vcd;

/// <summary>
/// Takes the words that make up nearly all of an analyzer's VCD: a whole-number time as long as the last one, and a 0 or 1 for a wire
/// with a short identifier. It stops before anything else, which <see cref="VcdReader"/> then reads or refuses.
/// </summary>
internal sealed unsafe class VcdFastPath
{
    // One turn of the loop may look at a time and a change, each with a space after it.
    private const int MostDigits = 16, Lookahead = MostDigits + 2 + 4;
    private const ulong Zeros = 0x3030303030303030;

    // By an identifier's one or two bytes: 0 if it is no wire, or else a place in linesOfSlot.
    private readonly byte[] slots = new byte[1 << 16];
    private readonly ulong[] linesOfSlot = new ulong[2 + CaptureReader.MaxSelected];
    private readonly ulong multiplier, divisor, lastTick;
    private int digits;
    private ulong highMask, lowMask;

    private VcdFastPath(VcdSignals signals, ulong multiplier, ulong divisor)
    {
        (this.multiplier, this.divisor) = (multiplier, divisor);
        lastTick = (ulong)SimTime.Limit.Picoseconds / multiplier;
        const byte Unselected = 1;
        byte used = Unselected;
        foreach ((string identifier, VcdSignal signal) in signals.ByIdentifier)
        {
            if (identifier.Length > 2 || identifier[^1] == 0 || signal.Width != 1)
                continue;
            byte slot = signal.Selected.Length == 0 ? Unselected : ++used;
            slots[identifier[0] | (identifier.Length == 2 ? identifier[1] << 8 : 0)] = slot;
            foreach ((_, ulong lines) in signal.Selected)
                linesOfSlot[slot] |= lines;
        }

        ExpectDigits(1);
    }

    /// <summary>Null for a timescale that is not a whole number of femtoseconds.</summary>
    public static VcdFastPath? For(VcdSignals signals, decimal timescale) =>
        decimal.IsInteger(timescale) ? new VcdFastPath(signals, (ulong)timescale, 1)
        : decimal.IsInteger(timescale * 1000) ? new VcdFastPath(signals, (ulong)(timescale * 1000), 1000)
        : null;

    /// <summary>Knowing where a time ends, rather than searching for it, lets the processor work on several at once.</summary>
    public void ExpectDigits(int count)
    {
        digits = Math.Min(count, MostDigits);
        lowMask = ulong.MaxValue << 8 * Math.Max(8 - digits, 0);
        highMask = digits > 8 ? ulong.MaxValue << 8 * (16 - digits) : 0;
    }

    /// <summary>Returns how many changes it wrote.</summary>
    public int Run(TextWindow text, PendingChange pending, Span<PinChange> block)
    {
        if (text.Unread.Length <= Lookahead)
            return 0;
        fixed (byte* start = text.Unread, slotOf = slots)
        fixed (ulong* linesOf = linesOfSlot)
        fixed (PinChange* first = block)
        {
            byte* at = start, stop = start + text.Unread.Length - Lookahead;
            PinChange* next = first, full = first + block.Length;
            long now = pending.Time;
            ulong levels = pending.Levels, handed = pending.Handed, driven = pending.Driven;
            while (at < stop)
            {
                if (*at == '#')
                {
                    byte* end = at + 1 + digits;
                    if (!IsSpace(*end) || !TryTime(end, out long time) || time < now)
                        break;
                    if (time != now && levels != handed)
                    {
                        if (next == full)
                            break;
                        *next++ = new PinChange(new SimTime(now), handed = levels);
                    }

                    now = time;
                    at = end + 1;
                }

                uint level = (uint)(*at - '0');
                if (level <= 1)
                {
                    bool isShort = IsSpace(at[2]);
                    int slot = isShort ? slotOf[at[1]] : IsSpace(at[3]) && at[2] != 0 ? slotOf[at[1] | at[2] << 8] : 0;
                    if (slot == 0)
                        break;
                    ulong lines = linesOf[slot];
                    levels = (levels & ~lines) | (lines & (0 - (ulong)level));
                    driven |= lines;
                    at += isShort ? 3 : 4;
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

            (pending.Time, pending.Levels, pending.Handed, pending.Driven) = (now, levels, handed, driven);
            text.Advance((int)(at - start));
            return (int)(next - first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSpace(byte c) => c == '\n' || c == ' ' || c == '\r';

    // Eight digits, the first in the lowest byte: pairs, then fours, then all.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong ValueOf(ulong eight)
    {
        eight = (eight * (10 << 8 | 1)) >> 8 & 0x00FF00FF00FF00FF;
        eight = (eight * (100 << 16 | 1)) >> 16 & 0x0000FFFF0000FFFF;
        return (eight * (10_000UL << 32 | 1)) >> 32;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryTime(byte* end, out long time)
    {
        ulong high = (Unsafe.ReadUnaligned<ulong>(end - 16) ^ Zeros) & highMask;
        ulong low = (Unsafe.ReadUnaligned<ulong>(end - 8) ^ Zeros) & lowMask;
        ulong ticks = ValueOf(high) * 100_000_000 + ValueOf(low);
        time = (long)(divisor == 1 ? ticks * multiplier : (ticks * multiplier + 500) / 1000);

        // Adding 0x76 sets the top bit of any byte over 9.
        const ulong PastNine = 0x7676767676767676, TopBits = 0x8080808080808080;
        return ((high | low | (high + PastNine) | (low + PastNine)) & TopBits) == 0 && ticks <= lastTick;
    }
}
