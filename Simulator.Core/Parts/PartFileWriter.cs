using System.Globalization;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Protocols.ThreeWire;

namespace Htm16xx.Sim.Parts;

/// <summary>Writes a part as a part file with every key spelt out, to start one's own from.</summary>
internal static class PartFileWriter
{
    public static string Write(Part part)
    {
        (BusLimits limits, ScanProfile scan, Behaviour behaviour) = (part.Limits, part.Scan, part.Behaviour);
        var keyBits = part.Keys.Bits.Select((key, bit) => part.Keys.IsUndefined(bit) ? PartFile.UndefinedBit : $"{key}");
        string keyRows = string.Concat(keyBits.Select(TomlFile.Quote).Chunk(8).Select(row => $"  [{string.Join(", ", row)}],\n"));
        string text = string.Create(CultureInfo.InvariantCulture, $"""
            # A part file, for --chip. Only version and base are required; what is left out comes from the base.
            version = {PartFile.Version}
            name = {TomlFile.Quote(part.Name == part.BaseName ? "MY-" + part.Name : part.Name)}
            base = "{part.BaseName}"

            [pins]
            segments = [{string.Join(", ", part.SegmentNumbers)}]
            grids = {part.GridPins}
            modes = [{string.Join(", ", part.ModeNumbers)}]
            separate_dout = {Flag(part.HasSeparateDout)}
            ram_bytes = {part.RamBytes}
            # The highest address that the datasheet allows.
            last_address = {part.StatedLastAddress ?? part.RamBytes - 1}

            [keys]
            # A row for each byte that may be read, bit 0 first. "" always reads 0, and "?" may read anything.
            bytes = [
            {keyRows}]

            [limits]
            clk_pulse_width = "{Time(limits.ClkPulseWidth)}"
            clk_period = "{Time(limits.ClkPeriod)}"
            stb_pulse_width = "{Time(limits.StbPulseWidth)}"
            data_setup = "{Time(limits.DataSetup)}"
            data_hold = "{Time(limits.DataHold)}"
            clk_to_stb = "{Time(limits.ClkToStb)}"
            read_wait = "{Time(limits.ReadWait)}"
            read_wait_margin = "{Time(limits.ReadWaitMargin)}"
            output_low_delay = "{Time(limits.OutputLowDelay)}"
            output_release_delay = "{Time(limits.OutputReleaseDelay)}"
            # Shares of VDD.
            input_high = {limits.InputHigh}
            input_low = {limits.InputLow}

            [scan]
            # The times hold at this frequency, and --fosc scales them.
            oscillator = "{scan.OscillatorHz / 1000m}kHz"
            slot = "{Time(scan.Slot)}"
            key_pulse = "{Time(scan.KeyPulse)}"
            pulses_per_frame = {scan.PulsesPerFrame}
            frames_per_scan = {scan.FramesPerScan}

            [behaviour]
            power_on_mode = {behaviour.PowerOnMode}
            mode_3_selects = {behaviour.LastModeSelects}
            mode_change_blanks = {Flag(behaviour.ModeChangeBlanks)}
            ignores_missing_mode = {Flag(behaviour.IgnoresMissingMode)}
            address_wraps = {Flag(behaviour.AddressWraps)}
            writes_after_read = {Flag(behaviour.WritesAfterRead)}
            read_sets_address_mode = {Flag(behaviour.ReadSetsAddressMode)}
            ignores_unused_bits = {Flag(part.Protocol == ThreeWireCommands.IgnoringUnusedBits)}

            {SupplyTable.Write(part.Electrical)}

            """);
        return part.IsTwoWire ? TwoWireTable.Rewrite(text, part) : text;
    }

    public static string Flag(bool value) => value ? "true" : "false";

    public static string Time(SimTime time) => time.Picoseconds % SimTime.PerMicrosecond == 0
        ? string.Create(CultureInfo.InvariantCulture, $"{time.Picoseconds / SimTime.PerMicrosecond}us")
        : string.Create(CultureInfo.InvariantCulture, $"{time.Nanoseconds}ns");

    private static string Time(Fraction time) => Time(time.Whole) + (time.Divisor == 1 ? "" : PinName.Of("/", time.Divisor));
}
