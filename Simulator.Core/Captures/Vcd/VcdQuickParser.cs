using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Vcd;

/// <summary>Takes a dump's times and values. It stops at a keyword, and at anything that <see cref="VcdReader"/> has to judge.</summary>
internal sealed unsafe class VcdQuickParser(VcdSignals signals, VcdTimescale timescale, int mostRows) : QuickParser(mostRows)
{
    private const int MostDigits = 16;
    private const int LongestVector = 4096;

    // One turn of the loop may look at a time and a change, each with a space after it.
    private const int Lookahead = 1 + MostDigits + 1 + 1 + sizeof(ulong);

    // Of the latest time and of the latest one-bit change's identifier, where the loop can take such lengths.
    private int digits = 1;
    private int identifierLength = 1;

    public override int Parse(ReadOnlySpan<byte> text)
    {
        // Empty text has no address to count back from.
        if (text.IsEmpty)
            return 0;
        fixed (byte* start = text)
        fixed (VcdIdentifiers.Slot* slots = signals.Identifiers.Slots)
        fixed (PinChange* rows = Rows.Room)
        {
            PinChange* firstRow = rows - Rows.Count;
            byte* stop = start + text.Length - Lookahead;
            for (byte* at = start; ;)
            {
                at = TakeUsualWords(at, stop, slots, firstRow);
                byte* passed = PassUnselectedValues(at, stop, slots);
                if (passed > at)
                {
                    at = passed;
                    continue;
                }

                int taken = VcdWords.EndOfSpace(text, (int)(at - start));
                int length = taken < text.Length ? TakeWord(text[taken..]) : 0;
                if (length == 0)
                    return taken;
                at = start + taken + length;
            }
        }
    }

    private static bool IsWhole(int length, ReadOnlySpan<byte> text) => length < text.Length && length <= TextLimits.LineBytes;

    private int TakeWord(ReadOnlySpan<byte> text) => text[0] == '#' ? TakeTime(text) : TakeValue(text);

    // This and the next return the bytes that they took, with the space after them; 0 leaves the word to the reader.
    private int TakeTime(ReadOnlySpan<byte> text)
    {
        int length = VcdWords.EndOfWord(text, 0);
        bool isTime = timescale.TryParse(text[..length], out long time) && time != VcdTimescale.TooFar;
        if (!isTime || !IsWhole(length, text) || time < Rows.Time || Rows.IsFull)
            return 0;
        if (time > Rows.Time)
            Rows.MoveTo(time);
        digits = Math.Min(length - 1, MostDigits);
        return length + 1;
    }

    private int TakeValue(ReadOnlySpan<byte> text)
    {
        if (!VcdValue.TryRead(text, out VcdValue value) || !IsWhole(value.Length, text))
            return 0;
        if (signals.Identifiers.Find(value.Identifier) is not { } signal)
            return 0;
        if (signal.Lines != 0)
        {
            if (!value.HasLevels || value.LevelsOf(signal) is var levels && !Rows.Allows(levels))
                return 0;
            Rows.Set(levels);
        }

        if (value.Length == value.Identifier.Length + 1)
            identifierLength = Math.Min(value.Identifier.Length, VcdIdentifiers.LongestKeyed);
        return value.Length + 1;
    }

    // Most of a simulator's dump is of signals that nobody asked for. Only their identifiers are looked at.
    private byte* PassUnselectedValues(byte* at, byte* stop, VcdIdentifiers.Slot* slots)
    {
        int shift = signals.Identifiers.Shift;
        while (at < stop)
        {
            byte* identifier = at + 1;
            if (*at == 'b')
                identifier += VcdWords.EndOfWord(new ReadOnlySpan<byte>(at, (int)Math.Min(stop - at, LongestVector)), 0);
            else if (*at is not ((byte)'0' or (byte)'1' or (byte)'x' or (byte)'z'))
                break;
            int length = TextVectors.CountAboveSpace(Vector128.Load(identifier));
            if ((*at == 'b' && identifier[-1] != ' ') || length > VcdIdentifiers.LongestKeyed || !VcdWords.IsSpace(identifier[length]))
                break;
            ulong key = VcdIdentifiers.KeyOf(Unsafe.ReadUnaligned<ulong>(identifier), VcdIdentifiers.MaskOf(length));
            VcdIdentifiers.Slot* slot = slots + TextVectors.Hash(key, shift);
            while (slot->Key != key && slot->Key != 0)
                slot++;
            if (slot->Key == 0 || slot->Lines != 0)
                break;
            at = identifier + length + 1;
            at += *at == '\n' && at < stop ? 1 : 0;
        }

        return at;
    }

    // A time or a one-bit change that is as long as the last one. Knowing where a word ends, rather than searching for it, lets the
    // processor work on several at once. The loop is on its own so that its variables get the registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private byte* TakeUsualWords(byte* at, byte* stop, VcdIdentifiers.Slot* slots, PinChange* firstRow)
    {
        // A time is at least three bytes, so the rows cannot outrun their room.
        stop = at + Math.Min(stop - at, 3L * (Rows.Capacity - Rows.Count - 1));
        PinChange* next = firstRow + Rows.Count;
        long now = Rows.Time;
        ulong levels = Rows.Levels;
        ulong notForThisLoop = ~Rows.Driven | signals.LinesOfVectors;
        ulong identifierMask = VcdIdentifiers.MaskOf(identifierLength);
        int shift = signals.Identifiers.Shift;
        nint timeLength = 1 + digits;
        nint changeLength = 1 + identifierLength;
        VcdTimescale scale = timescale;
        Vector128<byte> digitMask = TextVectors.OnesFrom(MostDigits - digits);
        while (at < stop)
        {
            if (*at == '#')
            {
                Vector128<byte> values = (Vector128.Load(at + timeLength - MostDigits) - Vector128.Create((byte)'0')) & digitMask;
                if (Vector128.AddSaturate(values, Vector128.Create((byte)(0x7F - 9))).ExtractMostSignificantBits() != 0)
                    break;
                long ticks = TextVectors.ValueOf(values);
                long time = scale.OfWhole(ticks);
                if (!VcdWords.IsSpace(at[timeLength]) || ticks > scale.LastWholeTick || time <= now)
                    break;
                *next++ = new PinChange(new SimTime(now), levels);
                now = time;
                at += timeLength + 1;
            }

            ulong level = *at - (ulong)'0';
            if (level <= 1)
            {
                ulong key = VcdIdentifiers.KeyOf(Unsafe.ReadUnaligned<ulong>(at + 1), identifierMask);
                VcdIdentifiers.Slot* slot = slots + TextVectors.Hash(key, shift);
                if (slot->Key != key || !VcdWords.IsSpace(at[changeLength]) || (slot->Lines & notForThisLoop) != 0)
                    break;
                levels ^= (levels ^ (0 - level)) & slot->Lines;
                at += changeLength + 1;
            }
            else if (VcdWords.IsSpace(*at))
            {
                at++;
            }
            else if (*at != '#')
            {
                break;
            }
        }

        Rows.Time = now;
        Rows.Levels = levels;
        Rows.Count = (int)(next - firstRow);
        return at;
    }
}
