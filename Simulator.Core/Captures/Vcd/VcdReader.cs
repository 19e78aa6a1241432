using System.Globalization;
using System.Text;
using Htm16xx.Sim.Captures.Rates;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Vcd;

/// <summary>
/// Reads a value change dump word by word. <see cref="VcdFastPath"/> takes the commonest words; all else, and every error, is here.
/// </summary>
internal sealed class VcdReader : TextCaptureReader
{
    private const int FirstTimes = 2048;

    private readonly VcdSignals signals;
    private readonly VcdPauses pauses;
    private readonly Sampling statedSampling;
    private readonly decimal timescale, lastTick;
    private VcdFastPath? fastPath;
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
        timescale = header.Timescale ?? SimTime.PerNanosecond;
        fastPath = useFastPath ? new VcdFastPath(timescale) : null;
        lastTick = SimTime.Limit.Picoseconds / timescale;
        long? rate = text.Source.SampleRateHz ?? header.Rate.Hertz;
        long quantum = (long)Math.Ceiling(timescale);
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
        (counter, fastPath) = (new VcdEdgeCounter(Channels.Count), null);
        return counter.Edges;
    }

    protected override void Parse(Span<PinChange> block, ref int count)
    {
        while (count < block.Length)
        {
            if (fastPath is not null && Pending.HasStarted && !inComment && pauses.Since is null)
                count += fastPath.Run(Text, Pending, block[count..]);
            if (count < block.Length && !TryWord(block, ref count))
                return;
        }
    }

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
            if (!expectsIdentifier && word[0] == '#' && TryParseTicks(word, out decimal ticks) && ticks <= lastTick)
                times.Add(ToPicoseconds(ticks));
            expectsIdentifier = !expectsIdentifier && (word[0] | 0x20) is 'b' or 'r' or 's';
            at += word.Length;
        }

        return [.. times];
    }

    // False when no whole word is left.
    private bool TryWord(Span<PinChange> block, ref int count)
    {
        VcdWords.SkipSpace(Text);
        ReadOnlySpan<byte> word = VcdWords.At(Text, 0, out bool isEnded);
        if (word.IsEmpty)
            return inComment && StopShort();
        if (!inComment && word[0] is not ((byte)'#' or (byte)'$' or (byte)'`'))
            return TryValue(word, isEnded);
        if (!isEnded && !Text.AtEnd)
            return false;

        if (inComment)
        {
            inComment = !Ascii.EqualsIgnoreCase(word, "$end"u8);
        }
        else if (word[0] == '#')
        {
            // A time that has lost digits is earlier than the one before it.
            if (!isEnded && !(TryParseTicks(word, out decimal ticks) && ToPicoseconds(ticks) >= Pending.Time))
                return StopShort();
            inDumpOff = false;
            Pending.MoveTo(ParseTime(word), block, ref count);
            fastPath?.ExpectDigits(word.Length - 1);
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

    private static bool TryParseTicks(ReadOnlySpan<byte> word, out decimal ticks) =>
        decimal.TryParse(word[1..], NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out ticks)
        && word[^1] != 0;

    private long ToPicoseconds(decimal ticks) =>
        ticks <= lastTick ? (long)Math.Round(ticks * timescale, MidpointRounding.AwayFromZero) : throw Text.Error(TextLimits.TimeTooFar);

    private long ParseTime(ReadOnlySpan<byte> word)
    {
        if (!TryParseTicks(word, out decimal ticks))
            throw Text.Error($"{TextWindow.Quote(word)} is not a time. Write one such as #1250, or export the capture again.");
        long time = ToPicoseconds(ticks);
        if (time < Pending.Time)
        {
            throw Text.Error($"time runs backwards, from {new SimTime(Pending.Time)} to {new SimTime(time)}. "
                + "Export the capture again, or split the file here.");
        }

        return time;
    }

    // "1!" is one word. "b101 !", "r1.5 !" and "sIDLE !" are two, and so is the "1 !" that a few writers use.
    // A port of an extended dump has four: "pU 0 6 <0", with two strengths before the identifier.
    private bool TryValue(ReadOnlySpan<byte> word, bool isEnded)
    {
        bool isScalar = VcdStates.Plain.Has(word[0]);
        bool isPort = word[0] == 'p';
        bool isLevels = isScalar || isPort || word[0] is (byte)'b' or (byte)'B';
        if (!isLevels && word[0] is not ((byte)'r' or (byte)'R' or (byte)'s' or (byte)'S'))
            return SkipChatter(word);
        ReadOnlySpan<byte> value = isScalar ? word[..1] : word[1..], identifier = word[1..];

        // PyMTL3 leaves Python's prefix on: b0b01.
        if (!isPort && value.StartsWith("0b"u8))
            value = value[2..];
        int length = word.Length;
        int wordsLeft = isScalar && !identifier.IsEmpty ? 0 : 1;
        for (wordsLeft += isPort ? 2 : 0; wordsLeft > 0; wordsLeft--)
        {
            length += VcdWords.SpaceAt(Text, length);
            identifier = VcdWords.At(Text, length, out isEnded);
            length += identifier.Length;
        }

        if (!isEnded && !((Text.AtEnd || IsPaused) && signals.IsWhole(identifier)))
            return StopShort();
        if (signals.Find(identifier) is not { } signal)
            return SkipChatter(word, $"no $var declares the identifier {TextWindow.Quote(identifier)}. Export the capture again.");
        if (signal.Selected.Length > 0 || (counter is not null && signal.FirstChannel is not null))
        {
            VcdStates states = isPort ? VcdStates.Ports : VcdStates.Plain;
            if (!isLevels || !states.Spells(value))
                return SkipChatter(word);
            if (!inDumpOff)
                Apply(signal, value, states);
        }

        if (signal.Width == 1 && word[0] is (byte)'0' or (byte)'1')
            fastPath?.Admit(identifier, signal.Lines);
        Pending.HasTime = true;
        Text.Advance(length);
        return true;
    }

    private void Apply(VcdSignal signal, ReadOnlySpan<byte> value, VcdStates states)
    {
        // Some writers go on without a $dumpon.
        if (pauses.Since is not null && states.IsHigh(value, 0) is not null)
            pauses.Resume(new SimTime(Pending.Time));
        foreach ((int bit, ulong lines) in signal.Selected)
        {
            if (states.IsHigh(value, bit) is bool high)
                Pending.Set(lines, high);
            else if (pauses.Since is null)
                NoteUnknown(lines);
        }

        for (int bit = 0; counter is not null && bit < signal.Width; bit++)
        {
            if (states.IsHigh(value, bit) is bool high)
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
            NoteCut();
            Text.Advance(Text.Unread.Length);
            inComment = false;
        }

        return false;
    }

    private InputException NotVcd(ReadOnlySpan<byte> word) =>
        Text.Error($"{TextWindow.Quote(word)} is neither a time nor a change of level. Export the capture again.");
}
