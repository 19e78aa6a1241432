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

    public void Write(Board board)
    {
        json.Object("part", WritePart);
        json.Object("board", () => WriteBoard(board));
        if (board.Draft is Board draft)
            json.Object("draft", () => WriteBoard(draft));
        json.Objects("digitKinds", DigitKind.All, kind =>
        {
            json.Strings("names", kind.Names);
            json.Numbers("strokes", kind.Strokes.Select(strokes => (int?)strokes));
            json.Object("glyphs", () => WriteGlyphs(kind));
        });
    }

    private static int? NumberOf(Led? led) => led is Led some ? ((some.Grid - 1) * Part.MaxSegments) + some.Segment - 1 : null;

    private void WriteBoard(Board board)
    {
        json.WriteString("name", Ink.Safe(board.Name));
        json.WriteString("origin", board.Origin.ToString().ToLowerInvariant());
        json.WriteString("isolation", board.Isolation.ToString().ToLowerInvariant());
        json.Objects("digits", board.Digits, digit =>
        {
            json.Numbers("segments", digit.Segments.Select(NumberOf));
            json.Number("point", NumberOf(digit.Point));
            json.Number("colon", NumberOf(digit.Colon));
        });
        json.Objects("matrices", board.Origin == BoardOrigin.Unknown ? [] : board.Matrices, matrix =>
        {
            json.Strings("rows", matrix.Rows);
            json.Strings("columns", matrix.Columns);
            json.Numbers("dots", matrix.Dots.SelectMany(row => row).Select(led => NumberOf(led)));
        });
        json.Objects("leds", board.Leds, named =>
        {
            json.WriteString("name", Ink.Safe(named.Name));
            json.Number("led", NumberOf(named.Led));
        });
        json.Objects("buttons", board.Buttons, button =>
        {
            json.WriteString("name", Ink.Safe(button.Name));
            json.WriteString("key", button.Key.ToString());
        });
    }

    // By strokes.
    private void WriteGlyphs(DigitKind kind)
    {
        IEnumerable<KeyValuePair<int, char>> glyphs = kind == DigitKind.Seven
            ? Enumerable.Range(0, 1 << kind.Count).Select(shape => KeyValuePair.Create(kind.StrokesIn(shape), kind.Read(shape)))
            : StarGlyphs.All;
        foreach ((int strokes, char glyph) in glyphs.Where(each => each.Value != Glyphs.Unreadable))
            json.WriteString($"{strokes}", $"{glyph}");
    }

    private void WritePart()
    {
        json.WriteString("name", Ink.Safe(part.Name));
        json.WriteNumber("gridPins", part.GridPins);
        json.WriteBoolean("hasTouch", part.HasTouch);
        json.WriteNumber("fewestGrids", part.GridsIn(part.ModeNumbers.FirstOrDefault()));
        json.Numbers("segments", part.SegmentNumbers.Select(number => (int?)number));
        json.Numbers("segmentsByGrids", Enumerable.Range(0, part.MostGrids + 1).Select(grids => (int?)part.SegmentsWhileScanning(grids)));
        json.Numbers("duties", part.Scan.Dimming.Duties.Select(duty => (int?)duty));
        json.WriteNumber("leadIn", part.Scan.Dimming.LeadIn);
        json.WriteNumber("bytesPerGrid", part.Ram.BytesPerGrid);
        json.WriteBoolean("gridsSource", part.GridsSource);
        json.WriteBoolean("isHighestBitFirst", part.Protocol.TwoWire is { IsHighestBitFirst: true });
        json.Strings("pins", Wire.Of(part).Select(wire => wire.Name));
        json.WriteNumber("slot", Nanoseconds(part.Scan.Slot));
        json.WriteNumber("pulse", Nanoseconds(part.Scan.KeyPulse));
        json.WriteNumber("pulsesPerFrame", part.Scan.HasKeyWindow ? part.Scan.PulsesPerFrame : 0);
        json.WriteNumber("framesPerScan", part.Scan.FramesPerScan);
        json.WriteNumber("keyLines", part.Keys.All.Aggregate(0, (lines, key) => lines | 1 << (key.Scan - 1)));
        json.Strings("commands", Enumerable.Range(0, 256).Select(command => Annotation.Command(part, (byte)command)));
        json.Strings("assumptions", Assumptions.For(part));
    }

    private double Nanoseconds(Fraction nominal) =>
        (double)nominal.Whole.Nanoseconds / nominal.Divisor * part.Scan.OscillatorHz / (chip.Setup.OscillatorHz ?? part.Scan.OscillatorHz);
}
