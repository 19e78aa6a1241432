using System.Globalization;
using System.Text.RegularExpressions;

namespace Htm16xx.Sim.Captures.Logs.Decoders;

/// <summary>
/// What sigrok-cli prints for its I2C decoder: <c>i2c-1: Address write: 24</c>, then <c>i2c-1: Data write: 01</c>. The address and its
/// direction are the frame's first byte.
/// </summary>
internal sealed partial class I2cAnnotations(string name) : LogSource(name)
{
    private const string NackNote = "The decoder saw a written byte get no ACK. A log's ACKs are not judged: check the capture itself.";

    private LogEntry? open;
    private bool wasWritten;

    public override string Format => "sigrok I2C annotations";

    public override bool IsDecoded => true;

    public override bool IsTwoWire => true;

    public override bool StatesFraming => true;

    public override string FramingAdvice => "Print addresses and data, with -A i2c=addr-data.";

    /// <summary>Null unless some of the lines are this decoder's.</summary>
    public static I2cAnnotations? Survey(string name, List<SourceLine> first) =>
        first.Exists(line => line.Text.Contains("i2c-", StringComparison.Ordinal) && Annotation().IsMatch(line.Text)) ? new(name) : null;

    public override void Add(SourceLine line)
    {
        Match match = Annotation().Match(line.Text);
        string kind = match.Groups["kind"].Value;
        if (!match.Success && line.Text.AsSpan().Trim() is not ([] or ['#', ..]))
            Skipped.Add(line);
        else if (match.Groups["byte"].Success)
            Take(kind, byte.Parse(match.Groups["byte"].Value, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture), match, line);
        else if (kind == "Stop")
            End();
        else if (kind == "NACK" && wasWritten && !Notes.Contains(NackNote))
            Notes.Add(NackNote);
    }

    public override void End()
    {
        if (open is not null)
            Entries.Enqueue(open);
        open = null;
    }

    [GeneratedRegex("""^\s*(?:(?<sample>[0-9]{1,18})-[0-9]+ )?i2c-[0-9]+: "?(?<kind>[\w ]+)(?:: (?<byte>[0-9A-Fa-f]{2}))?"?\s*$""")]
    private static partial Regex Annotation();

    private void Take(string kind, byte value, Match match, SourceLine line)
    {
        wasWritten = kind != "Data read";
        if (!kind.StartsWith("Address", StringComparison.Ordinal))
        {
            (open ?? throw Refusal(line.Number, $"data comes with no address before it. {FramingAdvice}"))
                .Words.Add(LogWord.Of(value, line.Number));
            return;
        }

        if (value > sbyte.MaxValue)
            throw Refusal(line.Number, "the address has eight bits. Leave the decoder's address_format as shifted.");
        End();
        Group sample = match.Groups["sample"];
        open = new LogEntry(
            [LogWord.Of((byte)(value << 1 | (kind == "Address read" ? 1 : 0)), line.Number)],
            sample.Success ? new Stamp(double.Parse(sample.Value, CultureInfo.InvariantCulture), StampUnit.Samples) : null);
    }
}
