using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Waveforms;

/// <summary>
/// Passes waveforms to a sink on a second thread, a block at a time, because spelling them out and writing them is as much work as
/// finding them. A failure of the sink is thrown here a few blocks later, or by <see cref="Finish"/>.
/// </summary>
/// <param name="sink">Must be left alone until this is finished or disposed.</param>
/// <param name="progress">Told the time reached as each block goes. It may throw to stop the run.</param>
internal sealed class WireRelay(IWireSink sink, Action<SimTime> progress) : IWireSink, IDisposable
{
    private const int Blocks = 4;
    private const int WiresInBlock = 1 << 13;
    private const int RegistersInBlock = 1 << 10;

    private readonly Workers workers = new("Waveform writer");
    private readonly Queue<Task<Block>> sent = [];
    private Block filling = new();

    public void OnWires(SimTime time, Wires wires)
    {
        Block block = filling;
        block.Wires[block.Count++] = (time, wires);
        if (block.Count == WiresInBlock)
            Send(time);
    }

    public void OnRegisters(SimTime time, RegisterState registers)
    {
        filling.Registers.Add((filling.Count, time, registers));
        if (filling.Registers.Count == RegistersInBlock)
            Send(time);
    }

    /// <summary>Returns once the sink has had everything.</summary>
    public void Finish(SimTime end)
    {
        Send(end);
        while (sent.TryDequeue(out Task<Block>? job))
            Workers.ResultOf(job);
    }

    public void Dispose() => workers.DisposeAndWait();

    private void Send(SimTime reached)
    {
        progress(reached);
        Block full = filling;
        sent.Enqueue(workers.Start(() => full.EmptyInto(sink)));
        filling = sent.Count < Blocks ? new Block() : Workers.ResultOf(sent.Dequeue());
    }

    private sealed class Block
    {
        public (SimTime Time, Wires Wires)[] Wires { get; } = GC.AllocateUninitializedArray<(SimTime, Wires)>(WiresInBlock);

        public int Count { get; set; }

        /// <summary>Each with how many of the wires came before it.</summary>
        public List<(int Place, SimTime Time, RegisterState State)> Registers { get; } = [];

        public Block EmptyInto(IWireSink sink)
        {
            int next = 0;
            foreach ((int place, SimTime time, RegisterState state) in Registers)
            {
                PassWires(sink, next..place);
                sink.OnRegisters(time, state);
                next = place;
            }

            PassWires(sink, next..Count);
            Registers.Clear();
            Count = 0;
            return this;
        }

        private void PassWires(IWireSink sink, Range range)
        {
            foreach ((SimTime time, Wires wires) in Wires.AsSpan(range))
                sink.OnWires(time, wires);
        }
    }
}
