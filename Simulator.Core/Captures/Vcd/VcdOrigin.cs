using System.Globalization;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Vcd;

internal enum VcdWriterKind
{
    Unknown,

    /// <summary>Its times are exact.</summary>
    Simulator,

    /// <summary>Its times are those of samples.</summary>
    Analyzer,
}

/// <summary>What a VCD's header shows of the program that wrote it.</summary>
internal static class VcdOrigin
{
    private const int FewestBusLines = 3;

    // Wokwi calls itself a logic analyzer, so these are looked for first.
    private static readonly string[] Simulators =
    [
        "htm16xx", "wokwi", "simavr", "icarus", "verilat", "ghdl", "modelsim", "questa", "vivado", "xcelium", "pymtl", "myhdl", "amaranth",
        "simulat",
    ];

    private static readonly string[] Analyzers =
    [
        "analyzer", "analyser", "sample", "acquisition", "chronovu", "saleae", "sigrok", "pulseview", "dsview", "dslogic", "kingst",
        "waveforms", "digilent", "scanastudio", "ikalogic", "zeroplus", "hantek", "logicport", "usbee", "logic sniffer", "bitscope",
    ];

    // D0 is not among them: it is also a pin of a simulated board.
    private static readonly string[] ChannelWords = ["channel", "chan", "ch", "probe"];

    public static VcdWriterKind Of(VcdHeader header)
    {
        if (Mentions(Simulators))
            return VcdWriterKind.Simulator;

        // An analyzer has a flat list of single wires, and those that the user did not name are numbered.
        List<VcdVariable> variables = header.Variables;
        bool hasProbes = variables.TrueForAll(variable => variable.Width == 1 && variable.Scope == variables[0].Scope)
            && variables.Exists(variable => Array.Exists(ChannelWords, word => NumberAfter(word, variable.Reference) is not null));
        return hasProbes || Mentions(Analyzers) ? VcdWriterKind.Analyzer : VcdWriterKind.Unknown;

        bool Mentions(string[] words) => Array.Exists(words, word => header.Remarks.Contains(word, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>
    /// Up to 0.5.2, libsigrok gives the nth variable the samples of the analyzer's nth channel, whichever channels were chosen. Where
    /// the names show that, they are put right.
    /// </summary>
    public static void MendSigrokNames(VcdHeader header, TextWindow text, List<string> notes)
    {
        List<VcdVariable> variables = header.Variables;
        bool isAffected = header.Remarks.Contains("libsigrok 0.5.", StringComparison.Ordinal) && LeavesOutChannels(header);
        int?[] numbers = [.. variables.Select(variable => NumberAfter("D", variable.Reference))];
        int[] misnamed = [.. Enumerable.Range(0, variables.Count).Where(place => numbers[place] > place)];
        if (!isAffected || misnamed.Length == 0)
            return;

        string chosen = string.Join(", ", misnamed.Select(place => variables[place].Reference));
        string held = string.Join(", ", misnamed.Select(place => $"D{place}"));
        string fault = $"libsigrok 0.5 writes the wrong channels into a VCD when those chosen have a gap: this file holds {held} "
            + $"under the name of {chosen}.";
        const string Fix = "Capture every channel, or save as .sr or CSV.";
        if (numbers.Count(number => !(number >= variables.Count)) < Math.Min(FewestBusLines, variables.Count))
            throw InputException.In(text.Source.Name, $"{fault} {Fix}");
        foreach (int place in misnamed)
            variables[place] = variables[place] with { Reference = $"D{place}" };
        notes.Add($"{fault} They are listed under their true names. If the bus needs a missing one: {Fix}");
    }

    // "Acquisition with 3/8 channels"; an analyzer whose own names have gaps says 8/8.
    private static bool LeavesOutChannels(VcdHeader header) =>
        !header.Remarks.Contains($" {header.Variables.Count}/{header.Variables.Count} channels", StringComparison.Ordinal);

    private static int? NumberAfter(string word, string name) =>
        name.StartsWith(word, StringComparison.OrdinalIgnoreCase)
        && int.TryParse(name.AsSpan(word.Length).TrimStart(" _"), NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number
            : null;
}
