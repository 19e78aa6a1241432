using System.Globalization;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Waveforms;

namespace Htm16xx.Sim.Vectors;

/// <summary>Reads the expectations on pins: their levels now, and the pulses that come next if nothing else is done.</summary>
internal static class PinExpectations
{
    // Enough to finish the scan under way and see two whole ones.
    private const int ScansAhead = 4;

    public static Func<VectorRun, Mismatch?> Read(string subject, Words words, Part part)
    {
        IReadOnlyList<Wire> wires = Wire.Of(part);
        if (subject == "active")
            return ReadActive(words, wires);
        if (subject != "pin")
            return ReadMeasurement(subject, words, Wire.Get(wires, words.Take("a pin, such as GRID1")));
        List<(Wire Wire, Level Level)> pins =
            words.Each(() => (Wire.Get(wires, words.Take("a pin and its level, such as GRID1 0")), ReadLevel(words)));
        return run =>
        {
            Wires now = run.Chip.WiresNow();
            return Mismatch.Of("pin", Write(pins), Write(pins.Select(pin => (pin.Wire, now[pin.Wire]))));
        };

        static string Write(IEnumerable<(Wire Wire, Level Level)> pins) =>
            string.Join(' ', pins.Select(pin => $"{pin.Wire.Name} {"01x"[(int)pin.Level]}"));
    }

    private static Level ReadLevel(Words words) => words.Choice("0", "1", "x", "low", "high") switch
    {
        "x" => Level.Unknown,
        "1" or "high" => Level.High,
        _ => Level.Low,
    };

    private static Func<VectorRun, Mismatch?> ReadActive(Words words, IReadOnlyList<Wire> wires)
    {
        const string Wanted = "the SEG pins that source and the GRID pin that sinks, such as SEG1-3 SEG7 GRID1, or none";
        Wire[] outputs = [.. wires.Where(wire => wire.Bit < Wires.DoutShift)];
        HashSet<Wire> named = words.TakeIf("none") ? [] : [.. words.Each(() => Expand(words.Take(Wanted))).SelectMany(range => range)];
        string expected = Write(outputs.Where(named.Contains).Select(wire => wire.Name));
        return run =>
        {
            Wires now = run.Chip.WiresNow();
            IEnumerable<Wire> active = outputs.Where(wire => now[wire] != wire.Released);
            return Mismatch.Of("active", expected,
                Write(active.Select(wire => wire.Name + (now[wire] == Level.Unknown ? "(unknown)" : ""))));
        };

        Wire[] Expand(string word)
        {
            string[] names = SignalSet.InRange(word.ToUpperInvariant(), [.. outputs.Select(wire => wire.Name)]);
            if (names.Length > 0)
                return [.. outputs.Where(wire => names.Contains(wire.Name))];

            // A single name that the part lacks gets the message that lists its pins.
            return !word.Contains('-', StringComparison.Ordinal) && Wire.Get(wires, word) is var one && outputs.Contains(one)
                ? [one]
                : throw Words.Refuse(word, Wanted);
        }

        static string Write(IEnumerable<string> names) => string.Join(' ', names.DefaultIfEmpty("none"));
    }

    private static Func<VectorRun, Mismatch?> ReadMeasurement(string subject, Words words, Wire wire)
    {
        if (wire.Bit >= Wires.DoutShift)
            throw new InputException($"{wire.Name} has no pulses of its own to measure. "
                + "Name a SEG or GRID pin, or use 'expect pin' at two times.");
        Level active = wire.Released == Level.High ? Level.Low : Level.High;
        Level level = subject == "period" ? active : words.Level() ? Level.High : Level.Low;
        SimTime expected = words.Time();
        SimTime tolerance = words.AtEnd ? SimTime.FromNanoseconds(1) : ReadTolerance(words, expected);
        string name = subject == "period" ? $"period of {wire.Name}" : $"{(level == Level.High ? "high" : "low")} pulse on {wire.Name}";
        return run =>
        {
            var meter = new PulseMeter(wire, level);
            ChipModel ahead = run.Chip.Clone();
            SimTime window = ahead.Scan.Clock.FrameLength(ahead.Part.MostGrids) * (ScansAhead * ahead.Part.Scan.FramesPerScan);
            ahead.Probe = new WireProbe(ahead, meter, ahead.Now, ahead.Now + window);
            ahead.AdvanceTo(ahead.Now + window);
            SimTime? actual = (subject == "period" ? meter.NextStart : meter.End) - meter.Start;
            return actual >= expected - tolerance && actual <= expected + tolerance
                ? null
                : new Mismatch(name, $"{expected} within {tolerance}", actual?.ToString() ?? $"no such pulse in the next {window}");
        };
    }

    private static SimTime ReadTolerance(Words words, SimTime expected)
    {
        const string Wanted = "a time, or a share such as 1%";
        words.Choice("within");
        string word = words.Amount(Wanted);
        if (word.EndsWith('%')
            && decimal.TryParse(word[..^1], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal share)
            && share <= 100)
            return new SimTime((long)(expected.Picoseconds * share / 100));
        return Quantity.TryParseTime(word, out SimTime time) && time >= SimTime.Zero ? time : throw Words.Refuse(word, Wanted);
    }

    /// <summary>Finds the first whole pulse of a level, and the start of the one after it.</summary>
    private sealed class PulseMeter(Wire wire, Level level) : IWireSink
    {
        private bool wasAtLevel = true;

        public SimTime? Start { get; private set; }

        public SimTime? End { get; private set; }

        public SimTime? NextStart { get; private set; }

        public void OnWires(SimTime time, Wires wires)
        {
            bool isAtLevel = wires[wire] == level;
            if (isAtLevel && !wasAtLevel && Start is null)
                Start = time;
            else if (isAtLevel && !wasAtLevel)
                NextStart ??= time;
            else if (!isAtLevel && Start is not null)
                End ??= time;
            wasAtLevel = isAtLevel;
        }
    }
}
