using System.Text;
using System.Text.Unicode;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>Reads a log's lines as text, and numbers them.</summary>
internal sealed class LogLines(TextWindow text)
{
    private long number = text.Line;
    private bool endedInCarriageReturn;

    /// <summary>How far into the unread text the lines so far reach.</summary>
    public int Offset { get; private set; }

    /// <summary>Whether the last line had no line end, so that it may have been cut.</summary>
    public bool IsLastOpen { get; private set; }

    /// <summary>The next line, if all of it has arrived.</summary>
    public bool TryRead(out SourceLine line)
    {
        // The two halves of a CRLF may arrive apart.
        if (endedInCarriageReturn && text.Unread[Offset..] is [(byte)'\n', ..])
            Offset++;
        endedInCarriageReturn &= Offset == text.Unread.Length && text.Unread is not [.., (byte)'\n'];
        line = default;
        if (!TextLine.TryFind(text, Offset, out TextLine place))
            return false;
        ReadOnlySpan<byte> bytes = place.In(text);
        string decoded = Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : TextDecoding.Decode(bytes, TextDecoding.CodePageOf(bytes));
        line = new SourceLine(decoded, number++);
        Offset = place.Next;
        IsLastOpen = !place.IsEnded;
        endedInCarriageReturn = text.Unread[Offset - 1] == '\r';
        return true;
    }

    /// <summary>Lets go of the text that has been read.</summary>
    public void Release()
    {
        text.Advance(Offset);
        Offset = 0;
    }
}
