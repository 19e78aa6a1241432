using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>
/// Shares a text format's work between its <see cref="QuickParser"/>, which takes nearly all of it and in a long file runs on every
/// core, and its reader, which takes one word or line wherever that stops.
/// </summary>
internal abstract class QuickTextReader<TParser>(TextWindow text) : TextCaptureReader(text)
    where TParser : QuickParser
{
    // Finding the pins reads only the start of a file, and a short file is over before a thread would have paid for itself.
    private const int PiecesBeforeThreads = 2;
    private const int FewestPiecesLeft = 8;

    // "0,1\n" is as short as a row of a bus can be.
    private const int FewestBytesInRow = 4;

    private TParser? own;
    private TextPieces<TParser>? pieces;

    // The parser whose rows are being handed over, and how many of them have been.
    private TParser? joined;
    private int rowsTaken;

    public override bool UsesSeveralCores => pieces is not null || CanUsePieces;

    /// <summary>Whether the reader is in a state that a quick parser can go on from.</summary>
    protected abstract bool IsOrdinary { get; }

    private int PieceBytes => Text.Source.PieceBytes;

    private bool CanUsePieces => IsOrdinary && Environment.ProcessorCount > 1 && Text.PlainFile?.Left >= FewestPiecesLeft * PieceBytes;

    public override void Dispose()
    {
        pieces?.Dispose();
        base.Dispose();
    }

    protected abstract TParser NewParser(int mostRows);

    /// <summary>Takes one word or line, or does whatever else comes next. False when that needs more text.</summary>
    protected abstract bool TryStep(Span<PinChange> block, ref int count);

    /// <summary>Whether what was parsed needs no refusal and no note, coming where it does.</summary>
    protected virtual bool TryAccept(TParser parser) => parser.Rows.CanFollow(Pending, SilentLines);

    /// <summary>Takes a parser's rows from one of them on, and returns how many.</summary>
    protected virtual int TakeRows(TParser parser, int first, Span<PinChange> block, ref int count) =>
        Pending.MoveThrough(parser.Rows.Later[first..], block, ref count);

    protected sealed override void Parse(Span<PinChange> block, ref int count)
    {
        while (count < block.Length)
        {
            if (rowsTaken < joined?.Rows.Count)
                rowsTaken += TakeRows(joined, rowsTaken, block, ref count);
            else if (!TryParseUnread() && !TryStep(block, ref count))
                return;
        }
    }

    protected sealed override void Refill()
    {
        if (pieces is null && Text.Position >= PiecesBeforeThreads * PieceBytes && CanUsePieces)
        {
            pieces = new TextPieces<TParser>(Text.PlainFile!, PieceBytes, Text.LineEnd, NewParser, Prepare);
            Text.ReadFrom(pieces);
        }

        // A piece may start in a comment, or in the middle of a value. Then the text before it does not end cleanly.
        if (pieces?.Ahead is { } parser && Text.Unread.IsEmpty && IsOrdinary && TryJoin(parser))
            pieces.PassOver(Text);
        else
            base.Refill();
    }

    private TParser NewParser() => NewParser(PieceBytes / FewestBytesInRow);

    private void Prepare(TParser parser) => parser.Rows.Open(before: null, SilentLines);

    private bool TryParseUnread()
    {
        joined = null;
        if (!IsOrdinary || Text.Unread.IsEmpty)
            return false;
        own ??= NewParser();
        own.Rows.Open(Pending, SilentLines);
        int length = own.Parse(Text.Unread);
        if (length == 0 || !TryJoin(own))
            return false;
        Text.Advance(length);
        return true;
    }

    private bool TryJoin(TParser parser)
    {
        if (!TryAccept(parser))
            return false;
        parser.Rows.JoinTo(Pending);
        joined = parser;
        rowsTaken = 0;
        return true;
    }
}
