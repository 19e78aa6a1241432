using System.Globalization;
using System.Text.RegularExpressions;
using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using static System.FormattableString;

namespace Htm16xx.Sim.Device;

/// <summary>The comment in which a virtual device's log says how its chip was set up, and where it stood when the log began.</summary>
/// <param name="Part">A built-in part's name; null for a part file.</param>
/// <param name="Board">A built-in board's name; null for a board file, or when none was named.</param>
/// <param name="Setup">Power-on means that the chip had been sent nothing yet.</param>
/// <param name="Frame">One frame of the scan.</param>
/// <param name="HeldKeys">The keys that were already down, as a mask of key bits.</param>
internal sealed partial record LogHeader(string? Part, string? Board, ChipSetup Setup, ScanFrame Frame, ulong HeldKeys)
{
    private const string None = "-";

    public static LogHeader Of(ChipModel chip, string part, string? board)
    {
        bool isUntouched = chip.Port.Transactions == 0 && (chip.Port.Levels & Pins.Stb) != 0;
        return new LogHeader(
            PartCatalog.Find(part)?.Name,
            BoardCatalog.All.FirstOrDefault(each => each.Name.Equals(board?.Trim(), StringComparison.OrdinalIgnoreCase)).Name,
            chip.Setup with { PowerOn = isUntouched },
            chip.Scan.After,
            chip.Keys.Held);
    }

    /// <summary>Null for any other file, and for a log whose comment was changed beyond reading.</summary>
    public static LogHeader? Read(string path)
    {
        if (!InputFile.CanLookInto(path))
            return null;
        using FileStream file = InputFile.Open(path);
        GroupCollection fields = Pattern().Match(InputFile.Head(file)).Groups;
        if (!fields[0].Success || Number("fosc") is not (0 or (>= ScanProfile.MinOscillatorHz and <= ScanProfile.MaxOscillatorHz)))
            return null;
        string[] flags = fields["flags"].Value.Split(' ');
        var setup = new ChipSetup
        {
            PowerOn = flags.Contains("power-on"),
            KeysIsolated = flags.Contains("keys-isolated"),
            SeparateDout = flags.Contains("separate-dout"),
            TouchParallel = flags.Contains("oms-grounded"),
            TouchLowPower = flags.Contains("lsc-grounded"),
            OscillatorHz = Number("fosc") is > 0 and long hertz ? hertz : null,
        };
        var frame = new ScanFrame(Number("index"), new SimTime(Number("start")), 0, (int)Number("grids"));
        ulong held = ulong.Parse(fields["held"].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        return new LogHeader(Name("part"), Name("board"), setup, frame, held);

        long Number(string field) => long.Parse(fields[field].Value, CultureInfo.InvariantCulture);

        string? Name(string field) => fields[field].Value == None ? null : fields[field].Value;
    }

    public override string ToString() =>
        Invariant($"Virtual device: part {Part ?? None} board {Board ?? None} fosc {Setup.OscillatorHz ?? 0} ")
        + Invariant($"frame {Frame.Index} at {Frame.Start.Picoseconds} grids {Frame.Grids} held {HeldKeys:X}")
        + (Setup.PowerOn ? " power-on" : "")
        + (Setup.KeysIsolated ? " keys-isolated" : "")
        + (Setup.SeparateDout ? " separate-dout" : "")
        + (Setup.TouchParallel ? " oms-grounded" : "")
        + (Setup.TouchLowPower ? " lsc-grounded" : "");

    [GeneratedRegex(@"\$comment Virtual device: part (?<part>\S+) board (?<board>\S+) fosc (?<fosc>[0-9]{1,9}) "
        + @"frame (?<index>[0-9]{1,15}) at (?<start>-?[0-9]{1,18}) grids (?<grids>[1-9]|1[0-6]) "
        + @"held (?<held>[0-9A-F]{1,16})(?<flags>[a-z -]*) \$end")]
    private static partial Regex Pattern();
}
