using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures;

/// <summary>Reads a pass on a second thread, a few blocks ahead. A failure arrives after the blocks that came before it.</summary>
internal sealed class ReadAhead(CapturePass pass) : IDisposable
{
    private const int Blocks = 8;
    private const int BlockLength = 1 << 14;

    private readonly BlockRing<PinChange> ring = new("Capture reader", block => pass.Read(block), Blocks, BlockLength);

    /// <summary>The next changes, valid until the next call. Empty is the end.</summary>
    public ReadOnlySpan<PinChange> NextBlock()
    {
        pass.Cancellation.ThrowIfCancellationRequested();
        return ring.Take(pass.Cancellation);
    }

    public void Dispose()
    {
        pass.Stop();
        ring.DisposeAndWait();
    }
}
