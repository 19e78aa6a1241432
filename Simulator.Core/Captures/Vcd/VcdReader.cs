using System.Text;
using Htm16xx.Sim.Captures.Rates;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Vcd;

/// <summary>
/// Reads a value change dump word by word. <see cref="VcdQuickParser"/> takes times and values; keywords, notes and errors are here.
/// </summary>
internal sealed class VcdReader : QuickTextReader<VcdQuickParser>
{
    private const int FirstTimes = 2048;

    private readonly VcdSignals signals;
    private readonly VcdPauses pauses;
    private readonly Sampling statedSampling;
    private readonly VcdTimescale timescale;
    private readonly bool useFastPath;
    private VcdEdgeCounter? counter;
    private bool inComment, inDumpOff;

    public VcdReader(TextWindow text, VcdHeader header, bool useFastPath)
        : base(text)
    {
        VcdOrigin.MendSigrokNames(header, text, Notes);
        pauses = new VcdPauses(this);
        signals = new VcdSignals(header.Variables, Notes);
        if (signals.Channels.Count == 0)
            throw text.Error("the VCD declares no wires or vectors. Export the bus as logic channels.");
        if (header.Timescale is null)
            Notes.Add("The VCD has no $timescale, so its times were taken as nanoseconds.");
        decimal tick = header.Timescale ?? SimTime.PerNanosecond;
        timescale = new VcdTimescale(tick);
        this.useFastPath = useFastPath;
        long? rate = text.Source.SampleRateHz ?? header.Rate.Hertz;
        long quantum = (long)Math.Ceiling(tick);
        statedSampling = header.IsUntimed ? Sampling.Untimed : new Sampling(rate, new SimTime(quantum));
        if (header.IsUntimed)
            Notes.Add("The VCD was made from an input without times, so timing cannot be checked.");
        else if (rate is null && header.Rate.Doubt is { } doubt)
            Notes.Add(doubt);
        if (header.IsUntimed || rate is not null || quantum > SimTime.PerSecond)
            return;
        VcdWriterKind writer = VcdOrigin.Of(header);
        if (writer == VcdWriterKind.Analyzer)
            InferredRate = new InferredRate(PeekTimes(), quantum);
        else if (writer == VcdWriterKind.Unknown)
            PossibleGrid = new PossibleGrid(PeekTimes(), quantum);
    }

    public override string Format => "VCD";

    public override IReadOnlyList<Channel> Channels => signals.Channels;

    public override Sampling Sampling => InferredRate?.Sampling ?? statedSampling;

    public override InferredRate? InferredRate { get; }

    protected override bool IsOrdinary => useFastPath && counter is null && Pending.HasStarted && !inComment && pauses.Since is null;

    public override void Select(IReadOnlyList<Channel?> channels)
    {
        base.Select(channels);
        for (int bit = 0; bit < channels.Count; bit++)
        {
            if (channels[bit] is { } channel)
                signals.Select(channel, 1UL << bit);
        }
    }

    public override long[] CountEveryEdge()
    {
        counter = new VcdEdgeCounter(Channels.Count);
        return counter.Edges;
    }

    protected override VcdQuickParser NewParser(int mostRows) => new(signals, timescale, mostRows);

    protected override SimTime EndAt(SimTime last)
    {
        pauses.Finish(last);
        return pauses.Since ?? last;
    }

    // The times in the text that has arrived. An identifier may look like one, but it follows the value of a vector.
    private long[] PeekTimes()
    {
        List<long> times = [];
        bool expectsIdentifier = false;
        for (int at = VcdWords.SpaceAt(Text, 0); times.Count < FirstTimes; at += VcdWords.SpaceAt(Text, at))
        {
            ReadOnlySpan<byte> word = VcdWords.At(Text, at, out bool isEnded);
            if (!isEnded)
                break;
            if (!expectsIdentifier && word[0] == '#' && timescale.TryParse(word, out long time) && time != VcdTimescale.TooFar)
                times.Add(time);
            expectsIdentifier = !expectsIdentifier && (word[0] | 0x20) is 'b' or 'r' or 's';
            at += word.Length;
        }

        return [.. times];
    }

    protected override bool TryStep(Span<PinChange> block, ref int count)
    {
        VcdWords.SkipSpace(Text);
        ReadOnlySpan<byte> word = VcdWords.At(Text, 0, out bool isEnded);
        if (word.IsEmpty)
            return inComment && StopShort();
        if (!inComment && word[0] is not ((byte)'#' or (byte)'$' or (byte)'`'))
            return TryValue(word);
        if (!isEnded && !Text.AtEnd)
            return false;

        if (inComment)
        {
            inComment = !Ascii.EqualsIgnoreCase(word, "$end"u8);
        }
        else if (word[0] == '#')
        {
            // A time that has lost digits is earlier than the one before it.
            if (!isEnded && !(timescale.TryParse(word, out long time) && time >= Pending.Time))
                return StopShort();
            inDumpOff = false;
            Pending.MoveTo(ParseTime(word), block, ref count);
        }
        else if (!TryKeyword(word))
        {
            return isEnded ? throw NotVcd(word) : StopShort();
        }

        Text.Advance(word.Length);
        return true;
    }

    private bool TryKeyword(ReadOnlySpan<byte> word)
    {
        inComment = Is(word, "$comment"u8) || Is(word, "$attrbegin"u8) || Is(word, "$vcdclose"u8);
        inDumpOff = Is(word, "$dumpoff"u8) || Is(word, "$dumpportsoff"u8);
        bool isDumpOn = Is(word, "$dumpon"u8) || Is(word, "$dumpportson"u8);
        if (inDumpOff)
            pauses.Pause(new SimTime(Pending.Time));
        else if (isDumpOn)
            pauses.Resume(new SimTime(Pending.Time));
        return inComment || inDumpOff || isDumpOn || Is(word, "$end"u8) || Is(word, "$dumpvars"u8) || Is(word, "$dumpall"u8)
            || Is(word, "$dumpports"u8) || Is(word, "$dumpportsall"u8) || Is(word, "$enddefinitions"u8) || Is(word, "```"u8);

        static bool Is(ReadOnlySpan<byte> word, ReadOnlySpan<byte> keyword) => Ascii.EqualsIgnoreCase(word, keyword);
    }

    private long ParseTime(ReadOnlySpan<byte> word)
    {
        if (!timescale.TryParse(word, out long time))
            throw Text.Error($"{TextWindow.Quote(word)} is not a time. Write one such as #1250, or export the capture again.");
        if (time == VcdTimescale.TooFar)
            throw Text.Error(TextLimits.TimeTooFar);
        if (time < Pending.Time)
        {
            throw Text.Error($"time runs backwards, from {new SimTime(Pending.Time)} to {new SimTime(time)}. "
                + "Export the capture again, or split the file here.");
        }

        return time;
    }

    private bool TryValue(ReadOnlySpan<byte> word)
    {
        if (!VcdValue.TryRead(Text.Unread, out VcdValue value))
            return SkipChatter(word);
        if (value.Length > TextLimits.LineBytes)
            throw Text.TooLong();
        bool mayBeCut = value.Length == Text.Unread.Length;
        if (mayBeCut && !((Text.AtEnd || IsPaused) && signals.Identifiers.IsWhole(value.Identifier)))
            return StopShort();
        if (signals.Identifiers.Find(value.Identifier) is not { } signal)
            return SkipChatter(word, $"no $var declares the identifier {TextWindow.Quote(value.Identifier)}. Export the capture again.");
        if (signal.Selected.Length > 0 || (counter is not null && signal.FirstChannel is not null))
        {
            if (!value.HasLevels)
                return SkipChatter(word);
            if (!inDumpOff)
                Apply(signal, value);
        }

        Pending.HasTime = true;
        Text.Advance(value.Length);
        return true;
    }

    private void Apply(VcdSignal signal, VcdValue value)
    {
        // Some writers go on without a $dumpon.
        if (pauses.Since is not null && value.IsHigh(0) is not null)
            pauses.Resume(new SimTime(Pending.Time));
        LineLevels levels = value.LevelsOf(signal);
        Pending.Set(levels);
        if (pauses.Since is null)
            NoteUnknown(levels.Unknown);
        for (int bit = 0; counter is not null && bit < signal.Width; bit++)
        {
            if (value.IsHigh(bit) is bool high)
                counter.Set(signal.FirstChannel!.Value + bit, high, Pending.HasStarted ? Pending.Time : null);
        }
    }

    private bool SkipChatter(ReadOnlySpan<byte> word, string? otherwise = null)
    {
        if (!TextLine.TryFind(Text, 0, out TextLine line))
            return false;
        if (!SigrokChatter.Is(line.In(Text)))
        {
            bool isLastWord = Text.AtEnd && word.Length == Text.Unread.Length;
            return isLastWord ? StopShort() : throw (otherwise is null ? NotVcd(word) : Text.Error(otherwise));
        }

        Text.Advance(line.Next);
        return true;
    }

    // The rest is still to come or, at the end of the file, was cut off.
    private bool StopShort()
    {
        if (Text.AtEnd)
        {
            if (inComment)
                NoteOpenComment();
            else
                NoteCut();
            Text.Advance(Text.Unread.Length);
            inComment = false;
        }

        return false;
    }

    // A comment that has lost its $end takes all the rest with it, so the last line does not say how much was used.
    private void NoteOpenComment() => Notes.Add($"The capture is cut off in line {Text.Line}, inside a comment that has no $end. "
        + $"It was used only up to {new SimTime(Pending.Time)}, where that comment begins.");

    private InputException NotVcd(ReadOnlySpan<byte> word) =>
        Text.Error($"{TextWindow.Quote(word)} is neither a time nor a change of level. Export the capture again.");
}
