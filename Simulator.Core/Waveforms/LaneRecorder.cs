using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Waveforms;

/// <summary>Keeps waveforms in memory, a lane for each signal, and refuses more changes than a drawing could use.</summary>
/// <param name="signals">What is kept.</param>
/// <param name="openDrain">Tell a released pin from a driven one.</param>
/// <param name="refuse">Words the refusal, from the start and the length of a window that would do.</param>
internal sealed class LaneRecorder(SignalSet signals, bool openDrain, Func<SimTime, SimTime, InputException> refuse) : IWireSink
{
    public const int MaxChanges = 1_000_000;

    private readonly Wire[] wires = [.. signals.Wires];
    private SimTime? start;
    private int changes;

    public IReadOnlyList<Lane> Lanes { get; } =
    [
        .. signals.Wires.Select(wire => new Lane(wire.Name, 1)),
        .. signals.Registers.Select(register => new Lane(register.Name, register.Width)),
    ];

    public void OnWires(SimTime time, Wires levels)
    {
        for (int i = 0; i < wires.Length; i++)
        {
            Level level = levels[wires[i]];
            Set(i, time, level == Level.Unknown ? Lane.Unknown : openDrain && level == wires[i].Released ? Lane.Released : (int)level);
        }
    }

    public void OnRegisters(SimTime time, RegisterState registers)
    {
        for (int i = 0; i < signals.Registers.Count; i++)
            Set(wires.Length + i, time, signals.Registers[i].Read(registers) ?? Lane.Unknown);
    }

    private void Set(int lane, SimTime time, int value)
    {
        start ??= time;
        if (Lanes[lane].Set(time, value) && ++changes > MaxChanges)
            throw refuse(start.Value, WaveWindow.RoundDown((time - start.Value).Picoseconds));
    }
}
