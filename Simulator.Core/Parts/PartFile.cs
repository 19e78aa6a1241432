using System.Globalization;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Protocols.ThreeWire;

namespace Htm16xx.Sim.Parts;

/// <summary>Reads a part file: a built-in part with some of its data replaced.</summary>
internal static class PartFile
{
    public const int Version = 2;

    /// <summary>In a key byte: a bit that may read as anything.</summary>
    public const string UndefinedBit = "?";

    private const int LastMode = 3;

    private static readonly SimTime Longest = SimTime.FromMilliseconds(100);

    public static Part Read(string path, string? text = null)
    {
        List<string> notes = [];
        TomlNode root = TomlFile.Read(path, "part", Version, text, notes)
            .Allowing("version", "name", "base", "pins", "keys", "limits", "scan", "behaviour", "supply", TwoWireTable.Name);
        TomlNode baseName = root.Find("base")
            ?? throw root.Error("a part file names the built-in part it starts from. Add: base = \"TM1628\"");
        Part start = PartCatalog.Find(baseName.Text) ?? throw baseName.Error(PartCatalog.Unknown(baseName.Text));
        TwoWireTable.RefuseOtherBus(start, root);
        Part part = start with
        {
            Name = root.Find("name")?.Text ?? Path.GetFileNameWithoutExtension(path),
            TwinNote = null,
            FileNote = notes is [string note] ? $"{path}: {note}" : null,
        };
        if (root.Find("pins") is TomlNode pins)
            part = WithPins(part, pins);
        if (root.Find("keys") is TomlNode keys)
            part = WithKeys(part, keys);
        if (root.Find("limits") is TomlNode limits)
            part = part with { Limits = ReadLimits(part.Limits, limits) };
        if (root.Find("scan") is TomlNode scan)
            part = part with { Scan = ReadScan(part.Scan, scan) };
        if (root.Find("behaviour") is TomlNode behaviour)
            part = WithBehaviour(part, behaviour);
        if (root.Find("supply") is TomlNode supply)
            part = part with { Electrical = SupplyTable.Read(part.Electrical, supply) };
        if (root.Find(TwoWireTable.Name) is TomlNode twoWire)
            part = TwoWireTable.Read(part, twoWire);
        RefuseModesPastTheRam(part, root);
        RefuseUnreachableKeys(part, root);

        bool samePins =
            (part.SegmentPins, part.GridPins, part.HasSeparateDout) == (start.SegmentPins, start.GridPins, start.HasSeparateDout)
            && part.Keys.ToString() == start.Keys.ToString();
        return samePins ? part : part with { Pinout = null };
    }

    private static Part WithPins(Part part, TomlNode pins)
    {
        pins.Allowing("segments", "grids", "modes", "separate_dout", "ram_bytes", "last_address");
        if (pins.Find("modes") is TomlNode modes && (modes.Items.Count > 0) != part.IsMultiplexed)
            throw modes.Error($"{part.BaseName} has {(part.IsMultiplexed ? "display modes" : "no mode command")}. "
                + "Start from a part of the other family.");
        if (pins.Find("segments") is { Items.Count: 0 } segments)
            throw segments.Error("a part needs at least one SEG pin. List their numbers.");
        if (part.IsTwoWire && pins.Find("segments") is TomlNode listed && MaskOf(listed, 1, Part.MaxSegments) > byte.MaxValue)
            throw listed.Error("a two-wire part has one byte for each grid, and so no pin past SEG8. Remove those.");
        if (pins.Find("ram_bytes") is TomlNode ramBytes)
            part = WithRam(part, ramBytes);
        if (pins.Find("last_address")?.Integer(0, RamLayout.Addresses - 1) is int last)
            part = part with { StatedLastAddress = last == part.RamBytes - 1 ? null : last };
        return part with
        {
            SegmentPins = MaskOf(pins.Find("segments"), 1, Part.MaxSegments) ?? part.SegmentPins,
            GridPins = pins.Find("grids")?.Integer(1, part.MostGrids) ?? Math.Min(part.GridPins, part.MostGrids),
            Modes = MaskOf(pins.Find("modes"), 0, 3) ?? part.Modes,
            HasSeparateDout = pins.Find("separate_dout")?.Flag ?? part.HasSeparateDout,
        };
    }

    private static Part WithRam(Part part, TomlNode size)
    {
        int fewest = part.IsTwoWire && !part.Protocol.TwoWire!.HasPairs ? 1 : part.Ram.AddressAfter(part.GridsIn(0));
        int most = part.Ram.AddressAfter(part.GridsIn(LastMode));
        int bytes = size.Integer(fewest, most);
        return bytes % part.Ram.BytesPerGrid == 0
            ? part with { Ram = part.Ram with { Bytes = bytes } }
            : throw size.Error($"each grid has {part.Ram.BytesPerGrid} bytes of RAM. Give a multiple of that.");
    }

    private static int? MaskOf(TomlNode? list, int least, int most) =>
        list?.Items.Aggregate(0, (mask, item) => mask | (1 << (item.Integer(least, most) - least)));

    private static Part WithKeys(Part part, TomlNode keys)
    {
        if (keys.Allowing("bytes").Find("bytes") is not TomlNode bytes)
            return part;
        if (bytes.Items.Count > KeyMap.MaxBytes)
            throw bytes.Error($"a part has at most {KeyMap.MaxBytes} key bytes. Remove some.");
        var bits = new List<Key?>();
        ulong undefined = 0;
        foreach (TomlNode row in bytes.Items)
        {
            if (row.Items.Count != 8)
                throw row.Error($"a key byte lists 8 bits, lowest first, and this has {row.Items.Count}. Use \"\" for a bit with no key.");
            foreach (TomlNode bit in row.Items)
            {
                undefined |= bit.Text == UndefinedBit ? 1UL << bits.Count : 0;
                Key? key = bit.Text is "" or UndefinedBit ? null : ReadKey(bit);
                if (key is not null && bits.Contains(key))
                    throw bit.Error($"{key} is given two bits. Remove one.");
                bits.Add(key);
            }
        }

        return part with { Keys = new KeyMap(bits, undefined) };
    }

    private static Key ReadKey(TomlNode bit) =>
        Key.TryParse(bit.Text, out Key key) && key is { Line: >= 0 and <= KeyMap.MaxLine, Scan: <= KeyMap.MaxScan }
        ? key
        : throw bit.Error($"'{bit.Text}' is not a key. Write one of K0/KS1 to K{KeyMap.MaxLine}/KS{KeyMap.MaxScan}, or \"\" for none.");

    private static BusLimits ReadLimits(BusLimits limits, TomlNode table)
    {
        table.Allowing("clk_pulse_width", "clk_period", "stb_pulse_width", "data_setup", "data_hold", "clk_to_stb", "read_wait",
            "read_wait_margin", "output_low_delay", "output_release_delay", "input_high", "input_low");
        limits = limits with
        {
            ClkPulseWidth = Time("clk_pulse_width") ?? limits.ClkPulseWidth,
            ClkPeriod = Time("clk_period") ?? limits.ClkPeriod,
            StbPulseWidth = Time("stb_pulse_width") ?? limits.StbPulseWidth,
            DataSetup = Time("data_setup") ?? limits.DataSetup,
            DataHold = Time("data_hold") ?? limits.DataHold,
            ClkToStb = Time("clk_to_stb") ?? limits.ClkToStb,
            ReadWait = Time("read_wait") ?? limits.ReadWait,
            ReadWaitMargin = Time("read_wait_margin") ?? limits.ReadWaitMargin,
            OutputLowDelay = Time("output_low_delay") ?? limits.OutputLowDelay,
            OutputReleaseDelay = Time("output_release_delay") ?? limits.OutputReleaseDelay,
            InputHigh = table.Find("input_high")?.Share() ?? limits.InputHigh,
            InputLow = table.Find("input_low")?.Share() ?? limits.InputLow,
        };
        return limits.InputLow < limits.InputHigh
            ? limits
            : throw (table.Find("input_low") ?? table.Find("input_high") ?? table)
                .Error("input_low must be below input_high. Correct one.");

        SimTime? Time(string name) => table.Find(name) is TomlNode node ? ReadTime(node, node.Text, SimTime.Zero) : null;
    }

    private static ScanProfile ReadScan(ScanProfile scan, TomlNode table)
    {
        table.Allowing("oscillator", "slot", "key_pulse", "pulses_per_frame", "frames_per_scan");
        long hertz = scan.OscillatorHz;
        if (table.Find("oscillator") is TomlNode oscillator
            && !(Quantity.TryParseFrequency(oscillator.Text, out hertz)
                && hertz is >= ScanProfile.MinOscillatorHz and <= ScanProfile.MaxOscillatorHz))
            throw oscillator.Error("oscillator must be a frequency from 1kHz to 100MHz, such as \"275kHz\".");
        return scan with
        {
            OscillatorHz = hertz,
            Slot = ReadFraction(table.Find("slot")) ?? scan.Slot,
            KeyPulse = ReadFraction(table.Find("key_pulse"), mayBeZero: !scan.HasKeyWindow) ?? scan.KeyPulse,
            PulsesPerFrame = table.Find("pulses_per_frame")?.Integer(scan.HasKeyWindow ? 1 : 0, KeyMap.MaxScan) ?? scan.PulsesPerFrame,
            FramesPerScan = table.Find("frames_per_scan")?.Integer(1, KeyMap.MaxScan) ?? scan.FramesPerScan,
        };
    }

    private static Fraction? ReadFraction(TomlNode? node, bool mayBeZero = false)
    {
        if (node is null)
            return null;
        string[] halves = node.Text.Split('/', 2);
        int divisor = 1;
        if (halves.Length == 2
            && !(int.TryParse(halves[1], CultureInfo.InvariantCulture, out divisor) && divisor is >= 1 and <= Fraction.MaxDivisor))
            throw node.Error($"{node.Name} may be divided by a whole number up to {Fraction.MaxDivisor}, as in \"2680us/7\".");
        return new Fraction(ReadTime(node, halves[0], SimTime.FromMicroseconds(mayBeZero ? 0 : divisor)), divisor);
    }

    public static SimTime ReadTime(TomlNode node, string text, SimTime least) =>
        Quantity.TryParseTime(text, out SimTime time) && time >= least && time <= Longest
            ? time
            : throw node.Error($"{node.Name} must be a time from {least} to {Longest}, with its unit, such as \"44us\".");

    private static Part WithBehaviour(Part part, TomlNode table)
    {
        table.Allowing("power_on_mode", "mode_3_selects", "mode_change_blanks", "ignores_missing_mode", "address_wraps",
            "writes_after_read", "read_sets_address_mode", "ignores_unused_bits");
        if (table.Find("ignores_unused_bits") is TomlNode ignores)
            part = part with { Protocol = ignores.Flag ? ThreeWireCommands.IgnoringUnusedBits : ThreeWireCommands.Protocol };
        return part with { Behaviour = ReadBehaviour(part.Behaviour, table) };
    }

    private static Behaviour ReadBehaviour(Behaviour behaviour, TomlNode table)
    {
        return behaviour with
        {
            PowerOnMode = table.Find("power_on_mode")?.Integer(0, 3) ?? behaviour.PowerOnMode,
            LastModeSelects = table.Find("mode_3_selects")?.Integer(0, Behaviour.LastMode) ?? behaviour.LastModeSelects,
            ModeChangeBlanks = table.Find("mode_change_blanks")?.Flag ?? behaviour.ModeChangeBlanks,
            IgnoresMissingMode = table.Find("ignores_missing_mode")?.Flag ?? behaviour.IgnoresMissingMode,
            AddressWraps = table.Find("address_wraps")?.Flag ?? behaviour.AddressWraps,
            WritesAfterRead = table.Find("writes_after_read")?.Flag ?? behaviour.WritesAfterRead,
            ReadSetsAddressMode = table.Find("read_sets_address_mode")?.Flag ?? behaviour.ReadSetsAddressMode,
        };
    }

    private static void RefuseModesPastTheRam(Part part, TomlNode root)
    {
        int[] reachable = [.. part.ModeNumbers, part.Behaviour.IgnoresMissingMode ? part.Behaviour.PowerOnMode : LastMode];
        int grids = part.GridsIn(reachable.Max());
        if (grids > part.MostGrids)
        {
            throw (root.Find("pins")?.Find("ram_bytes") ?? root.Find("pins")?.Find("modes") ?? root.Find("behaviour") ?? root).Error(
                $"the part can come to scan {grids} grids, and its RAM holds {part.MostGrids}. "
                + "Raise ram_bytes, or change modes, power_on_mode or ignores_missing_mode.");
        }
    }

    // The base part is consistent, so one of the lines named here is to blame.
    private static void RefuseUnreachableKeys(Part part, TomlNode root)
    {
        TomlNode? keys = root.Find("keys")?.Find("bytes");
        foreach (Key key in part.Keys.All)
        {
            if ((part.SegmentsWhileScanning(part.GridsIn(LastMode)) >> (key.Scan - 1) & 1) == 0)
            {
                TomlNode? listed = keys?.Items.SelectMany(row => row.Items)
                    .First(bit => Key.TryParse(bit.Text, out Key other) && other == key);
                throw (listed ?? root.Find("pins")?.Find("segments") ?? root).Error(
                    $"the key {key} needs a SEG{key.Scan} pin that is never a grid. "
                    + "Add the pin to segments, or take the key out of [keys].");
            }

            if (key.Scan > part.Scan.PulsesPerFrame * part.Scan.FramesPerScan)
            {
                TomlNode? scan = root.Find("scan");
                throw (scan?.Find("pulses_per_frame") ?? scan?.Find("frames_per_scan") ?? keys ?? root).Error(
                    $"the scan never pulses KS{key.Scan}. Raise pulses_per_frame or frames_per_scan, or take the key out of [keys].");
            }
        }
    }
}
