using Htm16xx.Sim.Captures.Opening;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>
/// Reads the rest of a text file in pieces, and parses them on every core before it is known what comes before each. All the text is
/// still given out in order, but it pauses at each piece's first whole line. There the reader may take what was parsed in its place.
/// </summary>
internal sealed class TextPieces<TParser> : ITextInput, IDisposable
    where TParser : QuickParser
{
    // Enough that no thread runs out while the reader is busy with a piece.
    private const int PiecesForEachThread = 4;

    private readonly FileView file;
    private readonly int pieceBytes;
    private readonly byte lineEnd;
    private readonly Action<TParser> prepare;
    private readonly OrderedWork<Piece> work;
    private Piece? current;
    private int given;

    /// <param name="file">Where the text that has been read so far ends.</param>
    /// <param name="pieceBytes">How much is read and parsed at a time.</param>
    /// <param name="lineEnd">The byte that ends this file's lines.</param>
    /// <param name="newParser">Each piece has its own.</param>
    /// <param name="prepare">Makes a parser ready for its next piece. It is called on the reader's thread.</param>
    public TextPieces(FileView file, int pieceBytes, byte lineEnd, Func<TParser> newParser, Action<TParser> prepare)
    {
        this.file = file;
        this.pieceBytes = pieceBytes;
        this.lineEnd = lineEnd;
        this.prepare = prepare;
        work = new OrderedWork<Piece>("Text parser", file.Left / pieceBytes);
        for (int i = 0; i < PiecesForEachThread * work.Threads; i++)
            Queue(new Piece(pieceBytes, newParser()));
    }

    /// <summary>The parser that has read what <see cref="Read"/> would give next, if any has.</summary>
    public TParser? Ahead => current is { ParsedBytes: > 0 } piece && given == piece.FirstLine ? piece.Parser : null;

    /// <summary>Leaves out the text that <see cref="Ahead"/> has read. Its rows are valid until the next <see cref="Read"/>.</summary>
    public void PassOver(TextWindow text)
    {
        given += current!.ParsedBytes;
        text.PassOver(current.ParsedBytes, current.ParsedLines);
    }

    public int Read(Span<byte> room)
    {
        if (current is null || (given == pieceBytes && current.Length == pieceBytes))
        {
            if (current is not null)
                Queue(current);
            current = null;
            current = work.Take();
            given = 0;
        }

        int pause = given < current.FirstLine ? current.FirstLine : current.Length;
        int count = Math.Min(room.Length, pause - given);
        current.Text.Slice(given, count).CopyTo(room);
        given += count;
        return count;
    }

    public void Dispose() => work.Dispose();

    private void Queue(Piece piece)
    {
        long offset = file.Reserve(pieceBytes);
        prepare(piece.Parser);
        work.Add(() => piece.Load(file, offset, lineEnd));
    }

    private sealed class Piece(int bytes, TParser parser)
    {
        private readonly byte[] buffer = GC.AllocateUninitializedArray<byte>(bytes + (2 * TextWindow.Margin));

        public TParser Parser => parser;

        /// <summary>Only the file's last piece is short.</summary>
        public int Length { get; private set; }

        public ReadOnlySpan<byte> Text => buffer.AsSpan(TextWindow.Margin, Length);

        /// <summary>Where the first whole line starts; 0 if there is none.</summary>
        public int FirstLine { get; private set; }

        public int ParsedBytes { get; private set; }

        public int ParsedLines { get; private set; }

        public Piece Load(FileView file, long offset, byte lineEnd)
        {
            Length = file.ReadReserved(offset, buffer.AsSpan(TextWindow.Margin, bytes));
            FirstLine = Text.IndexOf(lineEnd) + 1;
            ParsedBytes = FirstLine == 0 ? 0 : parser.Parse(Text[FirstLine..]);
            ParsedLines = TextVectors.Count(Text.Slice(FirstLine, ParsedBytes), lineEnd);
            return this;
        }
    }
}
