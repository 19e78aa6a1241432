using System.Text;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>A stream's bytes less the byte-order mark, with UTF-16 and UTF-32 turned into UTF-8 and all else passed through.</summary>
internal sealed class Utf8Input(TextSource source) : ITextInput
{
    /// <summary>The least room that <see cref="Read"/> needs.</summary>
    public const int MinRoom = 4096;

    private bool sniffed;
    private Encoding? encoding;
    private Decoder? wide;
    private bool endsInNarrowLine;
    private char[] characters = [];

    /// <summary>Whether the rest of the stream's bytes will be given as they are.</summary>
    public bool PassesThrough => sniffed && wide is null;

    public int Read(Span<byte> room)
    {
        if (PassesThrough)
        {
            int read = source.Stream.Read(room);
            RefuseMixed(room[..read]);
            return read;
        }

        // UTF-8 takes at most one and a half times the bytes of UTF-16.
        Span<byte> raw = room[..(room.Length / 2)];
        while (true)
        {
            int least = sniffed ? 1 : source.IsLive ? 3 : TextDecoding.SniffBytes, markLength = 0;
            int count = source.Stream.ReadAtLeast(raw, least, throwOnEndOfStream: false);
            if (!sniffed)
                encoding = TextDecoding.WideEncodingOf(raw[..count], out markLength);
            wide ??= encoding?.GetDecoder();
            sniffed = true;
            RefuseMixed(raw[..count]);
            int written = Convert(raw[markLength..count], room);
            if (written > 0 || count == 0)
                return written;
        }
    }

    private void RefuseMixed(ReadOnlySpan<byte> raw)
    {
        bool isMixed = encoding is null ? MixedText.HasWideLine(raw) : MixedText.HasNarrowLine(raw);
        if (isMixed || (raw.IsEmpty && endsInNarrowLine))
            throw MixedText.Refusal(source.Name);
        endsInNarrowLine = Encoding.Unicode.Equals(encoding) && MixedText.EndsInNarrowLine(raw);
    }

    private int Convert(ReadOnlySpan<byte> raw, Span<byte> room)
    {
        if (wide is null)
        {
            raw.CopyTo(room);
            return raw.Length;
        }

        if (characters.Length < raw.Length / 2 + 4)
            characters = new char[raw.Length / 2 + 4];
        return Encoding.UTF8.GetBytes(characters.AsSpan(0, wide.GetChars(raw, characters, flush: false)), room);
    }
}
