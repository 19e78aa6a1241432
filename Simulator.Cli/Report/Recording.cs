using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Waveforms;

namespace Htm16xx.Sim.Cli.Report;

/// <summary>Listens to a chip for one pass, and keeps what a report shows in a bounded amount of memory.</summary>
internal sealed class Recording : IWireSink, IChipObserver
{
    private readonly ChipModel chip;
    private readonly ChipUnderTest tested;
    private readonly (SimTime? From, SimTime? To) asked;
    private readonly TransactionCollector collector;
    private readonly Timeline timeline;

    public Recording(ChipUnderTest tested, SimTime? from, SimTime? to, Budget budget)
    {
        this.tested = tested;
        chip = tested.Model;
        asked = (from, to);
        Detail = new EdgeDetail(chip, from, to, budget.Stretches);
        Transactions = new TransactionList(chip.Part, tested.NamedBoard, budget.ListBytes);
        Displays = new DisplayTrack(budget.Displays);
        collector = new TransactionCollector(chip, Add);
        timeline = new Timeline(chip, tested.Displays.Add);
        chip.Observer = this;
        chip.Probe = new WireProbe(chip, this, SimTime.Zero - SimTime.Limit, new SimTime(long.MaxValue)) { SkipsScan = true };
    }

    public EdgeDetail Detail { get; }

    public TransactionList Transactions { get; }

    public DisplayTrack Displays { get; }

    /// <summary>Where the input ended.</summary>
    public SimTime InputEnd { get; private set; }

    /// <summary>What <c>--from</c> and <c>--to</c> chose, if either was given.</summary>
    public WaveWindow? Window { get; private set; }

    private bool IsGuessing => tested.NamedBoard is null && !tested.Displays.IsFull;

    /// <summary>Lets time run on to the end of the window, so take the assessment first.</summary>
    public void Finish()
    {
        InputEnd = chip.Now;
        if (asked.To <= chip.Start)
            throw WaveWindow.BeforeInput(asked.To.Value, chip.Start);
        if (asked is not (null, null))
        {
            SimTime from = SimTime.Max(asked.From ?? chip.Start, chip.Start);
            Window = new WaveWindow(from,
                asked.To ?? (from < InputEnd ? InputEnd : from + chip.Scan.Clock.FrameLength(chip.Scan.After.Grids)));
        }

        // A step further, because the probe writes an instant only once the chip has left it.
        chip.AdvanceTo(SimTime.Max(InputEnd + new SimTime(1), Window?.To ?? InputEnd));
        Detail.Finish();
    }

    public void OnWires(SimTime time, Wires wires) => Detail.Add(time, wires);

    public void OnRegisters(SimTime time, RegisterState registers)
    {
        if (Displays.Latest?.State == registers.Display)
            return;
        var change = new DisplayChange(time, registers.Display, chip.Scan);
        Displays.Add(change, chip.Port.Transactions);
        Detail.Add(change);
    }

    public void OnByte(BusByte value)
    {
        collector.OnByte(value);
        Detail.Add(value);
        if (IsGuessing)
            timeline.OnByte(value);
    }

    public void OnFrameEnd(BusFrame frame) => collector.OnFrameEnd(frame);

    public void OnDisplayChanged(SimTime time)
    {
        if (IsGuessing)
            timeline.OnDisplayChanged(time);
    }

    public void OnTouchWord(SimTime time, ushort word) => Add(Transactions.RowOf(time, word));

    private void Add(Transaction transaction) => Add(Transactions.RowOf(transaction));

    private void Add(Row row)
    {
        if (!Transactions.TryAdd(row))
            Detail.Add(row);
    }
}
