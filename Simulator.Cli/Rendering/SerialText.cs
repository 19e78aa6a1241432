using Htm16xx.Sim.Firmware;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>What firmware printed, in the terminal.</summary>
internal static class SerialText
{
    private const int LinesShown = 20;

    /// <summary>Such as <c>serial: ready</c>. UARTs after the first have their numbers, as in a sketch.</summary>
    public static string Of(SerialLine line) => Ink.Safe($"serial{(line.Port == 0 ? "" : line.Port)}: {line.Text}");

    /// <summary>The first lines with their times, after a blank one; nothing when there are none.</summary>
    public static void WriteSerial(this TextWriter output, SerialLog? serial)
    {
        if (serial is not { Count: > 0 })
            return;
        output.WriteLine();
        foreach (SerialLine line in serial.Lines.Take(LinesShown))
            output.WriteLine($"{line.Time,15}  {Of(line)}");
        if (serial.Count > LinesShown)
            output.WriteLine($"{"",15}  and {serial.Count - LinesShown} more; 'htm16xx show' lists them all");
    }
}
