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
    public static Status PartNames(byte* text, nuint capacity, nuint* needed)
    {
        try
        {
            Write(string.Join('\n', VirtualChip.PartNames), text, capacity, needed);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_part_name")]
    public static Status PartName(nuint handle, byte* text, nuint capacity, nuint* needed)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            Write(chip.PartName, text, capacity, needed);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_ram")]
    public static Status Ram(nuint handle, int* values, nuint capacity, nuint* needed)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            int[] ram = [.. chip.Ram.Select(value => (int?)value ?? Unknown)];
            ram.CopyTo(Room(ram.Length, values, capacity, needed));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_register")]
    public static Status Register(nuint handle, Which which, int* value)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            Result(value, nameof(value)) = which switch
            {
                Which.DisplayOn => chip.DisplayOn ? 1 : 0,
                Which.Brightness => chip.Brightness,
                Which.Grids => chip.Grids,
                Which.InTransaction => chip.Model.Port.IsInTransaction ? 1 : 0,
                _ => throw NotOneOf(which, "HTM16XX_REGISTER_DISPLAY_ON, _BRIGHTNESS, _GRIDS or _IN_TRANSACTION"),
            };
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_output")]
    public static Status Output(nuint handle, byte* pin, int* level)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            Result(level, nameof(level)) = chip.Output(Text(pin, nameof(pin))) switch { Level.Low => 0, Level.High => 1, _ => Unknown };
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_on_time")]
    public static Status OnTime(nuint handle, int segment, int grid, long from, long to, long* lit)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            Result(lit, nameof(lit)) = TimeLit(chip, segment, grid, new SimTime(from), new SimTime(to)).Picoseconds;
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_panel_text")]
    public static Status PanelText(nuint handle, byte* text, nuint capacity, nuint* needed)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            Write(chip.Panel.Text, text, capacity, needed);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_panel_leds")]
    public static Status PanelLeds(nuint handle, byte* text, nuint capacity, nuint* needed)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            Write(string.Join('\n', chip.Panel.Leds), text, capacity, needed);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_panel_drawing")]
    public static Status PanelDrawing(nuint handle, byte* text, nuint capacity, nuint* needed)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            Write(chip.Panel.ToString(), text, capacity, needed);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_transaction_count")]
    public static Status TransactionCount(nuint handle, long* count)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            Result(count, nameof(count)) = chip.Transactions;
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_finding_count")]
    public static Status FindingCount(nuint handle, nuint* count)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            Result(count, nameof(count)) = (nuint)chip.Findings.Count;
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_finding_value")]
    public static Status FindingValue(nuint handle, nuint index, Which which, long* value)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            Result(value, nameof(value)) = which switch
            {
                Which.Severity => (long)FindingAt(chip, index).Severity,
                Which.Occurrences => FindingAt(chip, index).Count,
                Which.FirstTime => FindingAt(chip, index).First.Picoseconds,
                _ => throw NotOneOf(which, "HTM16XX_FINDING_SEVERITY, _OCCURRENCES or _FIRST_TIME"),
            };
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_finding_text")]
    public static Status FindingText(nuint handle, nuint index, Which which, byte* text, nuint capacity, nuint* needed)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            Write(TextOf(FindingAt(chip, index), which), text, capacity, needed);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    private static SimTime TimeLit(VirtualChip chip, int segment, int grid, SimTime from, SimTime to)
    {
        try
        {
            return chip.OnTime(segment, grid, from, to);
        }
        catch (ArgumentOutOfRangeException)
        {
            throw new CallException(Status.Time, $"the window from {from} to {to} must run forwards, "
                + $"end by now ({chip.Now}) and lie within the display's last {DisplayHistory.ChangesKept} changes.");
        }
    }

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
