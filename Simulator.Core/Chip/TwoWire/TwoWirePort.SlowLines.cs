using System.Runtime.CompilerServices;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Chip.TwoWire;

// What is lost when a host is too quick for the lines of a LineModel.
internal sealed partial class TwoWirePort
{
    private bool hasLostEdges;

    private bool IsDioRising
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Chip.Lines is not null && Chip.KeyRead.IsLineRising;
    }

    public override void OnPulledLowEarly(SimTime time, ulong lines)
    {
        ulong rising = Chip.Lines!.Rising;
        if ((lines & rising & Pins.Clk) != 0 && isOpen)
        {
            AddLostEdge(time.Picoseconds, $"a clock pulse never reached the chip, because {Slowness(Pins.Clk)}");
            return;
        }

        // The host means a START, for which both lines must have risen. What that costs shows in other findings.
        bool isClkLetGo = ((Levels | rising) & Pins.Clk) != 0;
        if ((lines & Pins.Dio) != 0 && isClkLetGo && !answer.IsLow && (!isOpen || (rising & Pins.Dio) != 0))
        {
            string text = $"a START never reached the chip, because {Slowness((rising & Pins.Dio) != 0 ? Pins.Dio : Pins.Clk)}";
            Chip.Log.Add(RuleId.SlowLine, new Occurrence(new Place(time), 0, text) { Level = Severity.Warning });
        }
    }

    private void AddLostOne(long time) => AddLostEdge(time, $"a 1 was clocked in as 0, because {Slowness(Pins.Dio)}");

    private void AddLostEdge(long time, string text)
    {
        hasLostEdges = true;
        Chip.Log.Add(RuleId.SlowLine, PlaceOf(time, bits - 1) with { Transaction = Executed }, 0, text);
    }

    private string Slowness(ulong line)
    {
        string name = line == Pins.Clk ? "CLK" : "DIO";
        return Chip.Lines!.RiseTime(line) is SimTime rise ? $"{name} takes {rise} to rise" : $"nothing pulls {name} up";
    }
}
