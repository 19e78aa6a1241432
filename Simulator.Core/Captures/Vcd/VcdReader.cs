using System.Buffers;
using System.Globalization;
using System.Text;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Vcd;

/// <summary>
/// Reads a value change dump word by word. <see cref="VcdFastPath"/> takes the commonest words; all else, and every error, is here.
/// </summary>
internal sealed class VcdReader : TextCaptureReader
{
    private static readonly SearchValues<byte> States = SearchValues.Create("01xXzZhHlLuUwW-"u8);

    private readonly VcdSignals signals;
    private readonly decimal timescale, lastTick;
    private VcdFastPath? fastPath;
    private VcdEdgeCounter? counter;
    private bool inComment, inDumpOff;

    public VcdReader(TextWindow text, VcdHeader header, bool useFastPath)
        : base(text)
    {
        signals = new VcdSignals(header.Variables, Notes);
        if (signals.Channels.Count == 0)
            throw text.Error("the VCD declares no wires or vectors. Export the bus as logic channels.");
        if (header.Timescale is null)
            Notes.Add("The VCD has no $timescale, so its times were taken as nanoseconds.");
        timescale = header.Timescale ?? SimTime.PerNanosecond;
        fastPath = useFastPath ? new VcdFastPath(timescale) : null;
        lastTick = SimTime.Limit.Picoseconds / timescale;
        long? rate = text.Source.SampleRateHz ?? header.Rate.Hertz;
        Sampling = header.IsUntimed ? Sampling.Untimed : new Sampling(rate, new SimTime((long)Math.Ceiling(timescale)));
        if (header.IsUntimed)
            Notes.Add("The VCD was made from an input without times, so timing cannot be checked.");
        else if (rate is null && header.Rate.Doubt is { } doubt)
            Notes.Add(doubt);
    }

    public override string Format => "VCD";

    public override IReadOnlyList<Channel> Channels => signals.Channels;

    public override Sampling Sampling { get; }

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
            if (fastPath is not null && Pending.HasStarted && !inComment)
                count += fastPath.Run(Text, Pending, block[count..]);
            if (count < block.Length && !TryWord(block, ref count))
                return;
        }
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
        inDumpOff = Is(word, "$dumpoff"u8);
        return inComment || inDumpOff || Is(word, "$end"u8) || Is(word, "$dumpvars"u8) || Is(word, "$dumpon"u8) || Is(word, "$dumpall"u8)
            || Is(word, "$enddefinitions"u8) || Is(word, "```"u8);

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
    private bool TryValue(ReadOnlySpan<byte> word, bool isEnded)
    {
        bool isScalar = States.Contains(word[0]), isLevels = isScalar || word[0] is (byte)'b' or (byte)'B';
        if (!isLevels && word[0] is not ((byte)'r' or (byte)'R' or (byte)'s' or (byte)'S'))
            return SkipChatter(word);
        ReadOnlySpan<byte> value = isScalar ? word[..1] : word[1..], identifier = word[1..];
        int length = word.Length;
        if (!isScalar || identifier.IsEmpty)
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
            if (!isLevels || value.IsEmpty || value.ContainsAnyExcept(States))
                return SkipChatter(word);
            Apply(signal, value);
        }

        if (signal.Width == 1 && word[0] is (byte)'0' or (byte)'1')
            fastPath?.Admit(identifier, signal.Lines);
        Pending.HasTime = true;
        Text.Advance(length);
        return true;
    }

    // A short value is filled on the left with its first state, or with 0 if that is a 1. Null is unknown.
    private static bool? IsHigh(ReadOnlySpan<byte> value, int bit)
    {
        int state = (bit < value.Length ? value[^(bit + 1)] : (value[0] | 0x20) is '1' or 'h' ? '0' : value[0]) | 0x20;
        return state is '0' or 'l' ? false : state is '1' or 'h' or 'z' ? true : null;
    }

    private void Apply(VcdSignal signal, ReadOnlySpan<byte> value)
    {
        foreach ((int bit, ulong lines) in signal.Selected)
        {
            if (IsHigh(value, bit) is bool high)
                Pending.Set(lines, high);
            else if (!inDumpOff)
                NoteUnknown(lines);
        }

        for (int bit = 0; counter is not null && bit < signal.Width; bit++)
        {
            if (IsHigh(value, bit) is bool high)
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
