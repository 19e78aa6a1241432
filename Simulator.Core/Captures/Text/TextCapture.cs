using System.Text;
using Htm16xx.Sim.Captures.Csv;
using Htm16xx.Sim.Captures.Vcd;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>Tells the text formats apart by their first lines.</summary>
internal static class TextCapture
{
    private const int ProbeBytes = 64 << 10, ProbeLines = 2048;

    /// <param name="source">The capture.</param>
    /// <param name="useFastPaths">False leaves everything to the plain parsers, which the fast paths are compared with.</param>
    public static CaptureReader Open(TextSource source, bool useFastPaths = true)
    {
        var text = new TextWindow(source);
        try
        {
            return Recognise(text, useFastPaths);
        }
        catch
        {
            text.Dispose();
            throw;
        }
    }

    private static CaptureReader Recognise(TextWindow text, bool useFastPaths)
    {
        do
        {
            text.FillTo(Math.Max(ProbeBytes, 2 * text.Unread.Length));
            if (VcdHeader.FindStart(text.Unread) is >= 0 and int start)
                return new VcdReader(text, VcdHeader.Read(text, start), useFastPaths);
            if (text.Unread[..Math.Min(text.Unread.Length, 512)].Count((byte)0) > 8)
                break;
            List<TextLine> lines = FirstLines(text);
            if (IsHexLog(text, lines))
                return new HexLogReader(text);
            if (CsvTable.Find(text, lines) is { } table)
                return new CsvReader(text, table, useFastPaths);
        }
        while (!text.AtEnd && text.Unread.Length <= TextLimits.PreambleBytes);

        if (FirstLines(text) is [var first, ..] && IsVersionStatement(first.In(text)))
        {
            throw InputException.In(text.Source.Name, text.Source.IsLive
                ? "holds a test vector, and a vector must be a file. Save it as NAME.vec and give that name."
                : "holds a test vector, where a capture is needed. Give a capture, or run the plain .vec file with htm16xx test.");
        }

        string searched = text.Unread.Length > TextLimits.PreambleBytes ? $" within its first {TextLimits.PreambleBytes >> 20} MB" : "";
        throw InputException.In(text.Source.Name, text.Unread.Trim(" \t\r\n"u8).IsEmpty && text.AtEnd
            ? "is empty. Export the capture again."
            : $"holds no samples in a format that can be read{searched}. Give a VCD, a CSV of levels or volts, a sigrok .sr, "
                + "a DSView .dsl, a Saleae .sal or binary export, or a log of hex bytes with a transaction on each line.");
    }

    private static bool IsVersionStatement(ReadOnlySpan<byte> line) =>
        Encoding.ASCII.GetString(line).Split('#')[0].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is [var keyword, var number]
        && keyword.Equals("version", StringComparison.OrdinalIgnoreCase) && number.All(char.IsAsciiDigit);

    // Those that are not remarks.
    private static List<TextLine> FirstLines(TextWindow text)
    {
        List<TextLine> lines = [];
        for (int at = 0; lines.Count < ProbeLines && TextLine.TryFind(text, at, out TextLine line); at = line.Next)
        {
            if (!TextLine.IsRemark(line.In(text)))
                lines.Add(line);
        }

        return lines;
    }

    // "D0,D1" and "10,0,1" are hex too, but a table's rows are all decimal and of one width.
    private static bool IsHexLog(TextWindow text, List<TextLine> lines)
    {
        if (lines.Count == 1 && !text.AtEnd && lines[0].In(text).ContainsAny(",;\t"u8) && !lines[0].In(text).Contains((byte)'x'))
            return false;
        int looked = Math.Min(lines.Count, 32), hex = 0;
        List<int> widths = [];
        List<byte> bytes = [];
        foreach (TextLine place in lines.Take(looked))
        {
            bytes.Clear();
            ReadOnlySpan<byte> line = place.In(text);
            hex += HexLine.Parse(place.IsEnded ? line : HexLine.WholeBytes(line), bytes).IsEmpty && bytes.Count > 0 ? 1 : 0;
            if (WidthAsRowOfLevels(line) is > 0 and int width)
                widths.Add(width);
        }

        int rows = widths.CountBy(width => width).Select(same => same.Value).DefaultIfEmpty().Max();
        return 2 * hex > looked && (rows == 0 || 5 * rows < 4 * (hex - 1));
    }

    // 0 unless the cells are whole decimal numbers, at least half of them 0 or 1.
    private static int WidthAsRowOfLevels(ReadOnlySpan<byte> line)
    {
        line = line.TrimEnd(",;\t| "u8);
        int width = 0, levels = 0;
        foreach (Range range in line.SplitAny(",;\t|"u8))
        {
            ReadOnlySpan<byte> cell = line[range].Trim(" \""u8);
            if (cell.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
                return 0;
            width++;
            levels += cell is [(byte)'0' or (byte)'1'] ? 1 : 0;
        }

        return levels > 0 && 2 * levels >= width ? width : 0;
    }
}
