namespace Htm16xx.Sim.Tests.Reference;

/// <summary>Keeps all that the engine says to an observer or a probe.</summary>
internal sealed class Recorder(ChipModel chip = null) : IChipObserver, IWireSink
{
    public List<BusByte> Bytes { get; } = [];

    public List<BusFrame> Frames { get; } = [];

    public List<(long Time, Wires Wires)> Edges { get; } = [];

    /// <summary>Every call, in order.</summary>
    public List<object> Calls { get; } = [];

    /// <summary>
    /// Bytes of the given chip that the fast path took. It moves the chip's time only when a run of clocks ends, which shows it at
    /// work with no counter in the hot loop.
    /// </summary>
    public int FastBytes { get; private set; }

    public void OnByte(BusByte value)
    {
        Keep(Bytes, value);
        if (chip?.Now < value.Time)
            FastBytes++;
    }

    public void OnFrameEnd(BusFrame frame) => Keep(Frames, frame);

    public void OnWires(SimTime time, Wires wires) => Keep(Edges, (time.Picoseconds, wires));

    public void OnDisplayChanged(SimTime time) => Calls.Add(time);

    public void OnTouchWord(SimTime time, ushort word) => Calls.Add((time, word));

    public void OnRegisters(SimTime time, RegisterState registers) => Calls.Add((time, registers));

    private void Keep<T>(List<T> list, T item)
    {
        list.Add(item);
        Calls.Add(item);
    }
}
