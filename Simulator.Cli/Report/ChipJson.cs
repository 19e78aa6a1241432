using System.Text.Json;
using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Cli.Report;

/// <summary>The part and the board as tables, so that the page needs no knowledge of either.</summary>
internal sealed class ChipJson(Utf8JsonWriter json, ChipModel chip)
{
    private readonly Part part = chip.Part;

    public void Write(Board board, bool isGuess)
    {
        json.Object("part", WritePart);
        json.Object("board", () =>
        {
            json.WriteString("name", Ink.Safe(board.Name));
            json.WriteBoolean("isGuess", isGuess);
            json.WriteString("glyphs", string.Concat(Enumerable.Range(0, 128).Select(Glyphs.Read)));
            json.Objects("digits", board.Digits, digit => json.Numbers("leds", digit.Segments.Append(digit.Colon).Select(IndexOf)));
            json.Objects("leds", board.Leds, named =>
            {
                json.WriteString("name", Ink.Safe(named.Name));
                json.Number("led", IndexOf(named.Led));
            });
        });
    }

    // Its bit in the RAM.
    private int? IndexOf(Led? led) => led is Led some ? part.Ram.BitOf(some) : null;

    private void WritePart()
    {
        json.WriteString("name", Ink.Safe(part.Name));
        json.WriteNumber("gridPins", part.GridPins);
        json.WriteBoolean("hasTouch", part.HasTouch);
        json.WriteNumber("fewestGrids", part.GridsIn(part.ModeNumbers.FirstOrDefault()));
        json.Numbers("segments", part.SegmentNumbers.Select(number => (int?)number));
        json.Numbers("segmentsByGrids", Enumerable.Range(0, Part.MaxGrids + 1).Select(grids => (int?)part.SegmentsWhileScanning(grids)));
        json.Numbers("duties", ScanProfile.Duty.ToArray().Select(duty => (int?)duty));
        json.WriteNumber("slot", Nanoseconds(part.Scan.Slot));
        json.WriteNumber("pulse", Nanoseconds(part.Scan.KeyPulse));
        json.WriteNumber("pulsesPerFrame", part.Scan.PulsesPerFrame);
        json.WriteNumber("framesPerScan", part.Scan.FramesPerScan);
        json.WriteNumber("keyLines", part.Keys.All.Aggregate(0, (lines, key) => lines | 1 << (key.Scan - 1)));
        json.Strings("commands", Enumerable.Range(0, 256).Select(command => Annotation.Command(part, (byte)command)));
        json.Strings("assumptions", Assumptions.For(part));
    }

    private double Nanoseconds(Fraction nominal) =>
        (double)nominal.Whole.Nanoseconds / nominal.Divisor * part.Scan.OscillatorHz / (chip.Setup.OscillatorHz ?? part.Scan.OscillatorHz);
}
