using System.Text.Json;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Firmware;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>The result of <c>check</c>, for programs. Fields are only ever added.</summary>
internal sealed class CheckJson(Utf8JsonWriter json, SourceSummary source, ChipResult result)
{
    private readonly ChipModel chip = result.Model;

    public static void Write(Utf8JsonWriter json, CheckResult result) => json.Object(null, () =>
    {
        if (result.Chips is [ChipResult only])
        {
            new CheckJson(json, result.Source, only).WriteFields();
        }
        else
        {
            json.WriteString("verdict", Word(result.Passed));
            json.Objects("chips", result.Chips, chip => new CheckJson(json, result.Source, chip).WriteFields());
        }

        if (result is { Source.Target: Target target, Serial: SerialLog serial })
            WriteFirmware(json, target, serial);
    });

    public static void WriteSignals(Utf8JsonWriter json, BusSignals? signals, bool isTwoWire = false)
    {
        signals ??= new BusSignals(isTwoWire ? null : new Channel(0, "STB"), new Channel(1, "CLK"), new Channel(2, "DIO"));
        foreach ((string pin, Channel? channel) in signals.InPinOrder.Where((pin, index) => index < 3 || pin.Channel is not null))
            json.WriteString(pin.ToLowerInvariant(), channel?.Name);
    }

    private static void WriteFirmware(Utf8JsonWriter json, Target target, SerialLog serial)
    {
        json.WriteString("mcu", target.Mcu.Name);
        json.WriteNumber("clock_hz", target.ClockHz);
        json.Objects("serial", serial.Lines, line =>
        {
            json.Time("time_ns", line.Time);
            json.WriteNumber("uart", line.Port);
            json.WriteString("text", line.Text);
        });
    }

    private static string Word(bool passed) => passed ? "pass" : "fail";

    private void WriteFields()
    {
        json.WriteString("chip", result.PartName);
        json.WriteBoolean("chip_is_guess", result.PartIsGuess);
        json.WriteString("verdict", Word(result.Passed));
        json.WriteString("format", source.Format);
        json.Number("sample_rate_hz", chip.Sampling.RateHz);
        json.Object("signals", () => WriteSignals(json, result.Signals, chip.Part.IsTwoWire));
        json.WriteBoolean("signals_found_by_behaviour", result.Signals is { FoundByBehaviour: true });
        json.WriteNumber("transactions", chip.Port.Transactions);
        if (chip.Part.HasTouch)
            json.WriteNumber("touch_reads", chip.TouchPort.Reads);
        json.Objects("findings", result.Findings, WriteFinding);
        json.Object("timing", () =>
        {
            foreach (TimingResult timing in result.Timing)
                json.Object(timing.Rule, () => WriteTiming(timing));
        });
        json.Object("unchecked", () =>
        {
            json.WriteNumber("clocks", result.Coverage.UncheckedClocks);
            json.WriteNumber("of_clocks", result.Coverage.Clocks);
            json.Strings("timing", result.Coverage.Unsettled.Select(timing => timing.Rule));
        });
        json.Object("state", WriteState);
        json.Object("panel", () =>
        {
            json.WriteString("board", result.Panel.Board);
            json.WriteBoolean("board_is_guess", result.BoardIsGuess);
            json.WriteString("text", result.Panel.IsTextKnown ? result.Panel.Text : null);
            json.WriteBoolean("text_is_guess", result.Panel.IsTextGuessed);
            json.Strings("leds", result.Panel.Leds);
            json.Strings("unnamed_leds", result.Panel.UnnamedLeds);
        });
        json.Strings("notes", result.Notes.Select(Flags.Spell));
    }

    private void WriteFinding(Finding finding)
    {
        json.WriteString("rule", finding.Rule);
        json.WriteString("severity", finding.Severity.Word());
        if (finding.PartOf is string cause)
            json.WriteString("part_of", cause);
        json.WriteNumber("count", finding.Count);
        json.Time("first_ns", Real(finding.First));
        json.WriteString("message", Flags.Spell(finding.Message));
        json.WriteString("fix", Flags.Spell(finding.Fix));
        json.Objects("places", finding.Places, each =>
        {
            json.Time("time_ns", Real(each.Time));
            json.Number("transaction", each.Transaction);
            json.Number("byte", each.Byte);
            json.Number("bit", each.Bit);
            json.WriteString("message", Flags.Spell(each.Message));
            if (each.Code is not null)
                json.WriteString("code", each.Code);
        });
    }

    private void WriteTiming(TimingResult result)
    {
        json.Time("min_ns", result.Shortest);
        json.Time("limit_ns", result.Limit);
        json.Time("margin_ns", result.Margin);
        json.Time("at_ns", result.Shortest is null ? null : result.ShortestAt.Time);
        json.WriteString("verdict", result.VerdictWord);
    }

    private void WriteState()
    {
        json.Numbers("ram", result.Ram.Select(value => (int?)value));
        json.Flag("display_on", result.DisplayOn);
        json.Number("brightness", result.Brightness);
        json.Number("grids", result.Grids);
    }

    private SimTime? Real(SimTime time) => chip.Sampling.HasTimes ? time : null;
}
