using System.Runtime.InteropServices;
using Htm16xx.Sim.Device;
using static Htm16xx.Sim.Native.Arguments;
using static Htm16xx.Sim.Native.Errors;

namespace Htm16xx.Sim.Native;

/// <summary>The exports that look at a chip and change nothing.</summary>
internal static unsafe class QueryExports
{
    // The header's constants. No two families share a value, so that one passed in another's place is refused.
    public enum Which
    {
        DisplayOn = 100,
        Brightness,
        Grids,
        InTransaction,
        Severity = 200,
        Occurrences,
        FirstTime,
        Rule = 300,
        Message,
        Fix,
        Summary,
        PartOf,
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_part_names")]
    public static Status PartNames(byte* text, nuint capacity, nuint* needed) =>
        Guard(() => Write(string.Join('\n', VirtualChip.PartNames), text, capacity, needed));

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_part_name")]
    public static Status PartName(nuint handle, byte* text, nuint capacity, nuint* needed) =>
        Guard(handle, chip => Write(chip.PartName, text, capacity, needed));

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_ram")]
    public static Status Ram(nuint handle, int* values, nuint capacity, nuint* needed) => Guard(handle, chip =>
    {
        int[] ram = [.. chip.Ram.Select(value => (int?)value ?? Unknown)];
        ram.CopyTo(Room(ram.Length, values, capacity, needed));
    });

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_register")]
    public static Status Register(nuint handle, Which which, int* value) => Guard(handle, chip =>
        Result(value, nameof(value)) = which switch
        {
            Which.DisplayOn => chip.DisplayOn ? 1 : 0,
            Which.Brightness => chip.Brightness,
            Which.Grids => chip.Grids,
            Which.InTransaction => chip.Model.Port.IsInTransaction ? 1 : 0,
            _ => throw NotOneOf(which, "HTM16XX_REGISTER_DISPLAY_ON, _BRIGHTNESS, _GRIDS or _IN_TRANSACTION"),
        });

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_output")]
    public static Status Output(nuint handle, byte* pin, int* level) => Guard(handle, chip =>
        Result(level, nameof(level)) = chip.Output(Text(pin, nameof(pin))) switch { Level.Low => 0, Level.High => 1, _ => Unknown });

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_on_time")]
    public static Status OnTime(nuint handle, int segment, int grid, long from, long to, long* lit) => Guard(handle, chip =>
    {
        try
        {
            Result(lit, nameof(lit)) = chip.OnTime(segment, grid, new SimTime(from), new SimTime(to)).Picoseconds;
        }
        catch (ArgumentOutOfRangeException)
        {
            throw new CallException(Status.Time, $"the window from {new SimTime(from)} to {new SimTime(to)} must run forwards, "
                + $"end by now ({chip.Now}) and lie within the display's last {DisplayHistory.ChangesKept} changes.");
        }
    });

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_panel_text")]
    public static Status PanelText(nuint handle, byte* text, nuint capacity, nuint* needed) =>
        Guard(handle, chip => Write(chip.Panel.Text, text, capacity, needed));

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_panel_leds")]
    public static Status PanelLeds(nuint handle, byte* text, nuint capacity, nuint* needed) =>
        Guard(handle, chip => Write(string.Join('\n', chip.Panel.Leds), text, capacity, needed));

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_panel_drawing")]
    public static Status PanelDrawing(nuint handle, byte* text, nuint capacity, nuint* needed) =>
        Guard(handle, chip => Write(chip.Panel.ToString(), text, capacity, needed));

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_transaction_count")]
    public static Status TransactionCount(nuint handle, long* count) =>
        Guard(handle, chip => Result(count, nameof(count)) = chip.Transactions);

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_finding_count")]
    public static Status FindingCount(nuint handle, nuint* count) =>
        Guard(handle, chip => Result(count, nameof(count)) = (nuint)chip.Findings.Count);

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_finding_value")]
    public static Status FindingValue(nuint handle, nuint index, Which which, long* value) => Guard(handle, chip =>
        Result(value, nameof(value)) = which switch
        {
            Which.Severity => (long)FindingAt(chip, index).Severity,
            Which.Occurrences => FindingAt(chip, index).Count,
            Which.FirstTime => FindingAt(chip, index).First.Picoseconds,
            _ => throw NotOneOf(which, "HTM16XX_FINDING_SEVERITY, _OCCURRENCES or _FIRST_TIME"),
        });

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_finding_text")]
    public static Status FindingText(nuint handle, nuint index, Which which, byte* text, nuint capacity, nuint* needed) =>
        Guard(handle, chip => Write(TextOf(FindingAt(chip, index), which), text, capacity, needed));

    private static string TextOf(Finding finding, Which which) => which switch
    {
        Which.Rule => finding.Rule,
        Which.Message => finding.Message,
        Which.Fix => finding.Fix,
        Which.PartOf => finding.PartOf ?? "",
        Which.Summary => finding.ToString(),
        _ => throw NotOneOf(which, "HTM16XX_FINDING_RULE, _MESSAGE, _FIX or _SUMMARY"),
    };

    private static Finding FindingAt(VirtualChip chip, nuint index)
    {
        IReadOnlyList<Finding> findings = chip.Findings;
        return index < (nuint)findings.Count
            ? findings[(int)index]
            : throw Wrong($"there is no finding {index}: the count is {findings.Count}.");
    }

    private static CallException NotOneOf(Which which, string names) => Wrong($"{(int)which} is not {names}.");
}
