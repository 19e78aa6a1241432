using System.Runtime.InteropServices;
using Htm16xx.Sim.Cli;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Device;
using static Htm16xx.Sim.Native.Arguments;
using static Htm16xx.Sim.Native.Errors;

namespace Htm16xx.Sim.Native;

/// <summary>The export that gives the text of <c>htm16xx check</c>, from the tool's own renderer.</summary>
internal static unsafe class ReportExports
{
    [UnmanagedCallersOnly(EntryPoint = "htm16xx_report")]
    public static Status WriteReport(nuint handle, ReportOptions* given, int* passed, byte* text, nuint capacity, nuint* needed)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            Result(passed, nameof(passed)) = 0;
            var options = ReportOptions.Read(given);
            CheckResult result = DeviceResult.Of(chip, options.Source, options.Standard, options.Notes)
                ?? throw new CallException(Status.State, "the chip was sent no transaction, so there is nothing to check.");
            options.Locate(result.Findings);
            using var output = new StringWriter { NewLine = "\n" };
            CheckText.Write(new Terminal(output, TextWriter.Null, Stream.Null) { Colour = options.HasColour }, result);
            *passed = result.Passed ? 1 : 0;
            Write(output.ToString(), text, capacity, needed);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }
}
