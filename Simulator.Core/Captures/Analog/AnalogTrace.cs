using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.InteropServices;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Analog;

/// <summary>
/// Turns rows of volts into changes of level, in bounded memory. Call <see cref="Add"/> until <see cref="Read"/> gives
/// something, and <see cref="Finish"/> after the last row. Changes trail the rows, because each line's thresholds are
/// learnt from what lies ahead, and a line that starts flat has no known level until its first edge.
/// </summary>
internal sealed class AnalogTrace
{
    private const int Window = 1 << 14;

    // A line still flat after this many changes on the others has its level judged by its volts alone.
    private const int MaxHeld = 1 << 16;

    private readonly Line[] lines;
    private readonly ulong analogBits;
    private readonly Func<SimTime, SimTime> timeOf;
    private readonly RiseWatch watch;
    private readonly SimTime[] times = new SimTime[Window];
    private readonly ulong[] levels = new ulong[Window];
    private readonly List<PinChange> changes = [];
    private int rows;
    private int taken;
    private ulong? last;
    private bool released;

    /// <param name="analogBits">Which bits of the changes come from volts.</param>
    /// <param name="rises">Receives each line that another's rising edge finds on its way up.</param>
    /// <param name="timeOf">For a caller whose rows are timed in its own ticks. The changes keep those; all else gets true times.</param>
    public AnalogTrace(ulong analogBits, ConcurrentQueue<UnfinishedRise> rises, Func<SimTime, SimTime>? timeOf = null)
    {
        this.analogBits = analogBits;
        this.timeOf = timeOf ?? (time => time);
        watch = new RiseWatch(rises);
        lines = new Line[BitOperations.PopCount(analogBits)];
        for (int i = 0; i < lines.Length; i++, analogBits &= analogBits - 1)
            lines[i] = new Line(BitOperations.TrailingZeroCount(analogBits), new float[Window], new Comparator());
    }

    /// <summary>Whether <see cref="Read"/> has something to give.</summary>
    public bool HasChanges => released && taken < changes.Count;

    /// <param name="added">Each later than the one before, with the levels of the bits that are not analog.</param>
    /// <param name="volts">Of those rows. NaN or infinity repeats the value before.</param>
    public void Add(ReadOnlySpan<PinChange> added, VoltRows volts)
    {
        for (int done = 0; done < added.Length;)
        {
            int count = Math.Min(added.Length - done, Window - rows);
            Separate(added.Slice(done, count), times.AsSpan(rows, count), levels.AsSpan(rows, count), ~analogBits);
            foreach (Line line in lines)
            {
                volts[line.Bit].Slice(done, count).CopyTo(line.Volts.AsSpan(rows));
                FillHoles(line.Volts.AsSpan(rows, count), before: rows > 0 ? line.Volts[rows - 1] : 0);
            }

            done += count;
            rows += count;
            if (rows == Window)
                Convert(Window / 2);
        }
    }

    public void Finish()
    {
        if (rows > 0)
            Convert(rows);
        Release();
    }

    /// <summary>Takes what is ready, as <see cref="CaptureReader.Read"/> does, but 0 is the end only after Finish.</summary>
    public int Read(Span<PinChange> block)
    {
        int count = released ? Math.Min(block.Length, changes.Count - taken) : 0;
        CollectionsMarshal.AsSpan(changes).Slice(taken, count).CopyTo(block);
        taken += count;
        if (taken == changes.Count)
        {
            changes.Clear();
            taken = 0;
        }

        return count;
    }

    /// <summary>Null for a bit that is not analog, or that never moved between two levels.</summary>
    public AnalogLevels? LevelsOf(int bit) => Array.Find(lines, line => line.Bit == bit)?.Comparator.Worst?.Retimed(timeOf);

    private static void Separate(ReadOnlySpan<PinChange> added, Span<SimTime> times, Span<ulong> levels, ulong logicBits)
    {
        for (int i = 0; i < added.Length; i++)
        {
            times[i] = added[i].Time;
            levels[i] = added[i].Levels & logicBits;
        }
    }

    private static void FillHoles(Span<float> volts, float before)
    {
        if (VoltRuns.AreAllReal(volts))
            return;
        foreach (ref float value in volts)
        {
            value = VoltRuns.IsReal(value) ? value : before;
            before = value;
        }
    }

    private static int CountSteady(ReadOnlySpan<ulong> levels, ulong steady)
    {
        int count = 0;
        while (count < levels.Length && levels[count] == steady)
            count++;
        return count;
    }

    private void Convert(int count)
    {
        Learn();
        foreach (var line in lines)
            line.Comparator.Slice(line.Volts.AsSpan(0, count), times, levels, line.Bit);
        for (int row = 0; row < count; row++)
        {
            if (last is ulong steady)
                row += CountSteady(levels.AsSpan(row..count), steady);
            if (row == count)
                break;
            changes.Add(new PinChange(times[row], levels[row]));
            WatchRises(last ?? levels[row], row);
            last = levels[row];
        }

        rows -= count;
        watch.Drop(count);
        foreach (var line in lines)
            line.Volts.AsSpan(count, rows).CopyTo(line.Volts);
        times.AsSpan(count, rows).CopyTo(times);
        levels.AsSpan(count, rows).CopyTo(levels);
        if (changes.Count >= MaxHeld || Array.TrueForAll(lines, line => line.Comparator.Swing is not null))
            Release();
    }

    private void WatchRises(ulong before, int row)
    {
        watch.OnFall(before & ~levels[row], row);
        for (ulong rising = ~before & levels[row]; rising != 0; rising &= rising - 1)
        {
            int clockBit = BitOperations.TrailingZeroCount(rising);
            foreach (var line in lines)
            {
                if (line.Bit != clockBit && line.Comparator.Swing is { } swing && watch.IsClimbing(line.Volts, swing, clockBit, row))
                    watch.Add(new UnfinishedRise(timeOf(times[row]), clockBit, line.Bit, line.Volts[row]));
            }
        }
    }

    private void Learn()
    {
        var found = Array.ConvertAll(lines, line => LogicSwing.Find(line.Volts.AsSpan(0, rows), line.Comparator.Swing));
        float widest = Math.Max(Widest()?.Height ?? 0, found.Max(swing => swing?.Height) ?? 0);
        for (int i = 0; i < lines.Length; i++)
        {
            // Brief bumps far smaller than a neighbour's swing are its crosstalk.
            if (found[i] is not { } swing || (swing.IsBrief && swing.Height < widest / 3))
                continue;
            var comparator = lines[i].Comparator;
            bool wasFlat = comparator.Swing is null;
            comparator.Adopt(swing);
            if (wasFlat && !released)
                StartAt(lines[i], swing.Middle);
        }
    }

    private void Release()
    {
        if (released)
            return;
        float threshold = Math.Min(Widest()?.Middle ?? float.MaxValue, LogicSwing.FlatThreshold);
        foreach (var line in lines.Where(line => line.Comparator.Swing is null))
            StartAt(line, threshold);
        released = true;
    }

    // Until now the line has read as low.
    private void StartAt(Line line, float threshold)
    {
        if (!line.Comparator.Start(threshold, line.Volts[0]))
            return;
        ulong bit = 1UL << line.Bit;
        for (int i = 0; i < changes.Count; i++)
            changes[i] = changes[i] with { Levels = changes[i].Levels | bit };
        last |= bit;
    }

    private LogicSwing? Widest() => lines.Select(line => line.Comparator.Swing).MaxBy(swing => swing?.Height ?? 0);

    private sealed record Line(int Bit, float[] Volts, Comparator Comparator);
}
