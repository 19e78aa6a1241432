using System.Runtime.CompilerServices;
using Htm16xx.Sim.Chip.TwoWire;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip;

/// <summary>
/// The one chip model, which captures, vectors and the virtual device all drive. It is event-driven: state changes only at a pin
/// change, a key contact or a touch timer, and outputs are worked out from the time asked about.
/// Not modelled: analog behaviour (slopes but for a <see cref="LineModel"/>, currents, touch sensitivity), test mode,
/// and what silicon does once a limit is broken.
/// </summary>
internal sealed class ChipModel
{
    // The port again as its own type, so that no edge costs a virtual call; null on the other bus.
    private readonly SerialPort? threeWire;

    private long nextEvent = long.MaxValue;

    public ChipModel(Part part, ChipSetup setup)
    {
        Part = part;
        Setup = setup;
        Log = new FindingLog();
        Registers = new Registers(this);
        Scan = ScanPlan.Start(new ScanClock(part.Scan, setup.OscillatorHz), setup.Phase, part.GridsIn(null));
        Port = part.IsTwoWire ? new TwoWirePort(this) : new SerialPort(this);
        threeWire = Port as SerialPort;
        Watch = new DisplayWatch(this);
        Traffic = new TrafficWatch(this);
        Stalls = new StallWatch(this);
        Contacts = new ContactSchedule(this);
        Keys = new KeyMatrix(this);
        KeyRead = new KeyRead(this);
        TouchPads = new TouchPads(this);
        TouchPort = new TouchPort(this);
        Lines = setup.Load is null ? null : new LineModel(this, setup.Load);
        Judge(Sampling.Exact);
    }

    private ChipModel(ChipModel other)
    {
        Part = other.Part;
        Setup = other.Setup;
        Scan = other.Scan;
        Now = other.Now;
        Start = other.Start;
        nextEvent = other.nextEvent;
        HasBegun = other.HasBegun;
        Sampling = other.Sampling;
        CoarsestRateHz = other.CoarsestRateHz;
        KeySource = other.KeySource;
        Log = other.Log.Clone();
        Registers = ChipBlock.Copy(other.Registers, this);
        Port = ChipBlock.Copy(other.Port, this);
        threeWire = Port as SerialPort;
        Watch = ChipBlock.Copy(other.Watch, this);
        Traffic = ChipBlock.Copy(other.Traffic, this);
        Stalls = ChipBlock.Copy(other.Stalls, this);
        Contacts = ChipBlock.Copy(other.Contacts, this);
        Keys = ChipBlock.Copy(other.Keys, this);
        KeyRead = ChipBlock.Copy(other.KeyRead, this);
        TouchPads = ChipBlock.Copy(other.TouchPads, this);
        TouchPort = ChipBlock.Copy(other.TouchPort, this);
        Lines = other.Lines is null ? null : ChipBlock.Copy(other.Lines, this);
    }

    public Part Part { get; }

    public ChipSetup Setup { get; }

    public FindingLog Log { get; }

    public BusPort Port { get; }

    public Registers Registers { get; }

    public DisplayWatch Watch { get; }

    public TrafficWatch Traffic { get; }

    public StallWatch Stalls { get; }

    public ContactSchedule Contacts { get; }

    public KeyMatrix Keys { get; }

    public KeyRead KeyRead { get; }

    public TouchPads TouchPads { get; }

    public TouchPort TouchPort { get; }

    /// <summary>Null when the lines are ideal.</summary>
    public LineModel? Lines { get; }

    public ScanPlan Scan { get; private set; }

    /// <summary>Whether it has had its starting levels.</summary>
    public bool HasBegun { get; private set; }

    /// <summary>The time of the first pin change.</summary>
    public SimTime Start { get; private set; }

    public SimTime Now { get; private set; }

    public Sampling Sampling { get; private set; }

    /// <summary>The lowest sample rate that any of the traffic was judged at.</summary>
    public long? CoarsestRateHz { get; private set; }

    public KeySource KeySource { get; set; }

    public IChipObserver? Observer { get; set; }

    /// <summary>Told before every change of state, so that it can write out the waveforms up to it.</summary>
    public WireProbe? Probe { get; set; }

    public DisplayState Display => Registers.Display with { ShortingKeys = Keys.Shorting };

    /// <summary>A copy with no observer and no probe.</summary>
    public ChipModel Clone() => new(this);

    /// <summary>Says how finely the changes from here on were sampled.</summary>
    public void Judge(Sampling sampling)
    {
        Sampling = sampling;
        if (sampling.RateHz < (CoarsestRateHz ?? long.MaxValue))
            CoarsestRateHz = sampling.RateHz;
        Port.Judge(sampling);
        TouchPort.Judge(sampling);
    }

    /// <summary>The hot loop. Times must not run backwards; the very first change gives the starting levels.</summary>
    public void Apply(ReadOnlySpan<PinChange> changes)
    {
        if (!HasBegun && !changes.IsEmpty)
        {
            BeginCapture(changes[0], Pins.Bus);
            changes = changes[1..];
        }

        if (threeWire is null)
            Apply((TwoWirePort)Port, changes);
        else
            Apply(threeWire, changes);
    }

    private void Apply(TwoWirePort port, ReadOnlySpan<PinChange> changes)
    {
        for (int next = 0; next < changes.Length;)
        {
            PinChange change = changes[next++];
            AdvanceTo(change.Time);
            port.Step(change.Time.Picoseconds, ulong.MaxValue, change.Levels);
            if (port.IsInWrittenByte && Probe is null)
                next = port.RunClocks(changes, next);
        }
    }

    private void Apply(SerialPort port, ReadOnlySpan<PinChange> changes)
    {
        bool isProbed = Probe is not null && !changes.IsEmpty && Probe.Overlaps(SimTime.Min(Now, changes[0].Time), changes[^1].Time);
        for (int next = 0; next < changes.Length;)
        {
            Step(port, changes[next++]);
            if (port.IsAtRisingClock(Now) && (!isProbed || Probe!.TakesClocks))
                next = port.RunClocks(changes, next, nextEvent, isProbed ? Probe : null);
            else if (port.IsLeftOut && !isProbed)
                next = port.PassStrayClocks(changes, next, nextEvent);
            Now = changes[next - 1].Time;
        }
    }

    private void Step(SerialPort port, PinChange change)
    {
        AdvanceTo(change.Time);
        port.Step(change.Time.Picoseconds, ulong.MaxValue, change.Levels);
    }

    public void Apply(PinChange change)
    {
        if (HasBegun)
            Set(change.Time, ulong.MaxValue, change.Levels);
        else
            BeginCapture(change, Pins.Bus);
    }

    /// <summary>Takes a capture's first sample. Its levels are no edges: nothing is known of when the lines got there.</summary>
    /// <param name="first">The sample.</param>
    /// <param name="captured">The pins that the capture has.</param>
    public void BeginCapture(PinChange first, ulong captured)
    {
        if (HasBegun)
        {
            AdvanceTo(first.Time);
        }
        else
        {
            HasBegun = true;
            Start = first.Time;
            Now = first.Time;
            Probe?.BeginAt(first.Time);
        }

        bool isPowerOn = Setup.PowerOn && first.Time == Start;
        Port.Begin(first, hasBus: (captured & Pins.Clk) != 0, isPowerOn);
        if (Part.HasTouch && (captured & Pins.Bin2) != 0)
            TouchPort.BeginCapture(first, isPowerOn);
        AdvanceTo(first.Time);
    }

    /// <summary>Passes over a stretch that the instrument did not record. The host may have sent anything in it.</summary>
    /// <param name="from">When it began.</param>
    /// <param name="first">The first sample after it.</param>
    /// <param name="captured">The pins that the capture has.</param>
    public void CrossGap(SimTime from, PinChange first, ulong captured)
    {
        AdvanceTo(SimTime.Max(Now, from));
        Log.Add(RuleId.TruncatedCapture, new Place(Now), 0, $"the capture has a gap from {Now} to {first.Time}, which went unchecked");
        Port.Interrupt();
        TouchPort.EndCapture();
        Watch.OnGap();
        Registers.Forget();
        Observer?.OnDisplayChanged(Now);
        AdvanceTo(first.Time);
        Port.Resume(first, hasBus: (captured & Pins.Clk) != 0);
        if (Part.HasTouch && (captured & Pins.Bin2) != 0)
            TouchPort.BeginCapture(first, isPowerOn: false);
    }

    /// <summary>Sets some pins of a chip that has had its starting levels, and leaves the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(SimTime time, ulong pins, ulong levels)
    {
        AdvanceTo(time);
        if (threeWire is SerialPort port)
            port.Step(time.Picoseconds, pins, levels);
        else
            Port.Step(time.Picoseconds, pins, levels);
    }

    /// <summary>As <see cref="Set"/>, for a live host, which knows which lines it lets go.</summary>
    public void Drive(SimTime time, ulong pins, LineDrive drive)
    {
        if (Lines is not null && KeySource == KeySource.Modelled)
            Lines.Drive(time, pins, drive);
        else
            Set(time, pins, drive.Levels);
    }

    /// <summary>A live host reads the line on which the chip answers.</summary>
    public bool Sample(SimTime time) => threeWire is null ? ((TwoWirePort)Port).Sample(time) : KeyRead.Sample(time);

    /// <summary>Lets time pass, which costs only the contacts and timers that fall due.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AdvanceTo(SimTime time)
    {
        if (time.Picoseconds >= nextEvent || Probe is not null)
            RunEvents(time);
        Now = time;
    }

    /// <summary>Ends a capture: a transaction still open is reported to the observer as cut.</summary>
    public void Finish(SimTime end)
    {
        AdvanceTo(SimTime.Max(Now, end));
        Port.ReportOpenFrame();
    }

    /// <summary>Every pin as it is now.</summary>
    public Wires WiresNow() => ScanDrive.At(Part, Display, Scan, Scan.Locate(Now)) | UnscannedWires(Now);

    /// <summary>The bus and touch pins, at a time from now until the next change of state.</summary>
    public Wires UnscannedWires(SimTime time)
    {
        bool dout = Port.OutputAt(time) && !KeyRead.IsLineRising;
        ulong bus = Port.Levels & Pins.Bus;
        if (!dout && KeySource == KeySource.Modelled && !Setup.SeparateDout)
            bus &= ~Pins.Dio;
        return new Wires(bus << Wires.BusShift | (dout ? Wires.Dout : 0) | (ulong)TouchPort.Bin << Wires.BinShift, 0);
    }

    /// <summary>Called by a block whose next timer has moved.</summary>
    public void Reschedule() => nextEvent = Math.Min(
        Math.Min(Math.Min(Contacts.NextEvent, Keys.NextEvent), Lines?.NextEvent ?? long.MaxValue),
        Math.Min(TouchPads.NextEvent, TouchPort.NextEvent));

    /// <summary>Joins a scan that is already under way, of which this is one frame.</summary>
    public void JoinScan(ScanFrame frame) => Scan = new ScanPlan(Scan.Clock, frame, frame);

    public void ChangeMode(SimTime time, int mode)
    {
        Keys.ScanTo(time);
        Scan = Scan.WithGridsAfter(time, Part.GridsIn(mode));
    }

    private void RunEvents(SimTime until)
    {
        while (nextEvent <= until.Picoseconds)
        {
            var time = new SimTime(nextEvent);
            Probe?.WriteUntil(time);
            if (Contacts.NextEvent == nextEvent)
                Contacts.RunNext();
            else if (Lines?.NextEvent == nextEvent)
                Lines.RunTimer(time);
            else if (Keys.NextEvent == nextEvent)
                Keys.ScanTo(time);
            else if (TouchPads.NextEvent == nextEvent)
                TouchPads.RunTimers(time);
            else
                TouchPort.RunTimer(time);
            Reschedule();
        }

        Probe?.WriteUntil(until);
    }
}
