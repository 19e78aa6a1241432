using System.Globalization;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Waveforms;

/// <summary>The pins and registers that a waveform shows.</summary>
internal sealed record SignalSet(IReadOnlyList<Wire> Wires, IReadOnlyList<RegisterSignal> Registers)
{
    private static readonly string[] Numbered = ["SEG", "GRID", "BIN", "RAM"];

    /// <summary>Whether it has a SEG or GRID pin, whose edges go on for as long as the window does.</summary>
    public bool HasScan => Wires.Any(wire => wire.Bit < Chip.Wires.DoutShift);

    public static SignalSet All(Part part) => new(Wire.Of(part), RegisterSignal.Of(part));

    public static SignalSet Pins(Part part) => new(Wire.Of(part), []);

    /// <summary>Names, groups and ranges in any case, between commas or spaces. Pins come first, each kind in the order given.</summary>
    public static SignalSet Parse(Part part, IEnumerable<string> lists)
    {
        SignalSet all = All(part);
        string[] names = [.. all.Wires.Select(wire => wire.Name), .. all.Registers.Select(register => register.Name)];
        Dictionary<string, string[]> groups = Groups(all, names);
        string[] picked =
            [.. lists.SelectMany(list => list.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries)).SelectMany(Expand).Distinct()];
        if (picked.Length == 0)
            throw Refuse("no signal is named.");
        return new SignalSet(
            [.. picked.SelectMany(name => all.Wires.Where(wire => wire.Name == name))],
            [.. picked.SelectMany(name => all.Registers.Where(register => register.Name == name))]);

        string[] Expand(string typed)
        {
            string word = typed.ToUpperInvariant();
            string[] found = names.Contains(word) ? [word]
                : word == "DIN" ? ["DIO"]
                : groups.GetValueOrDefault(word.TrimEnd('*', '_')) ?? InRange(word, names);
            return found.Length > 0 ? found
                : throw Refuse($"{part.Name} has no signal '{typed}'.{Spelling.Suggest(typed, [.. groups.Keys, .. names])}");
        }

        InputException Refuse(string problem) =>
            new($"{Setting.Signals}: {problem} It has {string.Join(", ", groups["BUS"])}, SEG{PinName.Ranges(part.SegmentNumbers)}, "
            + $"GRID{PinName.Ranges(Enumerable.Range(1, part.GridPins))}{(part.HasTouch ? ", BIN0-3" : "")}, "
            + $"RAM_00-{groups["RAM"][^1][^2..]}, "
            + $"{string.Join(", ", groups["REGISTERS"])}, and the groups {string.Join(", ", groups.Keys)}.");
    }

    private static Dictionary<string, string[]> Groups(SignalSet all, string[] names)
    {
        Dictionary<string, string[]> groups = new() { ["BUS"] = Array.FindAll(names, name => name is "STB" or "CLK" or "DIO" or "DOUT") };
        foreach (string prefix in Numbered)
        {
            if (Array.FindAll(names, name => NumberOf(name, prefix) is not null) is [_, ..] members)
                groups[prefix] = members;
        }

        groups["REGISTERS"] = [.. all.Registers.Select(register => register.Name).Except(groups["RAM"])];
        groups["PINS"] = names[..all.Wires.Count];
        groups["ALL"] = names;
        return groups;
    }

    /// <summary>Those of the names that a word such as SEG1-8, GRID4..GRID1 or RAM3 covers. Numbers in a gap are passed over.</summary>
    public static string[] InRange(string word, string[] names)
    {
        string[] ends = word.Split(["..", "-"], StringSplitOptions.None);
        if (ends.Length > 2 || Array.Find(Numbered, prefix => word.StartsWith(prefix, StringComparison.Ordinal)) is not string prefix
            || NumberOf(ends[0], prefix) is not int first
            || (NumberOf(ends[^1], prefix) ?? NumberOf(prefix + ends[^1], prefix)) is not int last)
            return [];
        string[] found = Array.FindAll(names, name =>
            NumberOf(name, prefix) is int n && n >= Math.Min(first, last) && n <= Math.Max(first, last));
        return first <= last ? found : [.. Enumerable.Reverse(found)];
    }

    private static int? NumberOf(string name, string prefix) =>
        prefix != "RAM" ? PinName.Number(name, prefix)
        : name.StartsWith(prefix, StringComparison.Ordinal)
            && byte.TryParse(name.AsSpan(prefix.Length).TrimStart('_'), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture,
                out byte address) ? address
        : null;
}
