namespace Htm16xx.Sim.Tests.Waveforms;

/// <summary>A VCD read without any of the product's code. Times are in the file's own unit.</summary>
internal sealed class Dump
{
    private readonly Dictionary<string, List<(long Time, string Value)>> signals = [];

    public Dump(string text)
    {
        Dictionary<string, List<(long, string)>> byId = [];
        string[] words = text.Split((char[])null, StringSplitOptions.RemoveEmptyEntries);
        int i = 0;
        for (; words[i] != "$enddefinitions"; i++)
        {
            if (words[i] == "$var")
                signals[words[i + 4] + (words[i + 2] == "1" && words[i + 5] != "$end" ? words[i + 5] : "")] = byId[words[i + 3]] = [];
        }

        for (; i < words.Length; i++)
        {
            if (words[i][0] == '#')
                End = long.Parse(words[i][1..]);
            else if (words[i][0] == 'b')
                byId[words[i + 1]].Add((End, words[i++][1..]));
            else if (words[i][0] != '$')
                byId[words[i][1..]].Add((End, words[i][..1]));
        }
    }

    public long End { get; }

    public IEnumerable<string> Names => signals.Keys;

    public List<(long Time, string Value)> this[string name] => signals[name];

    public static Dump Of(Trace trace, string options) => Of(trace.ToVcd(), "in.vcd", options);

    public static Dump Of(string input, string name, string options)
    {
        using var scratch = new Scratch();
        return new Dump(File.ReadAllText(Write(scratch, scratch.Write(name, input), options)));
    }

    /// <summary>Runs <c>wave</c>, and returns the dump's path.</summary>
    public static string Write(Scratch scratch, string input, string options)
    {
        Outcome run =
            Htm.Run(["wave", input, "-o", scratch.PathOf("out.vcd"), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        run.Exit.Should().Be(0, run.Error);
        return scratch.PathOf("out.vcd");
    }

    public string At(string name, long time) => signals.TryGetValue(name, out var changes)
        ? changes.Last(change => change.Time <= time).Value
        : string.Concat(Names.Where(bit => bit.StartsWith(name + "[", StringComparison.Ordinal)).Select(bit => At(bit, time)));

    /// <summary>The spells at a level whose two edges are both in the dump.</summary>
    public (long Start, long Length)[] Pulses(string name, string level) =>
        [.. this[name].Zip(this[name].Skip(1)).Skip(1).Where(pair => pair.First.Value == level)
            .Select(pair => (pair.First.Time, pair.Second.Time - pair.First.Time))];
}
