using System.Text;
using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Vectors;

/// <summary>Reads the lines at the top of a vector, which say what is being driven.</summary>
internal sealed class SettingSyntax(string path, List<string> inputs)
{
    public const string Inline = "inline";

    public static readonly string[] SinceVersion2 = ["firmware", "pull-up", "capacitance"];

    public static readonly string[] Keywords =
        ["chip", "board", "start", "fosc", "phase", "bounce", "oms", "lsc", "dout", "vdd", "levels", .. SinceVersion2];

    private const int MaxInlineLength = 1 << 20;

    private readonly string folder = Path.GetDirectoryName(path) ?? "";
    private readonly Dictionary<string, int> lines = [];
    private ChipSetup setup = new() { PowerOn = true };
    private bool isDoutTied;
    private Source? chip, board, openInline;
    private double? vdd;
    private AnalogLevels? levels;
    private FirmwareSetting? firmware;

    public void Read(int line, string keyword, Words words)
    {
        if (!lines.TryAdd(keyword, line))
            throw new InputException($"'{keyword}' was already given on line {lines[keyword]}. Remove one of them.");
        switch (keyword)
        {
            case "chip":
                chip = ReadSource(line, words, "a part's name or a part file");
                break;
            case "board":
                board = ReadSource(line, words, "a board's name or a board file");
                break;
            case "dout":
                isDoutTied = words.Choice("separate", "tied") == "tied";
                break;
            case "firmware":
                inputs.Add(Path.Combine(folder, words.Take("an ELF or Intel HEX file").Replace('\\', '/')));
                firmware = FirmwareSetting.Read(inputs[^1], words);
                break;
            case "pull-up":
                double ohms = Take(words, LineQuantity.Ohms, LineQuantity.WantedPullUp);
                setup = setup with { Load = LineLoad.Of(ohms, setup.Load?.Picofarads) };
                break;
            case "capacitance":
                double picofarads = Take(words, LineQuantity.Picofarads, LineQuantity.WantedCapacitance);
                setup = setup with { Load = LineLoad.Of(setup.Load?.PullUpOhms, picofarads) };
                break;
            case "vdd":
                vdd = words.Volts(least: 1);
                break;
            case "levels":
                double low = words.Volts(least: 0);
                double high = words.Volts(least: 0);
                levels = AnalogLevels.Steady(low, high);
                break;
            default:
                setup = keyword switch
                {
                    "start" => setup with { PowerOn = words.Choice("power-on", "running") == "power-on" },
                    "fosc" => setup with { OscillatorHz = words.Frequency(ScanProfile.MinOscillatorHz, ScanProfile.MaxOscillatorHz) },
                    "phase" => setup with { Phase = words.ShortTime() },
                    "bounce" => setup with { Bounce = words.ShortTime() },
                    "oms" => setup with { TouchParallel = words.Choice("open", "grounded") == "grounded" },
                    _ => setup with { TouchLowPower = words.Choice("open", "grounded") == "grounded" },
                };
                break;
        }
    }

    /// <summary>
    /// Takes a line that began with a bar. Blank lines pad the text, so that its errors give the vector's own line numbers.
    /// </summary>
    public void AddInline(int line, string text)
    {
        if (openInline is not { Toml: StringBuilder toml } source)
            throw InputException.AtLine(path, line, $"a line that starts with | belongs under 'chip {Inline}' or 'board {Inline}'. "
                + "Add that above it.");
        if (toml.Append('\n', line - source.LastLine).Append(text).Length > MaxInlineLength)
            throw InputException.AtLine(path, line, "an inline part or board is limited to 1 MB. Shorten it.");
        source.LastLine = line;
    }

    public void EndInline() => openInline = null;

    public VectorSetup Resolve(RunOptions options)
    {
        if (options.Chips is not [ChipChoice given])
            throw InputException.In(path, $"a vector drives one chip. Give {Setting.Chip}, {Setting.Board} and each pin once at most.");
        Part part = given.Chip is not null ? PartCatalog.Get(given.Chip)
            : chip is null ? throw InputException.In(path, "names no part. Add a line after the version, such as: chip TM1638")
            : chip.Toml is not null ? PartFile.Read(path, chip.Toml.ToString())
            : VectorFile.AtLine(path, chip.Line, () => PartCatalog.Get(chip.Name, folder));
        Board? wiring = given.Board is not null ? BoardCatalog.Get(given.Board, part)
            : board is null ? null
            : board.Toml is not null ? BoardFile.Read(path, part, board.Toml.ToString())
            : VectorFile.AtLine(path, board.Line, () => BoardCatalog.Get(board.Name, part, folder));
        if (levels is not null && (options.Vdd ?? vdd) is null)
            throw InputException.AtLine(path, lines["levels"], "levels are judged against the supply. Add a line such as: vdd 5V");

        ChipSetup wired = options.AppliedTo(setup) with { SeparateDout = part.HasSeparateDout && !isDoutTied };
        return new VectorSetup(part, wiring, wired, options.Vdd ?? vdd, levels) { Firmware = firmware };
    }

    private static double Take(Words words, Func<string, double?> parse, string wanted)
    {
        string word = words.Take(wanted);
        return parse(word) ?? throw Words.Refuse(word, wanted);
    }

    private Source ReadSource(int line, Words words, string wanted)
    {
        if (words.TakeIf(Inline))
            return openInline = new Source(line, Inline, new StringBuilder());
        string name = words.Take(wanted).Replace('\\', '/');
        inputs.Add(Path.Combine(folder, name));
        return new Source(line, name, null);
    }

    private sealed record Source(int Line, string Name, StringBuilder? Toml)
    {
        public int LastLine { get; set; } = 1;
    }
}
