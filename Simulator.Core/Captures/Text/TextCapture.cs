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

        throw InputException.In(source.Name, text.Unread.Trim(" \t\r\n"u8).IsEmpty && text.AtEnd
            ? "is empty. Export the capture again."
            : "holds no samples in a format that can be read. Give a VCD, a CSV of levels or volts, a sigrok .sr, a DSView .dsl, "
                + "a Saleae .sal or binary export, or a log of hex bytes with a transaction on each line.");
    }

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

    // "D0,D1" and "10,0,1" are hex too, so a table of levels is ruled out first.
    private static bool IsHexLog(TextWindow text, List<TextLine> lines)
    {
        if (lines.Count == 1 && !text.AtEnd && lines[0].In(text).ContainsAny(",;\t"u8) && !lines[0].In(text).Contains((byte)'x'))
            return false;
        int looked = Math.Min(lines.Count, 32), hex = 0, levels = 0;
        List<byte> bytes = [];
        foreach (TextLine place in lines.Take(looked))
        {
            bytes.Clear();
            ReadOnlySpan<byte> line = place.In(text);
            if (IsRowOfLevels(line))
                levels++;
            else if (HexLine.Parse(place.IsEnded ? line : HexLine.WholeBytes(line), bytes).IsEmpty && bytes.Count > 0)
                hex++;
        }

        return hex > levels && 2 * (hex + levels) > looked;
    }

    private static bool IsRowOfLevels(ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> separators = ",;\t|"u8;
        line = line.TrimEnd(",;\t| "u8);
        int firstEnd = line.IndexOfAny(separators);
        if (firstEnd >= 0 && line[..firstEnd].Trim(" \""u8).ContainsAnyExceptInRange((byte)'0', (byte)'9'))
            return false;
        line = line[(firstEnd + 1)..];
        foreach (Range cell in line.SplitAny(separators))
        {
            if (line[cell].Trim(" \""u8) is not [(byte)'0' or (byte)'1'])
                return false;
        }

        return true;
    }
}
