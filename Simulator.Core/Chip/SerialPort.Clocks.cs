using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Htm16xx.Sim;

// The fast path of the hot loop; Step is its plain twin. Whether DIO changes in a clock cycle is a coin toss that no branch predictor
// wins, so a whole cycle, rising edge to rising edge, is taken at once and without branching on it. Anything unusual is left to Step.
internal sealed partial class SerialPort
{
    private const int FallIsSecond = 1;
    private const int DioIsSecond = 2;
    private const int DioChanges = 4;
    private const int IsCycle = 8;

    // What kind of cycle three changes begin with, by DIO before them and their levels.
    private static readonly byte[] Shapes = BuildShapes();

    // The next cycle is one that tWAIT or key-over-read concerns.
    private bool StartsOrEndsKeyBits => bits == 8 || bits - 8 == Chip.KeyRead.AllowedBits;

    /// <summary>Whether the last change, at this time, was a rising clock that plain cycles may follow.</summary>
    public bool IsAtRisingClock(SimTime time) =>
        clkRose == time.Picoseconds && frame == Frame.Open && clkRose > clkFell && dioChanged == Never
        && Levels is Pins.Clk or (Pins.Clk | Pins.Dio) && (!isReading || (!StartsOrEndsKeyBits && Chip.KeyRead.IsOnCapturedDio));

    /// <summary>Takes plain clock cycles that end before the deadline, and returns the index of the first change left.</summary>
    public int RunClocks(ReadOnlySpan<PinChange> changes, int next, long deadline)
    {
        while (true)
        {
            long before = bits;
            next = RunToEndOfByte(changes, next, deadline);
            if (bits == before)
                return next;
            if (isReading)
                Chip.KeyRead.Shift(new SimTime(clkFell), bits - 9);
            if ((bits & 7) != 0)
                return next;
            OnByte(clkRose);
            if (isReading && StartsOrEndsKeyBits)
                return next;
        }
    }

    private int RunToEndOfByte(ReadOnlySpan<PinChange> changes, int next, long deadline)
    {
        // A byte is at most 24 changes, so one test here covers every read and every time below.
        if (changes.Length - next < 24 || changes[next + 23].Time.Picoseconds >= deadline)
            return next;
        ref PinChange first = ref MemoryMarshal.GetReference(changes);
        ref PinChange at = ref Unsafe.Add(ref first, next);
        ref byte shapes = ref MemoryMarshal.GetArrayDataReference(Shapes);
        long hostDrives = isReading ? 0 : 1;
        long left = 8 - (bits & 7);
        do
        {
            ref PinChange last = ref Unsafe.Subtract(ref at, 1);
            ulong a = at.Levels, b = Unsafe.Add(ref at, 1).Levels, c = Unsafe.Add(ref at, 2).Levels;
            if ((a | b | c) > 7)
                break;
            long shape = Unsafe.Add(ref shapes, (nint)((last.Levels & Pins.Dio) << 7 | a << 6 | b << 3 | c));
            if (shape == 0)
                break;

            ref PinChange rise = ref Unsafe.Add(ref at, (nint)(2 - (b >> 1 & 1)));
            long fell = Unsafe.Add(ref at, (nint)(shape & FallIsSecond)).Time.Picoseconds;
            long high = fell - last.Time.Picoseconds;
            long low = rise.Time.Picoseconds - fell;
            long hold = Unsafe.Add(ref at, (nint)(shape >> 1 & 1)).Time.Picoseconds - last.Time.Picoseconds;
            long unmeasured = ((shape >> 2 & hostDrives) - 1) >>> 1;
            long setup = (high + low - hold) | unmeasured;
            hold |= unmeasured;
            if (((high - timing.Width.Watch) | (low - timing.Width.Watch) | (high + low - timing.Period.Watch)
                | (setup - timing.Setup.Watch) | (hold - timing.Hold.Watch)) < 0)
            {
                if (((high - timing.Width.CountOnly) | (low - timing.Width.CountOnly) | (high + low - timing.Period.CountOnly)
                    | (setup - timing.Setup.CountOnly) | (hold - timing.Hold.CountOnly)) < 0)
                    break;
                timing.Width.Failures += ((high - timing.Width.FailBelow) >>> 63) + ((low - timing.Width.FailBelow) >>> 63);
                timing.Period.Failures += (high + low - timing.Period.FailBelow) >>> 63;
                timing.Setup.Failures += (setup - timing.Setup.FailBelow) >>> 63;
                timing.Hold.Failures += (hold - timing.Hold.FailBelow) >>> 63;
            }

            clkFell = fell;
            shift = shift >> 1 | (uint)(rise.Levels & Pins.Dio) << 5;
            at = ref Unsafe.Add(ref rise, 1);
        }
        while (--left != 0);

        bits = (bits | 7) + 1 - left;
        (clkRose, Levels) = (Unsafe.Subtract(ref at, 1).Time.Picoseconds, Unsafe.Subtract(ref at, 1).Levels);
        return (int)((nuint)Unsafe.ByteOffset(ref first, ref at) / (nuint)Unsafe.SizeOf<PinChange>());
    }

    private static byte[] BuildShapes()
    {
        var shapes = new byte[1024];
        for (uint index = 0; index < shapes.Length; index++)
        {
            ulong before = index >> 7 & Pins.Dio, a = index >> 6 & 7, b = index >> 3 & 7, c = index & 7;
            ulong rise = (b & Pins.Clk) != 0 ? b : c;
            bool inFirst = ((before ^ a) & Pins.Dio) != 0, inSecond = ((a ^ b) & Pins.Dio) != 0, inThird = ((b ^ rise) & Pins.Dio) != 0;
            bool clocks = (a & b & Pins.Clk) == 0 && (rise & Pins.Clk) != 0;
            if (clocks && ((a | b | rise) & Pins.Stb) == 0 && !inThird && !(inFirst && inSecond))
            {
                shapes[index] = (byte)(IsCycle | ((a & Pins.Clk) != 0 ? FallIsSecond : 0)
                    | (inSecond ? DioIsSecond : 0) | (inFirst || inSecond ? DioChanges : 0));
            }
        }

        return shapes;
    }
}
