using System.Collections.Concurrent;
using Htm16xx.Sim.Captures.Opening;

namespace Htm16xx.Sim.Tests.Captures.Fixtures;

/// <summary>Standard input as a program feeds it: a read blocks until there is something, or until the pipe is closed.</summary>
internal sealed class Pipe : ForwardStream
{
    private readonly BlockingCollection<byte[]> pieces = [];
    private Memory<byte> piece;

    public static Pipe Closed(byte[] content, int pieceBytes = 1 << 16)
    {
        var pipe = new Pipe();
        pipe.Feed(content, pieceBytes);
        pipe.Close();
        return pipe;
    }

    public void Feed(byte[] content, int pieceBytes = 1 << 16)
    {
        foreach (byte[] each in content.Chunk(pieceBytes))
            pieces.Add(each);
    }

    public override int Read(Span<byte> buffer)
    {
        if (piece.IsEmpty && pieces.TryTake(out byte[] next, Timeout.Infinite))
            piece = next;
        int count = Math.Min(buffer.Length, piece.Length);
        piece.Span[..count].CopyTo(buffer);
        piece = piece[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        pieces.CompleteAdding();
        base.Dispose(disposing);
    }
}
