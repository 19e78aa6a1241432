using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>Transactions and touch reads, a line each, in one of the formats of <c>decode</c>.</summary>
internal sealed class DecodeView(Terminal terminal, ChipModel chip, Board? board, string format)
{
    private const int BytesColumn = 17;

    private readonly TextWriter output = terminal.Out;
    private bool hasHeader;

    public void Write(Transaction transaction)
    {
        // Frames that the chip did not execute are for people only: a program expects a line to be a transaction.
        BusFrame frame = transaction.Frame;
        if (frame.Number == 0 && format != "text")
            return;
        if (format == "hex")
        {
            output.WriteLine(transaction.Hex);
            return;
        }

        Write(new Line(
            frame.Number == 0 ? null : frame.Number,
            frame.Start,
            frame.End,
            frame.Number == 0 ? "" : Annotation.Kind(chip.Part, transaction.Bytes[0].Value),
            transaction.Hex,
            Annotation.Of(transaction, chip.Part, board),
            [.. transaction.Keys(chip.Part)],
            transaction.Rules));
    }

    public void WriteTouch(SimTime time, ushort word)
    {
        Key[] pads = [.. TouchPort.KeysIn(word)];
        if (format != "hex")
            Write(new Line(null, time, time, "touch", $"{word & 0xFF:X2} {word >> 8:X2}", Annotation.Touch(word, board), pads, []));
    }

    // A cell never starts with a user's text, so a spreadsheet cannot take one for a formula.
    private static string Quoted(string text) => $"\"{Ink.Safe(text).Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private void Write(Line line)
    {
        (SimTime? start, SimTime? end) = chip.Sampling.HasTiming ? (line.Start, line.End) : default((SimTime?, SimTime?));
        if (!hasHeader && format != "jsonl")
            output.WriteLine(format == "csv" ? "number,start_ns,end_ns,kind,bytes,meaning,keys,rules"
                : $"{"#",5}  {"time",-15}{"bytes",-BytesColumn}  meaning");
        hasHeader = true;

        if (format == "text")
        {
            string rules = string.Concat(line.Rules.Select(rule => "  " + terminal.For(rule.Severity, $"[{rule.Name}]")));
            output.WriteLine($"{line.Number,5}  {start,-15}{line.Hex,-BytesColumn}  {Ink.Safe(line.Meaning)}{rules}");
        }
        else if (format == "csv")
        {
            output.WriteLine($"{line.Number},{start?.Nanoseconds},{end?.Nanoseconds},{line.Kind},{line.Hex},{Quoted(line.Meaning)},"
                + $"{string.Join(' ', line.Keys)},{string.Join(' ', line.Rules.Select(rule => rule.Name))}");
        }
        else
        {
            output.WriteJson(json => json.Object(null, () =>
            {
                json.Number("number", line.Number);
                json.Time("start_ns", start);
                json.Time("end_ns", end);
                json.WriteString("kind", line.Kind);
                json.Numbers("bytes", line.Hex.Split(' ').Select(hex => (int?)Convert.ToByte(hex, 16)));
                json.WriteString("meaning", line.Meaning);
                json.Strings("keys", line.Keys.Select(key => key.ToString()));
                json.Strings("rules", line.Rules.Select(rule => rule.Name));
            }), indented: false);
        }
    }

    private sealed record Line(long? Number, SimTime Start, SimTime End, string Kind, string Hex, string Meaning, Key[] Keys,
        IReadOnlyList<Rule> Rules);
}
