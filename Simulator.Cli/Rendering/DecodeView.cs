using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>Transactions and touch reads, a line each, in one of the formats of <c>decode</c>.</summary>
/// <remarks>Among several chips, each line also gives its chip's number.</remarks>
internal sealed class DecodeView(Terminal terminal, IReadOnlyList<ChipUnderTest> chips, string format)
{
    private const int BytesColumn = 17;

    private readonly TextWriter output = terminal.Out;
    private bool hasHeader;

    private bool IsOfSeveral => chips.Count > 1;

    public void Write(int chip, Transaction transaction)
    {
        Part part = chips[chip].Model.Part;

        // Frames that the chip did not execute are for people only: a program expects a line to be a transaction.
        BusFrame frame = transaction.Frame;
        if (frame.Number == 0 && format != "text")
            return;
        if (format == "hex")
        {
            output.WriteLine(IsOfSeveral ? $"{transaction.Hex}  # chip {chip + 1}" : transaction.Hex);
            return;
        }

        bool hidesKeys = !chips[chip].KeysAreKnown && transaction.Bytes is [_, { Role: ByteRole.Key }, ..];
        Write(chip, new Line(
            frame.Number == 0 ? null : frame.Number,
            frame.Start,
            frame.End,
            frame.Number == 0 ? "" : Annotation.Kind(part, transaction.Bytes[0].Value),
            transaction.Bytes,
            hidesKeys ? Annotation.Command(part, transaction.Bytes[0].Value) : Annotation.Of(transaction, part, chips[chip].NamedBoard),
            hidesKeys ? [] : transaction.Keys(part),
            transaction.Rules));
    }

    public void WriteTouch(int chip, SimTime time, ushort word)
    {
        Key[] pads = [.. TouchPort.KeysIn(word)];
        string meaning = Annotation.Touch(word, chips[chip].NamedBoard);
        BusByte[] bytes = [new(time, (byte)word, ByteRole.Key), new(time, (byte)(word >> 8), ByteRole.Key)];
        if (format != "hex")
            Write(chip, new Line(null, time, time, "touch", bytes, meaning, pads, []));
    }

    // A cell never starts with a user's text, so a spreadsheet cannot take one for a formula.
    private static string Quoted(string text) => $"\"{Ink.Safe(text).Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private void WriteHeader()
    {
        if (format == "csv")
            output.WriteLine("number,start_ns,end_ns,kind,bytes,meaning,keys,rules" + (IsOfSeveral ? ",chip" : ""));
        else if (format == "text")
            output.WriteLine((IsOfSeveral ? "chip" : "") + $"{"#",5}  {"time",-15}{"bytes",-BytesColumn}  meaning");
        hasHeader = true;
    }

    private void Write(int chip, Line line)
    {
        bool hasTimes = chips[chip].Model.Sampling.HasTimes;
        SimTime? start = hasTimes ? line.Start : null;
        SimTime? end = hasTimes ? line.End : null;
        if (!hasHeader)
            WriteHeader();

        if (format == "text")
        {
            if (IsOfSeveral)
                output.Write($"{chip + 1,4}");
            output.Write($"{line.Number,5}  {start?.ToString(),-15}{line.Hex,-BytesColumn}  {Ink.Safe(line.Meaning)}");
            for (int i = 0; i < line.Rules.Count; i++)
                output.Write("  " + terminal.For(line.Rules[i].Severity, $"[{line.Rules[i].Name}]"));
            output.WriteLine();
        }
        else if (format == "csv")
        {
            output.Write($"{line.Number},{start?.Nanoseconds},{end?.Nanoseconds},{line.Kind},{line.Hex},{Quoted(line.Meaning)},"
                + $"{string.Join(' ', line.Keys)},{string.Join(' ', line.Rules.Select(rule => rule.Name))}");
            output.WriteLine(IsOfSeveral ? $",{chip + 1}" : "");
        }
        else
        {
            output.WriteJson(json => json.Object(null, () =>
            {
                json.Number("number", line.Number);
                json.Time("start_ns", start);
                json.Time("end_ns", end);
                json.WriteString("kind", line.Kind);
                json.Numbers("bytes", line.Bytes.Select(each => (int?)each.Value));
                json.WriteString("meaning", line.Meaning);
                json.Strings("keys", line.Keys.Select(key => key.ToString()));
                json.Strings("rules", line.Rules.Select(rule => rule.Name));
                if (IsOfSeveral)
                    json.WriteNumber("chip", chip + 1);
            }), indented: false);
        }
    }

    private sealed record Line(long? Number, SimTime Start, SimTime End, string Kind, BusByte[] Bytes, string Meaning,
        IEnumerable<Key> Keys, IReadOnlyList<Rule> Rules)
    {
        public string Hex => Transaction.HexOf(Bytes);
    }
}
