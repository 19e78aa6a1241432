using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols.TwoWire;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>A part's data sheet, for people.</summary>
internal sealed class PartText(Terminal terminal, Part part)
{
    private readonly TextWriter output = terminal.Out;

    public static void WriteList(TextWriter output) => output.WriteTable("",
    [
        ["part", "SEG pins", "GRID pins", "modes", "frame", "keys"],
        .. PartCatalog.All.Select(part => new[]
        {
            part.Name, PinName.Ranges(part.SegmentNumbers), $"1-{part.GridPins}",
            part.IsMultiplexed ? PinName.Ranges(part.ModeNumbers) : "-",
            Frame(part, null).ToString(), part.Keys + (part.HasTouch ? ", 8 touch pads" : ""),
        }),
    ]);

    public static SimTime Frame(Part part, int? mode) => new ScanClock(part.Scan, null).FrameLength(part.GridsIn(mode));

    public static SimTime Length(Fraction time) => new(time.Whole.Picoseconds / time.Divisor);

    public void Write()
    {
        output.WriteLine(terminal.Bold(Ink.Safe(part.Name + (part.Name == part.BaseName ? "" : $", based on {part.BaseName}"))));
        foreach (string note in part.Notes)
            output.WriteLine(Ink.Safe(note));
        if (part.Protocol.TwoWire is TwoWireFormat format)
            WriteTwoWire(format);
        WritePins();
        WriteScan();
        WriteRam();
        WriteKeys();
        Heading("Limits");
        output.WriteTable("  ",
        [
            .. RuleBook.All.Where(rule => rule.Limit(part) is not null).Select(rule => new[] { rule.Name, $"at least {rule.Limit(part)}" }),
            ["input-level", $"high at least {Level(part.Limits.InputHighVolts, part.Limits.InputHigh)}, "
                + $"low at most {Level(part.Limits.InputLowVolts, part.Limits.InputLow)}"],
        ]);
        Heading("Electrical");
        PartElectrical.Write(output, part.Electrical, part.GridsSource);
        WriteItems("Where the datasheet contradicts itself", [.. Contradictions.For(part)]);
        WriteItems("Assumed, and not checked against silicon", [.. Assumptions.For(part)]);
    }

    private static string Level(double? volts, double share) => volts is null ? $"{share} VDD" : $"{volts} V";

    private void WriteTwoWire(TwoWireFormat format) => output.WriteLine(
        $"Two wires, {(format.IsHighestBitFirst ? "highest" : "lowest")} bit first, with {(format.IsAcknowledged ? "an" : "no")} ACK. "
        + $"The grids {(part.GridsSource ? "source, for common anodes" : "sink, for common cathodes")}.");

    private void WriteItems(string heading, string[] items)
    {
        if (items.Length > 0)
            Heading(heading);
        foreach (string item in items)
            output.WriteParagraph("  - ", item);
    }

    private void Heading(string text) => output.WriteLine($"\n{terminal.Bold(text)}");

    private void WritePins()
    {
        if (part.Pinout is Pinout { Pins: var pins } pinout)
        {
            Heading($"Pins ({pinout.Package})");
            output.WriteTable("  ", [.. Enumerable.Range(0, pins.Count / 2)
                .Select(i => new[] { $"{i + 1,2} {pins[i]}", $"{pins.Count - i,2} {pins[^(i + 1)]}" })]);
            return;
        }

        Heading("Pins (their numbers are not known)");
        string data = part.HasSeparateDout ? "DIN, DOUT" : "DIO";
        string keys = string.Concat(part.Keys.All.Select(key => key.Line).Distinct().Order().Select(line => $", K{line}"));
        string clock = part.IsTwoWire ? "CLK" : "STB, CLK";
        output.WriteLine($"  {clock}, {data}{keys}; SEG{PinName.Ranges(part.SegmentNumbers)}; GRID1-{part.GridPins}");
    }

    private void WriteScan()
    {
        ScanProfile scan = part.Scan;
        Heading(part.IsMultiplexed ? "Modes and scan" : "Scan (there is no mode command)");
        foreach (int? mode in part.ModeNumbers.Cast<int?>().DefaultIfEmpty())
        {
            string grids = mode is int known ? $"{known:X2}  {Annotation.Command(part, (byte)known)}"
                : $"{part.MostGrids} grids, {int.PopCount(part.SegmentPins)} segments";
            output.WriteLine($"  {grids}; frame {Frame(part, mode is int number ? part.ModeSelectedBy(number) : null)}");
        }

        string window = scan.HasKeyWindow ? $", then {scan.PulsesPerFrame} key pulses of {Length(scan.KeyPulse)}" : "";
        string latch = $"; keys latch every {(scan.FramesPerScan == 1 ? "frame" : $"{scan.FramesPerScan} frames")}";
        output.WriteLine(
            $"  At {Quantity.Frequency(scan.OscillatorHz)}: slots of {Length(scan.Slot)}{window}{(scan.PulsesPerFrame > 0 ? latch : "")}.");
        if (part.Behaviour.ModeChangeBlanks)
            output.WriteLine("  Changing the mode blanks the display; a display-on command brings it back.");
    }

    private void WriteRam()
    {
        Heading($"RAM ({part.RamBytes} bytes; GRIDn is at {(part.IsTwoWire ? "address n-1" : "addresses 2n-2 and 2n-1")})");
        output.WriteTable("  ", [BitHeader("address"), .. part.IsTwoWire ? [Row("any", 1)] : (string[][])[Row("even", 1), Row("odd", 9)]]);

        string[] Row(string name, int first) => [name, .. Enumerable.Range(first, 8).Select(n => part.HasSegment(n) ? $"SEG{n}" : "-")];
    }

    private void WriteKeys()
    {
        Heading($"Keys: {part.Keys}{(part.HasTouch ? ", and touch pads KEY1-8 on BIN0-3" : "")}");
        if (part.Keys.Codes is KeyCodes codes)
        {
            IEnumerable<string> cells = codes.Table.OrderBy(each => each.Code)
                .Select(each => $"{each.Code:X2} {string.Join('+', part.Keys.KeysIn(each.Keys))}");
            output.WriteTable("  ", [.. cells.Chunk(4).Select(row => (string[])[.. row, .. Enumerable.Repeat("", 4 - row.Length)])]);
            output.WriteLine(codes.AreOnGrids ? "  With no key down, the last code less 40; at first, 2E." : "  With no key down, FF.");
            return;
        }

        if (part.Keys.Bytes > 0)
            output.WriteTable("  ", [BitHeader("byte"), .. part.Keys.Bits.Chunk(8).Select(Row)]);

        string[] Row(Key?[] keys, int index) =>
            [$"{index + 1}", .. keys.Select((key, bit) => key?.ToString() ?? (part.Keys.IsUndefined((8 * index) + bit) ? "any" : "-"))];
    }

    private static string[] BitHeader(string first) => [first, .. Enumerable.Range(0, 8).Select(bit => $"bit {bit}")];
}
