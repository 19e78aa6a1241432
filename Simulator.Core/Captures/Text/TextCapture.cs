using System.Diagnostics;
using System.Text;
using Htm16xx.Sim.Captures.Csv;
using Htm16xx.Sim.Captures.Logs;
using Htm16xx.Sim.Captures.Logs.Decoders;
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
        long began = Stopwatch.GetTimestamp();
        int wanted = ProbeBytes;
        do
        {
            text.FillTo(Math.Max(wanted, 2 * text.Unread.Length));
            if (VcdHeader.FindStart(text.Unread) is >= 0 and int start)
                return new VcdReader(text, VcdHeader.Read(text, start), useFastPaths);
            if (text.Unread[..Math.Min(text.Unread.Length, 512)].Count((byte)0) > 8)
                break;
            List<TextLine> lines = FirstLines(text);
            if (lines is [var first, ..] && IsVersionStatement(first.In(text)))
                throw HoldsVector(text.Source);
            if (UnreadSamples.Describe(text, lines) is { } description)
                throw InputException.In(text.Source.Name, description);
            TableLook look = TableLooks.Of(text, lines);
            if (LogIn(text, lines, look) is { } log)
            {
                bool isAllToSee = text.AtEnd || text.Unread.Length > LogLimits.SurveyedBytes;
                if (isAllToSee || (text.Source.IsLive && (log.IsSettled || Stopwatch.GetElapsedTime(began) > LogLimits.LivePatience)))
                    return new ByteLogReader(text, log, log.Reading ?? throw log.Refusal!);
                wanted = LogLimits.SurveyedBytes + 1;
            }
            else if (CsvTable.Find(text, lines) is { } table)
            {
                return new CsvReader(text, table, useFastPaths);
            }
        }
        while (!text.AtEnd && text.Unread.Length <= TextLimits.PreambleBytes);

        string searched = text.Unread.Length > TextLimits.PreambleBytes ? $" within its first {TextLimits.PreambleBytes >> 20} MB" : "";
        throw InputException.In(text.Source.Name, text.Unread.Trim(" \t\r\n"u8).IsEmpty && text.AtEnd
            ? "is empty. Export the capture again."
            : $"holds no samples in a format that can be read{searched}. Give a VCD, a CSV of levels or volts, a sigrok .sr, "
                + "a DSView .dsl, a Saleae .sal or binary export, or a log of hex, decimal or binary bytes.");
    }

    private static InputException HoldsVector(TextSource source) => InputException.In(source.Name, source.IsLive
        ? "holds a test vector, and a vector must be a file. Save it as NAME.vec and give that name."
        : "holds a test vector, where a capture is needed. Give a capture, or run the plain .vec file with htm16xx test.");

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

    // A table of samples is never a printed log, and rows that could be either must make commands.
    private static LogSurvey? LogIn(TextWindow text, List<TextLine> lines, TableLook look)
    {
        ReadOnlySpan<byte> only = lines.Count == 1 && !text.AtEnd ? lines[0].In(text) : [];
        bool mayBeHeading = only.ContainsAny(",;\t"u8) && !only.Contains((byte)'x');
        bool isDecoded = lines.Take(DecoderTable.HeadingWithin).Any(line => DecoderTable.IsHeading(line.In(text)));
        if (mayBeHeading || (look == TableLook.Samples && !isDecoded))
            return null;
        LogSurvey? log = LogSurvey.Of(text);
        return log is { IsLog: true } && (look == TableLook.None || log.ShowsCommands) ? log : null;
    }
}
