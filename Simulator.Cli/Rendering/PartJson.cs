using System.Text.Json;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>A part's data sheet, for programs.</summary>
internal static class PartJson
{
    public static void WriteFields(Utf8JsonWriter json, Part part)
    {
        json.WriteString("name", part.Name);
        json.WriteString("base", part.BaseName);
        json.WriteString("note", part.TwinNote);
        json.Numbers("segments", part.SegmentNumbers.Cast<int?>());
        json.WriteNumber("grids", part.GridPins);
        json.Numbers("modes", part.ModeNumbers.Cast<int?>());
        json.WriteNumber("ram_bytes", part.RamBytes);
        json.WriteNumber("key_bytes", part.Keys.Bytes);
        json.Strings("key_bits", part.IsTwoWire ? [] : part.Keys.Bits.Select(key => key?.ToString()));
        json.WriteNumber("touch_pads", part.HasTouch ? TouchSheet.Pads : 0);
        json.WriteBoolean("separate_dout", part.HasSeparateDout);
        json.WriteString("bus", part.IsTwoWire ? "two-wire" : "three-wire");
        json.WriteBoolean("grids_source", part.GridsSource);
        if (part.Keys.Codes is KeyCodes codes)
        {
            json.Objects("key_codes", codes.Table, each =>
            {
                json.WriteNumber("code", each.Code);
                json.Strings("keys", part.Keys.KeysIn(each.Keys).Select(key => key.ToString()));
            });
        }

        json.WriteString("package", part.Pinout?.Package);
        json.Objects("pins", (part.Pinout?.Pins ?? []).Index(), pin =>
        {
            json.WriteNumber("number", pin.Index + 1);
            json.WriteString("name", pin.Item);
        });
        json.Object("scan", () =>
        {
            json.WriteNumber("oscillator_hz", part.Scan.OscillatorHz);
            json.Time("slot_ns", PartText.Length(part.Scan.Slot));
            json.Time("key_pulse_ns", PartText.Length(part.Scan.KeyPulse));
            json.Time("frame_ns", PartText.Frame(part, null));
            json.WriteNumber("pulses_per_frame", part.Scan.PulsesPerFrame);
            json.WriteNumber("frames_per_scan", part.Scan.FramesPerScan);
        });
        json.Object("limits_ns", () =>
        {
            foreach (Rule rule in RuleBook.All.Where(rule => rule.Limit(part) is not null))
                json.Time(rule.Name, rule.Limit(part));
        });
        json.Object("electrical", () => PartElectrical.WriteFields(json, part.Electrical));
        json.Strings("contradictions", Contradictions.For(part));
        json.Strings("assumptions", Assumptions.For(part));
    }
}
