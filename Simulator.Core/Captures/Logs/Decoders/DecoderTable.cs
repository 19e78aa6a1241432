using System.Text;

namespace Htm16xx.Sim.Captures.Logs.Decoders;

/// <summary>An SPI decoder's table, a byte to a row. Logic 1 frames them by packet numbers, and Logic 2 by enable rows.</summary>
internal sealed class DecoderTable : LogSource
{
    /// <summary>Lines, as titles and comments may stand above the heading.</summary>
    public const int HeadingWithin = 32;

    private readonly TableColumns columns;
    private readonly long headingLine;
    private readonly bool isAscii;
    private readonly bool dataIsOnMiso;
    private readonly bool hasEnableRows;
    private readonly bool hasPackets;
    private LogEntry? open;
    private Stamp? enabledAt;
    private string? analyzer;
    private string packet = "";
    private bool isEnabled;

    private DecoderTable(string name, TableColumns columns, long headingLine, List<TableRow> rows)
        : base(name)
    {
        this.columns = columns;
        this.headingLine = headingLine;
        isAscii = rows.Exists(row => TableCell.ShowsAscii(row.Mosi) || TableCell.ShowsAscii(row.Miso));
        dataIsOnMiso = Variety(rows, row => row.Mosi) < Math.Min(2, Variety(rows, row => row.Miso));
        hasEnableRows = rows.Exists(row => row.Type is "enable" or "disable");
        hasPackets = Variety(rows, row => row.Packet) > 1;
        if (dataIsOnMiso)
            Notes.Add("The bytes were taken from the MISO column, as MOSI carries none.");
    }

    public override string Format => "SPI decoder table";

    public override bool IsDecoded => true;

    public override bool StatesFraming => hasEnableRows || hasPackets;

    public override string FramingAdvice =>
        "Give the SPI analyzer STB as its enable line and export its data table, or export the raw capture instead.";

    public static bool IsHeading(ReadOnlySpan<byte> line) => TableColumns.Of(Encoding.UTF8.GetString(line)) is not null;

    /// <summary>Null unless one of the first lines is the heading of such a table.</summary>
    public static DecoderTable? Survey(string name, List<SourceLine> first)
    {
        foreach (SourceLine line in first.Take(HeadingWithin))
        {
            if (TableColumns.Of(line.Text) is not { } columns)
                continue;
            List<TableRow> rows = [.. first.Where(row => row.Number > line.Number).Select(row => columns.Read(row.Text))];
            return new DecoderTable(name, columns, line.Number, rows);
        }

        return null;
    }

    public override void Add(SourceLine line)
    {
        if (line.Number <= headingLine || line.Text.AsSpan().Trim() is [] or ['#', ..] or ['/', '/', ..] or ['`', ..])
            return;
        TableRow row = columns.Read(line.Text);
        string cell = dataIsOnMiso ? row.Miso : row.Mosi;
        bool isEdge = row.Type is "enable" or "disable";
        if (!isEdge && cell.Length == 0)
        {
            if (row.Type == "result")
                throw Refusal(line.Number, $"the row {new LogWord(line.Text, line.Number).Quoted} has no byte. Export the table again.");
            if (row.Miso.Length == 0)
                Skipped.Add(line);
            return;
        }

        analyzer ??= row.Analyzer;
        if (row.Analyzer != analyzer)
            throw Refusal(line.Number, $"{new LogWord(row.Analyzer, line.Number).Quoted} is a second analyzer. Export the table of one.");
        if (isEdge)
            TakeEdge(row);
        else if (hasEnableRows && !isEnabled)
            NoteOnce("Bytes that no enable row comes before were left out: their transaction began before the table.");
        else
            TakeByte(row, cell, line.Number);
    }

    public override void End()
    {
        if (open is not null)
            Entries.Enqueue(open);
        open = null;
    }

    private static int Variety(List<TableRow> rows, Func<TableRow, string> cell) =>
        rows.Select(cell).Where(text => text.Length > 0).Distinct().Take(2).Count();

    private void NoteOnce(string note)
    {
        if (!Notes.Contains(note))
            Notes.Add(note);
    }

    private void TakeEdge(TableRow row)
    {
        End();
        isEnabled = row.Type == "enable";
        enabledAt = row.Stamp;
    }

    private void TakeByte(TableRow row, string cell, long line)
    {
        if (!hasEnableRows && (!hasPackets || row.Packet != packet))
            End();
        packet = row.Packet;
        bool hasAnswer = !dataIsOnMiso && row.Miso.Length > 0;
        open ??= new LogEntry([], enabledAt ?? row.Stamp) { Answers = hasAnswer ? [] : null };
        open.Words.Add(TableCell.Read(cell, line, isAscii));
        open.Answers?.Add(TableCell.Read(row.Miso, line, isAscii));
        if (open.Words.Count > LogLimits.SurveyedBytes)
            throw Refusal(line, $"a transaction has more than the limit of {LogLimits.SurveyedBytes} bytes. {FramingAdvice}");
    }
}
