using System.Diagnostics;
using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>The part of a text capture that is in memory, and which line it has reached.</summary>
internal sealed class TextWindow(TextSource source) : IDisposable
{
    /// <summary>This many bytes either side of <see cref="Unread"/> may be loaded, though they mean nothing.</summary>
    public const int Margin = 64;

    // Small enough to stay in a core's cache between being read and being parsed.
    private const int BlockBytes = 128 << 10;

    private ITextInput input = new Utf8Input(source);
    private byte[] buffer = new byte[BlockBytes + 2 * Margin];
    private int start = Margin, end = Margin;
    private long bytesDropped, linesDropped;
    private byte lineEnd;
    private Workers? background;
    private Task<int>? arriving;

    public TextSource Source => source;

    public ReadOnlySpan<byte> Unread => buffer.AsSpan(start, end - start);

    /// <summary>Whether <see cref="Unread"/> is all that is left.</summary>
    public bool AtEnd { get; private set; }

    /// <summary>The bytes passed so far.</summary>
    public long Position => bytesDropped + start - Margin;

    /// <summary>The line on which <see cref="Unread"/> starts. Lines are counted a block at a time, so parsers need not.</summary>
    public long Line => LineAt(0);

    /// <summary>LF, unless the first line ends in CR alone.</summary>
    public byte LineEnd => lineEnd == 0 ? FindLineEnd() : lineEnd;

    /// <summary>The file that the rest of the text is in, if it needs no unpacking or decoding and so can be read in any order.</summary>
    public FileView? PlainFile => input is Utf8Input { PassesThrough: true } ? source.Stream as FileView : null;

    /// <summary>A piece of the file as a message may show it: short, in quotes and without control characters.</summary>
    public static string Quote(ReadOnlySpan<byte> bytes)
    {
        const int Longest = 40;
        ReadOnlySpan<byte> shown = bytes[..Math.Min(bytes.Length, Longest)];
        string text = TextDecoding.Decode(shown, TextDecoding.CodePageOf(shown));
        return $"'{string.Concat(text.Select(c => char.IsControl(c) ? '?' : c))}{(bytes.Length > Longest ? "..." : "")}'";
    }

    public long LineAt(int offset) =>
        1 + linesDropped + TextVectors.Count(buffer.AsSpan(Margin..(start + offset)), LineEnd);

    public InputException Error(string causeAndFix, int offset = 0) => InputException.AtLine(source.Name, LineAt(offset), causeAndFix);

    public InputException TooLong(int offset = 0) =>
        Error($"the line is longer than the limit of {TextLimits.LineBytes >> 20} MB. Export the capture again.", offset);

    public void Advance(int count) => start += count;

    /// <summary>From now on, the text comes from here.</summary>
    public void ReadFrom(ITextInput other) => input = other;

    /// <summary>Counts text that was read elsewhere. It comes next, and nothing is unread.</summary>
    public void PassOver(int bytes, int lines)
    {
        bytesDropped += bytes;
        linesDropped += lines;
    }

    /// <summary>Waits for more to be added to <see cref="Unread"/>, or for the end.</summary>
    public void Fill()
    {
        int count = arriving is null ? input.Read(MakeRoom().Span) : Workers.ResultOf(arriving);
        arriving = null;
        end += count;
        AtEnd = count == 0;
    }

    /// <summary>Fills if anything arrives in time. If not, the read goes on in the background for the next call to collect.</summary>
    public bool TryFill(TimeSpan patience)
    {
        if (arriving is null)
        {
            Memory<byte> room = MakeRoom();
            background ??= new Workers("Live text");
            arriving = background.Start(() => input.Read(room.Span));
        }

        if (!Workers.EndsWithin(arriving, patience))
            return false;
        Fill();
        return true;
    }

    /// <summary>Fills once, and then up to a size; a live source gets only a moment to reach it.</summary>
    public void FillTo(int size)
    {
        Fill();
        for (long began = Stopwatch.GetTimestamp(); !AtEnd && Unread.Length < size;)
        {
            TimeSpan left = TimeSpan.FromMilliseconds(250) - Stopwatch.GetElapsedTime(began);
            if (!source.IsLive)
                Fill();
            else if (left <= TimeSpan.Zero || !TryFill(left))
                return;
        }
    }

    public void Dispose() => background?.Dispose();

    private Memory<byte> MakeRoom()
    {
        linesDropped = Line - 1;
        bytesDropped = Position;
        int kept = end - start;
        byte[] target = buffer.Length - kept - 2 * Margin < Utf8Input.MinRoom ? new byte[2 * buffer.Length] : buffer;
        Unread.CopyTo(target.AsSpan(Margin));
        (buffer, start, end) = (target, Margin, Margin + kept);
        return buffer.AsMemory(end..^Margin);
    }

    private byte FindLineEnd()
    {
        ReadOnlySpan<byte> text = buffer.AsSpan(Margin..end);
        int first = text.IndexOfAny((byte)'\r', (byte)'\n');
        ReadOnlySpan<byte> rest = first < 0 ? [] : text[first..].TrimStart((byte)'\r');
        if (rest.IsEmpty)
            return (byte)'\n';
        lineEnd = rest[0] == '\n' ? (byte)'\n' : (byte)'\r';
        return lineEnd;
    }
}
