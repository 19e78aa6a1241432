using System.Text;

namespace Htm16xx.Sim.Tests.Captures.Text;

/// <summary>Random changes on a random number of channels, written in a random dialect of VCD or CSV.</summary>
internal sealed class RandomCapture
{
    private readonly Random random;
    private readonly int channels;
    private readonly List<PinChange> rows = [];

    public RandomCapture(Random random, bool asVcd, int rowCount)
    {
        this.random = random;
        channels = Any(3, 3, 8, 16, 40);
        long nanoseconds = Any(0, 0, 999_990_000, 99_999_999_000, asVcd ? 5 : -20_000);
        ulong levels = (ulong)random.NextInt64();
        for (int i = 0; i < rowCount; i++)
        {
            rows.Add(new PinChange(SimTime.FromNanoseconds(nanoseconds), levels));
            nanoseconds += random.Next(1, random.Next(100) == 0 ? 300_000_000 : 3000);
            for (int flips = Any(0, 1, 1, 1, 2); flips > 0; flips--)
                levels ^= 1UL << random.Next(channels);
        }

        Pick = [.. Enumerable.Range(0, Any(1, 3, 6, 16, 20)).Select(_ => random.Next(-1, channels))];
        Bytes = Encoding.ASCII.GetBytes((asVcd ? Vcd() : Csv()).Replace("\n", Any("\n", "\n", "\r\n", "\r")));
    }

    public byte[] Bytes { get; }

    /// <summary>The channels to select; -1 is none.</summary>
    public int[] Pick { get; }

    public SimTime End => rows[^1].Time;

    public IEnumerable<PinChange> Expected
    {
        get
        {
            var picked = rows.ConvertAll(row => row with
            {
                Levels = Pick.Select((channel, bit) => channel < 0 ? 0 : (row.Levels >> channel & 1) << bit).Aggregate((a, b) => a | b),
            });
            return picked.Where((row, i) => i == 0 || row.Levels != picked[i - 1].Levels);
        }
    }

    private T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private string Vcd()
    {
        (string unit, decimal perNanosecond) =
            Any(("1ns", 1m), ("1 ns", 1m), ("100 ps", 10m), ("1ps", 1000m), ("1 fs", 1e6m), ("1us", 0.001m));
        string[] identifiers =
            [.. Enumerable.Range(0, channels).Select(i => (char)('!' + i) + Any("", "", "", "#", "1", "ab", "_longer", "abcdef"))];
        string gap = Any("\n", " ");
        bool repeatsTime = random.Next(5) == 0;
        var text = new StringBuilder($"$timescale {unit} $end\n");
        text.AppendJoin("", identifiers.Select((identifier, i) => $"$var wire 1 {identifier} D{i} $end\n"))
            .Append("$var reg 40 ~v count $end $var real 64 ~r volts $end $enddefinitions $end\n");
        bool isSimulators = random.Next(2) == 0;
        ulong before = ~rows[0].Levels;
        foreach (var row in rows)
        {
            string time = $"#{row.Time.Nanoseconds * perNanosecond:0.###}";
            text.Append(time);
            foreach (int i in Enumerable.Range(0, channels).Where(i => ((before ^ row.Levels) >> i & 1) != 0))
            {
                bool high = (row.Levels >> i & 1) != 0;
                string value = random.Next(50) > 0 ? high ? "1" : "0" : high ? Any("z", "b1 ") : "L";
                text.Append($"{gap}{value}{identifiers[i]}{(repeatsTime ? gap + time : "")}");
            }

            if (isSimulators)
                text.Append(gap).Append(Any($"b{random.NextInt64(1L << random.Next(40)):b} ~v", "bx ~v", "r1.5 ~r", "x~v", "b1z0\n~v"));
            text.Append('\n');
            before = row.Levels;
        }

        return text.ToString();
    }

    private string Csv()
    {
        string separator = Any(",", ",", ", ", ";", "\t"), quote = Any("", "", "", "\"");
        bool decimalComma = separator == ";" && random.Next(2) == 0, timeLast = random.Next(6) == 0;
        Func<decimal, string> format = Any<Func<decimal, string>>(
            seconds => $"{seconds:F9}",
            seconds => $"{seconds:F15}",
            seconds => $"{seconds:0.#########}",
            seconds => $"{seconds:0.000000000000E+00}",
            seconds => $"{seconds * 1000:0.000 000} ms",
            seconds => rows[0].Time != SimTime.Zero
                ? $"{seconds * 1e9m:F0} ns"
                : $"{new DateTime(2026, 1, 31, 23, 59, 59).AddSeconds((int)seconds):yyyy-MM-ddTHH:mm:ss}{seconds % 1:.000000000}+01:00");
        string Line(string time, IEnumerable<string> cells) =>
            string.Join(separator, (timeLast ? cells.Append(time) : cells.Prepend(time)).Select(cell => quote + cell + quote)) + "\n";
        return Line("Time [s]", Enumerable.Range(0, channels).Select(i => $"D{i}")) + string.Concat(rows.Select(row => Line(
            format(row.Time.Nanoseconds / 1e9m).Replace('.', decimalComma ? ',' : '.'),
            Enumerable.Range(0, channels).Select(i => (row.Levels >> i & 1) != 0 ? "1" : "0"))));
    }
}
