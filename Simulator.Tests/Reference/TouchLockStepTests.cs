using CsCheck;
using static Htm16xx.Sim.Tests.Support.Bench;

namespace Htm16xx.Sim.Tests.Reference;

/// <summary>Times are in microseconds, and those of fingers in milliseconds.</summary>
public class TouchLockStepTests
{
    // Often exactly at one of the chip's times, or next to it.
    private static readonly Gen<long> AnyWait = Gen.Frequency(
        (12, Gen.Long[0, 400]),
        (8, Gen.Select(Gen.OneOf(125L, 150, 900), Gen.Long[-1, 1], (time, off) => time + off)),
        (2, Gen.Long[7999, 8126]),
        (1, Gen.Long[63_999, 64_001]));

    private static readonly Gen<Step> AnyMove = Gen.Select(AnyWait, Gen.OneOf(0, 0, 2, 7), (wait, pad) => new Step(wait, pad, []));

    private static readonly Gen<long> LegalHigh = Gen.Frequency((14, Gen.Long[20, 30]), (1, Gen.Long[20, 5900]));

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void Pins_and_words_agree_with_the_reference_for_any_clocking(bool isParallel, bool isLowPower)
    {
        Gen<long> anyHigh = Gen.Frequency((30, LegalHigh), (1, Gen.Long[5999, 6001]));
        Gen<Step> clocking = Gen.Select(AnyWait, anyHigh.Array[1, 40], (wait, highs) => new Step(wait, null, highs));

        Gen.OneOf(AnyMove, clocking).Array[1, 16].Holds(15, steps =>
        {
            (Finger[] fingers, (long Time, bool High)[] edges) = Unfold(steps);
            var reference = new ReferenceTouch(fingers, isLowPower);
            var heard = new Recorder();
            ChipModel chip = Engine(fingers, new ChipSetup { PowerOn = true, TouchParallel = isParallel, TouchLowPower = isLowPower });
            chip.Observer = heard;
            chip.Apply(new PinChange(SimTime.Zero, Pins.Idle));
            IEnumerable<long> looks =
                from finger in fingers
                from later in new[] { 125, 150, 900, 8125 }
                from off in new[] { -1, 0 }
                select ((finger.Millisecond + later) * 1000) + off;
            Dictionary<long, bool> levels = edges.ToDictionary();

            foreach (long time in looks.Union(levels.Keys).Order())
            {
                Compare(time);
                if (!levels.TryGetValue(time, out bool high))
                    continue;
                chip.Set(Us(time), Pins.Bin2, high ? Pins.Bin2 : 0);
                reference.SetClock(time, high);
                Compare(time);
            }

            LockStep.Agree(WordsIn(heard), isParallel ? [] : reference.Words, "words");

            void Compare(long time)
            {
                chip.AdvanceTo(Us(time));
                reference.AdvanceTo(time);
                if (isParallel ? chip.TouchPort.Bin != reference.Parallel : chip.TouchPort.IsBin3High != reference.Bin3)
                    Assert.Fail($"BIN3-0 at {time} us: got {chip.TouchPort.Bin:B4}");
            }
        });
    }

    [Theory]
    [InlineData(70, false)]
    [InlineData(70, true)]
    [InlineData(130, false)]
    public void Legal_reads_of_a_fast_or_slow_chip_earn_no_finding_wherever_the_capture_is_cut(int speed, bool isLowPower)
    {
        Gen<long> pollingWait = Gen.Frequency((3, Gen.Long[0, 4]), (1, AnyWait));
        Gen<Step> read = Gen.Select(pollingWait, LegalHigh.Array[16], (wait, highs) => new Step(wait, null, highs));
        Gen<Step[]> runs = Gen.Frequency((1, AnyMove), (3, read)).Array[1, 40];
        int pressesSeen = 0;

        Gen.Select(runs, Gen.Int[0, 300], Gen.Int[0, 40], Gen.Bool).Holds(30, input =>
        {
            (Step[] steps, int cutStart, int cutEnd, bool hasData) = input;
            (Finger[] fingers, (long Time, bool High)[] edges) = Unfold(steps);
            var reference = new ReferenceTouch(fingers, isLowPower, speed);
            PinChange[] whole = [.. edges.Select(edge => Sample(reference, edge.Time, edge.High))];
            PinChange[] capture = [.. whole.Skip(cutStart).SkipLast(cutEnd)];
            if (capture.Length == 0)
                return;
            var heard = new Recorder();
            ChipModel chip = Engine(fingers, new ChipSetup { TouchLowPower = isLowPower });
            chip.Observer = heard;
            chip.TouchPort.IsDataCaptured = hasData;

            chip.BeginCapture(capture[0], Pins.Bin2 | Pins.Bin3);
            chip.Apply(capture.AsSpan(1));
            chip.TouchPort.EndCapture();

            chip.Rules().Should().BeEmpty();
            if (!hasData)
                return;

            // A word's 32 edges must all follow the first sample.
            int firstWhole = (cutStart / 32) + 1;
            LockStep.Agree(WordsIn(heard), reference.Words.Take((edges.Length - cutEnd) / 32).Skip(firstWhole), "words");
            pressesSeen += WordsIn(heard).Count(word => word.Word != 0xA0FF);
        });

        pressesSeen.Should().BePositive();
    }

    private static PinChange Sample(ReferenceTouch chip, long time, bool clock)
    {
        // A real chip holds its last bit past the rising clock.
        chip.AdvanceTo(time);
        bool before = chip.Bin3;
        chip.SetClock(time, clock);
        bool data = clock ? before : chip.Bin3;
        return new PinChange(Us(time), Pins.Bus | (clock ? Pins.Bin2 : 0) | (data ? Pins.Bin3 : 0));
    }

    private static IEnumerable<(long Time, int Word)> WordsIn(Recorder heard) =>
        heard.Calls.OfType<(SimTime Time, ushort Word)>().Select(call => (call.Time.Picoseconds / 1_000_000, (int)call.Word));

    private static ChipModel Engine(Finger[] fingers, ChipSetup setup)
    {
        var chip = new ChipModel(PartCatalog.Get("TM1649"), setup);
        foreach (Finger finger in fingers)
            chip.Contacts.Set(Key.Pad(finger.Pad + 1), Ms(finger.Millisecond), finger.Touches);
        return chip;
    }

    private static (Finger[] Fingers, (long Time, bool High)[] Edges) Unfold(Step[] steps)
    {
        const long LowTime = 25;
        List<Finger> fingers = [];
        List<(long, bool)> edges = [];
        long now = 0;
        foreach (Step step in steps)
        {
            now += step.WaitMilliseconds * 1000;
            if (step.Pad is int pad)
                fingers.Add(new Finger(now / 1000, pad, Touches: fingers.Count(finger => finger.Pad == pad) % 2 == 0));
            foreach (long high in step.Highs)
            {
                edges.Add((now + high, false));
                now += high + LowTime;
                edges.Add((now, true));
            }
        }

        return ([.. fingers], [.. edges]);
    }

    /// <summary>After a wait, a finger comes to a pad or leaves it, or the host gives a clock after each of these high times.</summary>
    private sealed record Step(long WaitMilliseconds, int? Pad, long[] Highs)
    {
        public override string ToString() =>
            $"wait {WaitMilliseconds} ms, " + (Pad is null ? $"clocks {string.Join(' ', Highs)}" : $"pad {Pad}");
    }
}
