using System.Globalization;
using System.Text;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Vcd;

/// <summary>What one identifier stands for.</summary>
internal sealed class VcdSignal(int width)
{
    /// <summary>The index of its rightmost bit's channel, or null if it has no channels.</summary>
    public int? FirstChannel { get; set; }

    public int Width { get; } = width;

    /// <summary>Its selected bits, counted from the right, and the lines that each one sets.</summary>
    public (int Bit, ulong Lines)[] Selected { get; set; } = [];

    /// <summary>All the lines that it sets.</summary>
    public ulong Lines { get; set; }

    /// <summary>Its place in <see cref="VcdIdentifiers.Slots"/>, if it has one.</summary>
    public int? Slot { get; set; }
}

/// <summary>A VCD's variables as channels, one for each bit.</summary>
internal sealed class VcdSignals
{
    private readonly Dictionary<string, VcdSignal> byIdentifier = new(StringComparer.Ordinal);
    private readonly List<(VcdSignal Signal, int Bit)> sources = [];
    private readonly Encoding? codePage;
    private readonly bool hasOneScope;

    public VcdSignals(List<VcdVariable> variables, List<string> notes)
    {
        byIdentifier.EnsureCapacity(variables.Count);
        variables.ForEach(variable => byIdentifier.TryAdd(variable.Identifier, new VcdSignal(variable.Width)));
        Identifiers = new VcdIdentifiers(byIdentifier);
        var foreign = variables.SelectMany(v => new[] { v.Scope, v.Reference }).Where(name => !Ascii.IsValid(name));
        codePage = TextDecoding.CodePageOf(Encoding.Latin1.GetBytes(string.Join(' ', foreign)));
        if (codePage is not null)
            notes.Add(TextDecoding.GuessNote(codePage));

        hasOneScope = variables.TrueForAll(variable => variable.Scope == variables[0].Scope);
        var withLevels = variables.Where(variable => variable.HasLevels);
        int widest = WidestThatFits(withLevels);
        if (withLevels.Count(variable => WidthOf(variable) > widest) is > 0 and int dropped)
            notes.Add($"Vectors wider than {widest} bits were left out ({dropped} of them). If a pin is in one, dump it on its own.");
        foreach (var names in withLevels.Where(variable => WidthOf(variable) <= widest).GroupBy(variable => variable.Identifier))
            AddChannels(byIdentifier[names.Key], names);
    }

    public List<Channel> Channels { get; } = [];

    public VcdIdentifiers Identifiers { get; }

    /// <summary>The selected lines that are bits of something wider.</summary>
    public ulong LinesOfVectors { get; private set; }

    public void Select(Channel channel, ulong lines)
    {
        (VcdSignal signal, int bit) = sources[channel.Index];
        signal.Selected = [.. signal.Selected, (bit, lines)];
        signal.Lines |= lines;
        if (signal.Slot is int slot)
            Identifiers.Slots[slot].Lines = signal.Lines;
        if (signal.Width > 1)
            LinesOfVectors |= lines;
    }

    // A dump of a whole design keeps its single wires and narrow ports, where pins are, rather than being refused.
    private int WidestThatFits(IEnumerable<VcdVariable> variables)
    {
        const int CostOfAChannel = 64;
        int widest = TextLimits.VcdVectorBits;
        while (widest > 1 && variables.Where(v => WidthOf(v) <= widest).Sum(Cost) > TextLimits.VcdAllNamesBytes)
            widest /= 2;
        return widest;

        long Cost(VcdVariable v) => WidthOf(v) * ((long)v.Scope.Length + v.Reference.Length + CostOfAChannel);
    }

    // The first variable with an identifier gives its width and its name; the rest are aliases.
    private int WidthOf(VcdVariable variable) => byIdentifier[variable.Identifier].Width;

    // "bus[7:0]" gives ("bus", 0, 1) and "bus[0:7]" gives ("bus", 7, -1): the number of the rightmost bit, and the step leftwards.
    private static (string Stem, long Right, int Step) SplitRange(string reference, int width)
    {
        int open = reference.LastIndexOf('['), colon = reference.LastIndexOf(':');
        if (open > 0 && colon > open && reference[^1] == ']'
            && int.TryParse(reference.AsSpan((open + 1)..colon), CultureInfo.InvariantCulture, out int left)
            && int.TryParse(reference.AsSpan((colon + 1)..^1), CultureInfo.InvariantCulture, out int right)
            && Math.Abs((long)left - right) + 1 == width)
        {
            return (reference[..open], right, left >= right ? 1 : -1);
        }

        return (reference, 0, 1);
    }

    private void AddChannels(VcdSignal signal, IEnumerable<VcdVariable> variables)
    {
        // A scope that every variable shares tells none apart, so the names that include it are only aliases.
        var names = variables.Where(_ => hasOneScope).Select(v => v.Reference).Concat(variables.Select(v => v.Scope + v.Reference))
            .Select(name => SplitRange(Decode(name), signal.Width)).Distinct().ToArray();
        signal.FirstChannel = Channels.Count;
        for (int bit = 0; bit < signal.Width; bit++)
        {
            string[] ofBit = Array.ConvertAll(names, name => signal.Width == 1 && name.Right == 0
                ? name.Stem
                : string.Create(CultureInfo.InvariantCulture, $"{name.Stem}[{name.Right + bit * name.Step}]"));
            Channels.Add(new Channel(Channels.Count, ofBit[0]) { Aliases = ofBit[1..] });
            sources.Add((signal, bit));
        }
    }

    private string Decode(string raw) => Ascii.IsValid(raw) ? raw : TextDecoding.Decode(Encoding.Latin1.GetBytes(raw), codePage);
}
