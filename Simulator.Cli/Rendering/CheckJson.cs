using System.Text.Json;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>The result of <c>check</c>, for programs. Fields are only ever added.</summary>
internal sealed class CheckJson(Utf8JsonWriter json, Playback playback, Assessment assessment)
{
    private readonly ChipModel chip = playback.Chip;

    public void Write(Panel panel, bool passes) => json.Object(null, () =>
    {
        BusCapture? capture = playback.Stimulus.Capture;
        json.WriteString("chip", chip.Part.Name);
        json.WriteString("verdict", passes ? "pass" : "fail");
        json.WriteString("format", capture?.Format ?? "vector");
        json.Number("sample_rate_hz", chip.Sampling.RateHz);
        json.Object("signals", () => WriteSignals(capture?.Signals));
        json.WriteBoolean("signals_found_by_behaviour", capture is { Signals.FoundByBehaviour: true });
        json.WriteNumber("transactions", chip.Port.Transactions);
        if (chip.Part.HasTouch)
            json.WriteNumber("touch_reads", chip.TouchPort.Reads);
        json.Objects("findings", assessment.Findings, WriteFinding);
        json.Object("timing", () =>
        {
            foreach (TimingResult result in assessment.Timing)
                json.Object(result.Rule.Name, () => WriteTiming(result));
        });
        json.Object("state", WriteState);
        json.Object("panel", () =>
        {
            json.WriteString("board", panel.Board);
            json.WriteBoolean("board_is_guess", playback.Stimulus.Board is null);
            json.WriteString("text", panel.Text);
            json.Strings("leds", panel.Leds);
        });
        json.Strings("notes", playback.Notes);
    });

    private void WriteSignals(BusSignals? signals)
    {
        signals ??= new BusSignals(new Channel(0, "STB"), new Channel(1, "CLK"), new Channel(2, "DIO"));
        foreach ((string pin, Channel? channel) in signals.InPinOrder.Where((pin, index) => index < 3 || pin.Channel is not null))
            json.WriteString(pin.ToLowerInvariant(), channel?.Name);
    }

    private void WriteFinding(Finding finding)
    {
        json.WriteString("rule", finding.Rule);
        json.WriteString("severity", finding.Severity.Word());
        json.WriteNumber("count", finding.Count);
        json.Time("first_ns", Real(finding.First));
        json.WriteString("message", Flags.Spell(finding.Message));
        json.WriteString("fix", Flags.Spell(finding.Fix));
        json.Objects("places", finding.Places, each =>
        {
            json.Time("time_ns", Real(each.Place.Time));
            json.Number("transaction", each.Place.Transaction == 0 ? null : each.Place.Transaction);
            json.Number("byte", each.Place.Byte);
            json.Number("bit", each.Place.Bit);
            json.WriteString("message", each.Text);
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
        DisplayState display = chip.Display;
        json.Numbers("ram", display.Bytes(chip.Part).Select(value => (int?)value));
        json.Flag("display_on", display.On);
        json.Number("brightness", display.Brightness);
        json.Number("grids", display.Grids(chip.Part));
    }

    private SimTime? Real(SimTime time) => chip.Sampling.HasTiming ? time : null;
}
