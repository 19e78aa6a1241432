using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures;

/// <summary>Reads a pass on a second thread, a few blocks ahead. A failure arrives after the blocks that came before it.</summary>
internal sealed class ReadAhead : IDisposable
{
    private const int Blocks = 8;
    private const int BlockLength = 1 << 14;

    private readonly CapturePass pass;
    private readonly BlockingCollection<PinChange[]> empty = [];
    private readonly BlockingCollection<ArraySegment<PinChange>> filled = [];
    private readonly Thread thread;
    private ExceptionDispatchInfo? failure;
    private PinChange[]? lent;

    public ReadAhead(CapturePass pass)
    {
        this.pass = pass;
        for (int i = 0; i < Blocks; i++)
            empty.Add(GC.AllocateUninitializedArray<PinChange>(BlockLength));
        thread = new Thread(Fill) { IsBackground = true, Name = "Capture reader" };
        thread.Start();
    }

    /// <inheritdoc cref="BusCapture.NextBlock()"/>
    public ReadOnlySpan<PinChange> NextBlock()
    {
        if (lent is not null)
            empty.Add(lent);
        lent = null;
        if (!filled.TryTake(out var block, Timeout.Infinite, pass.Cancellation))
            failure?.Throw();
        lent = block.Array;
        return block;
    }

    public void Dispose()
    {
        pass.Stop();
        thread.Join();
        empty.Dispose();
        filled.Dispose();
    }

    private void Fill()
    {
        try
        {
            while (empty.Take(pass.Cancellation) is var block && pass.Read(block) is > 0 and int count)
                filled.Add(new ArraySegment<PinChange>(block, 0, count));
        }
        catch (Exception e)
        {
            failure = ExceptionDispatchInfo.Capture(e);
        }

        filled.CompleteAdding();
    }
}
