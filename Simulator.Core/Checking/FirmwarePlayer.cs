using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Firmware;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Checking;

/// <summary>The closed loop: an emulated MCU with chips on its pins, all powered on at time 0.</summary>
internal sealed class FirmwarePlayer : IMcuSurroundings, IDisposable
{
    // A transaction still open after this long has stalled.
    private static readonly SimTime LongestTransaction = SimTime.FromMilliseconds(50);

    private readonly ChipModel[] chips;
    private readonly McuWiring[] wirings;
    private readonly McuPin[] busPins;
    private readonly SharedAnswers? shared;
    private readonly Emulator emulator;
    private McuPorts ports;

    public FirmwarePlayer(Target target, IReadOnlyList<CapturedChip> wired, CancellationToken cancellation)
    {
        chips = [.. wired.Select(chip => chip.Model)];
        wirings = [.. wired.Select(chip => new McuWiring(chip, target.Mcu))];
        busPins = [.. wired.SelectMany(chip => new[] { chip.Signals.Stb, chip.Signals.Clk, chip.Signals.Dio }).OfType<Channel>()
            .Select(channel => McuPin.FromNumber(channel.Index))];
        shared = wired.Where(chip => !chip.IsDouble).ToArray() is [_, _, ..] several ? new SharedAnswers(several) : null;
        Trail = new CodeTrail(target, chips, cancellation);
        PinSet wiredPins = PinSet.Of(wirings.SelectMany(wiring => wiring.Wired));
        PinSet askedPins = PinSet.Of(wirings.SelectMany(wiring => wiring.Asked));
        emulator = new Emulator(target, this, wiredPins, askedPins, cancellation);
    }

    public SimTime Now { get; private set; }

    public CodeTrail Trail { get; }

    public PinRecording Recording { get; } = new();

    public SerialLog Serial => Recording.Serial;

    public IEnumerable<string> Notes => emulator.Notes.Concat(Recording.NoteOnUnsetOutputs(busPins))
        .Concat(wirings.Select(wiring => wiring.Note).OfType<string>().Distinct());

    public void RunUntil(SimTime time)
    {
        PowerOn();
        emulator.RunUntil(time);
        AdvanceChips(time);
    }

    /// <summary>Runs on to the end of any open transaction, since where a run stops is no fault of the firmware.</summary>
    public void Finish()
    {
        PowerOn();
        SimTime limit = Now + LongestTransaction;
        while (Array.Exists(chips, chip => chip.Port.IsInTransaction))
        {
            if (emulator.Step(limit))
                continue;
            Now = limit;
            break;
        }

        AdvanceChips(Now);
        shared?.Check();
        Serial.Finish();
    }

    public void OnPort(SimTime time, in McuEvent change)
    {
        Now = time;
        Recording.OnPort(time, change);
        ports.Bits[change.Port] = change.Bits;
        ports.Outputs[change.Port] = change.Outputs;
        ports.Peripheral[change.Port] = change.Peripheral;
        shared?.Check();
        bool isOnBus = false;
        foreach (McuWiring wiring in wirings)
            isOnBus |= wiring.Drive(time, ports);
        if (isOnBus)
            Trail.Add(time, change.Origin);
    }

    public byte OnRead(SimTime time, in McuEvent read, out bool isSteady)
    {
        Now = time;
        PortAnswer answer = default;
        foreach (McuWiring wiring in wirings)
            wiring.Answer(time, read, ports, ref answer);
        Trail.Add(time, read.Origin);
        isSteady = !answer.MayChange;
        return (byte)((ports.Bits[read.Port] | answer.OnLines) & ~answer.Low);
    }

    public void OnSerial(SimTime time, int port, byte value) => Serial.Add(time, port, value);

    public void Dispose() => emulator.Dispose();

    // Not before the play, so that observers and probes can be set first.
    private void PowerOn()
    {
        foreach (ChipModel chip in chips.Where(chip => !chip.HasBegun))
        {
            chip.KeySource = KeySource.Modelled;
            chip.Apply(new PinChange(SimTime.Zero, Pins.Idle));
        }
    }

    private void AdvanceChips(SimTime time)
    {
        Now = time;
        foreach (ChipModel chip in chips)
            chip.AdvanceTo(time);
    }
}
