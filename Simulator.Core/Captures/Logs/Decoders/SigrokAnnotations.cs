using System.Globalization;
using System.Text.RegularExpressions;

namespace Htm16xx.Sim.Captures.Logs.Decoders;

/// <summary>
/// What sigrok-cli prints for its SPI decoder: <c>spi-1: C0 3F</c>, perhaps after sample numbers. A line does not say which annotation it
/// is. Unless one was picked, there are bits, then each byte, then the whole transfer, and each for MISO before MOSI.
/// </summary>
internal sealed partial class SigrokAnnotations : LogSource
{
    // The most bytes of a key read, in which MISO is neither idle nor the same as MOSI.
    private const int LongestRead = 6;

    private readonly int lanes;
    private readonly bool repeatsBytes;
    private readonly List<LogEntry> singles = [];
    private LogEntry? miso;
    private string? decoder;
    private int sinceRead = LongestRead;
    private bool isConsistent = true;

    private SigrokAnnotations(string name, int lanes, bool repeatsBytes)
        : base(name)
    {
        this.lanes = lanes;
        this.repeatsBytes = repeatsBytes;
    }

    public override string Format => "sigrok SPI annotations";

    public override bool IsDecoded => true;

    public override bool StatesFraming => repeatsBytes || HasTransfers;

    public override string FramingAdvice => "Give the decoder STB as cs, and print whole transfers with -A spi=mosi-transfer.";

    private bool HasTransfers { get; set; }

    /// <summary>Null unless some of the lines are this decoder's.</summary>
    public static SigrokAnnotations? Survey(string name, List<SourceLine> first)
    {
        List<SourceLine> own =
            first.FindAll(line => line.Text.Contains("spi-", StringComparison.Ordinal) && Annotation().IsMatch(line.Text));
        if (own.Count == 0)
            return null;
        foreach ((int lanes, bool repeatsBytes) in (ReadOnlySpan<(int, bool)>)[(2, true), (1, true), (2, false)])
        {
            var trial = new SigrokAnnotations(name, lanes, repeatsBytes);
            for (int index = 0; index < own.Count && trial.isConsistent; index++)
                trial.Take(own[index]);

            // A log of one transaction over and over would pass for any of these.
            bool isVaried = trial.Entries.Any(entry => !Same(entry, trial.Entries.Peek()));
            if (trial.isConsistent && isVaried && (trial.HasTransfers || !repeatsBytes))
                return new SigrokAnnotations(name, lanes, repeatsBytes);
        }

        return new SigrokAnnotations(name, 1, repeatsBytes: false);
    }

    public override void Add(SourceLine line)
    {
        Take(line);
        if (!isConsistent)
        {
            throw Refusal(line.Number, $"{new LogWord(line.Text, line.Number).Quoted} does not agree with the annotations before it. "
                + "Print only whole transfers, with -A spi=mosi-transfer.");
        }
    }

    public override void End()
    {
        TakeLoneTransfers();
        if (singles.Count > 0 || miso is not null)
            Notes.Add("The annotations end inside a transfer, which was left out.");
        singles.Clear();
    }

    private static bool Same(LogEntry one, LogEntry other) =>
        one.Words.Select(word => word.Text).SequenceEqual(other.Words.Select(word => word.Text));

    [GeneratedRegex("""^\s*(?:(?<sample>[0-9]{1,18})-[0-9]+ )?(?<decoder>spi-[0-9]+): ?"?(?<text>[^"]*)"?\s*$""")]
    private static partial Regex Annotation();

    private void Take(SourceLine line)
    {
        Match match = Annotation().Match(line.Text);
        string[] words = match.Groups["text"].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (!match.Success || (words.Length > 0 && !words.Any(LogWord.IsNumber) && words[0].Length > 2))
        {
            if (line.Text.AsSpan().Trim() is not ([] or ['#', ..]))
                Skipped.Add(line);
            return;
        }

        decoder ??= match.Groups["decoder"].Value;
        if (decoder != match.Groups["decoder"].Value)
            throw Refusal(line.Number, $"'{match.Groups["decoder"].Value}' is a second decoder. Keep the lines of one chip in a log.");
        if (words is [] or ["0" or "1"])
            return;
        Group sample = match.Groups["sample"];
        var entry = new LogEntry(
            [.. words.Select(word => new LogWord(word, line.Number))],
            sample.Success ? new Stamp(double.Parse(sample.Value, CultureInfo.InvariantCulture), StampUnit.Samples) : null);
        if (lanes == 1)
            TakeMosi(entry);
        else
            TakeLane(entry);
    }

    private void TakeLane(LogEntry entry)
    {
        if (miso is null)
        {
            miso = entry;
            return;
        }

        sinceRead = new Notation(Radix.Hex).First(entry.Words[0]) is byte first && CommandSense.IsKeyRead(first) ? 0 : sinceRead + 1;
        bool isIdle = miso.Words.TrueForAll(word => word.Text is "00" or "FF");
        isConsistent &= miso.Words.Count == entry.Words.Count && (isIdle || Same(miso, entry) || sinceRead < LongestRead);
        if (isConsistent)
            TakeMosi(entry with { Answers = miso.Words });
        miso = null;
    }

    private void TakeMosi(LogEntry entry)
    {
        int length = entry.Words.Count;
        HasTransfers |= length > 1;
        if (repeatsBytes && length == 1)
        {
            singles.Add(entry);
            isConsistent &= singles.Count < LogLimits.SurveyedBytes;
            return;
        }

        if (repeatsBytes)
        {
            isConsistent &= Same(entry, new LogEntry([.. singles.TakeLast(length).Select(each => each.Words[0])], null));
            singles.RemoveRange(Math.Max(0, singles.Count - length), Math.Min(length, singles.Count));
            TakeLoneTransfers();
            isConsistent &= singles.Count == 0;
        }

        Entries.Enqueue(entry);
    }

    // A transfer of one byte is that byte printed a second time.
    private void TakeLoneTransfers()
    {
        int taken = 0;
        for (; taken + 1 < singles.Count && Same(singles[taken], singles[taken + 1]); taken += 2)
            Entries.Enqueue(singles[taken + 1]);
        singles.RemoveRange(0, taken);
    }
}
