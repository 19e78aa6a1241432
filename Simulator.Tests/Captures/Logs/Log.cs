using System.Text;
using Htm16xx.Sim.Captures.Logs;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Tests.Captures.Text;

namespace Htm16xx.Sim.Tests.Captures.Logs;

/// <summary>A log read to its end, with its edges decoded again.</summary>
internal sealed record Log(Reading Reading)
{
    /// <summary>As <c>40|C0 3F</c>.</summary>
    public string Bytes => BytesOf(Reading);

    public string Notes => string.Join('\n', Reading.Reader.Notes);

    /// <summary>When STB falls, in milliseconds.</summary>
    public IEnumerable<double> Starts => Reading.Changes.Zip(Reading.Changes.Skip(1))
        .Where(pair => (pair.First.Levels & ~pair.Second.Levels & Pins.Stb) != 0).Select(pair => pair.Second.Time.Picoseconds / 1e9);

    public static Log Of(string text, string part = null, Radix? radix = null, BitOrder? order = null, long? rate = null) =>
        new(Reading.Of(new TextSource("in", new MemoryStream(Encoding.UTF8.GetBytes(text)), rate, IsLive: false)
        {
            Log = new LogOptions(radix, order, part is null ? null : PartCatalog.Get(part)),
        }));

    public static string Refusal(string text, string part = null) =>
        FluentActions.Invoking(() => Of(text, part).Bytes).Should().Throw<InputException>().Which.Message;

    public static string BytesOf(Reading reading)
    {
        List<string> transactions = [];
        List<bool> bits = [];
        foreach (var (before, after) in reading.Changes.Zip(reading.Changes.Skip(1)))
        {
            ulong rose = ~before.Levels & after.Levels;
            if ((rose & Pins.Clk) != 0 && (after.Levels & Pins.Stb) == 0)
                bits.Add((after.Levels & Pins.Dio) != 0);
            if ((rose & Pins.Stb) == 0)
                continue;
            transactions.Add(string.Join(' ', bits.Chunk(8).Select(eight => $"{eight.Select((bit, i) => bit ? 1 << i : 0).Sum():X2}")));
            bits.Clear();
        }

        return string.Join('|', transactions);
    }
}
