using System.Text;

namespace Htm16xx.Sim.Tests.Captures.Text;

/// <summary>Noisy square waves, as some oscilloscope might write them: a row for each sample, with a digital channel beside.</summary>
internal sealed class RandomScope
{
    private const int AnalogChannels = 3;

    private readonly Random random;
    private readonly List<PinChange> rows = [];

    public RandomScope(Random random, int rowCount)
    {
        this.random = random;
        bool isTimed = random.Next(5) > 0;
        long first = isTimed ? Any(0, -40_000, 999_900_000) : 0;
        ulong levels = 0;
        for (int i = 0; i < rowCount; i++)
        {
            levels ^= i % 5 == 4 ? 1UL << (i < 20 ? i / 5 : random.Next(AnalogChannels + 1)) : 0;
            rows.Add(new PinChange(SimTime.FromNanoseconds(first + (i * 1000L)), levels));
        }

        string separator = Any(",", ",", ", ", ";", "\t"), end = Any("", "", separator.Trim(' ')) + Any("\n", "\n", "\r\n", "\r\r\n", "\r");
        string voltFormat = Any("F2", "G3", "0.00e+00", "+0.000000E+00;-0.000000E+00", "F15", "0.0 V");
        string quote = Any("", "", "", "\"");
        string timeFormat = Any("F9", "0.000000000e+00", "0.#########", "0.0########E+0");
        var text = new StringBuilder((isTimed ? $"Time (s){separator}" : "") + string.Join(separator, "A (V)", "B (V)", "C (V)", "D") + end);
        foreach (var row in rows)
        {
            if (isTimed)
                text.Append((row.Time.Nanoseconds / 1e9m).ToString(timeFormat)).Append(separator);
            for (int bit = 0; bit < AnalogChannels; bit++)
                text.Append(quote + ((row.Levels >> bit & 1) * 5 + (random.Next(-8, 9) * 0.0213m)).ToString(voltFormat) + quote + separator);
            text.Append(row.Levels >> AnalogChannels).Append(end);
        }

        Bytes = Encoding.ASCII.GetBytes(text.ToString());
    }

    public byte[] Bytes { get; }

    public IEnumerable<PinChange> Expected => rows.Where((row, i) => i == 0 || row.Levels != rows[i - 1].Levels);

    private T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
