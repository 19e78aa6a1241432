using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;

namespace Htm16xx.Sim.Checking;

internal abstract record TimelineEvent(SimTime Time);

/// <summary>A new look of the display.</summary>
/// <param name="Time">The change that completed it.</param>
/// <param name="Appearance">The look.</param>
/// <param name="State">The registers behind it.</param>
/// <param name="SettlingTimes">How long it lasted, against what it takes to settle: 1 is settled, and it stops counting at 2.</param>
/// <param name="IsLast">The input ended on it, so it is reported however short it was.</param>
internal sealed record DisplayEvent(SimTime Time, Appearance Appearance, DisplayState State, double SettlingTimes, bool IsLast)
    : TimelineEvent(Time);

/// <summary>A key read, or a touch read, that differs from the one before.</summary>
internal sealed record KeysEvent(SimTime Time, IReadOnlyList<Key> Keys) : TimelineEvent(Time);

/// <summary>
/// Tells settled displays from the steps of a refresh, and reports them and the keys read in time order. A look is settled once the bus
/// has carried nothing but key reads for 2 ms, or once it has lasted 20 ms, or when a main loop comes round: a burst, a key read, and a
/// burst to the same address. Both times stretch on a slow bus. Input without times is split by <see cref="UntimedRefresh"/>.
/// </summary>
/// <param name="chip">The chip that this observes.</param>
/// <param name="report">Takes each event.</param>
/// <param name="leastSettlingTimes">1 for settled displays, 0 for every step.</param>
internal sealed class Timeline(ChipModel chip, Action<TimelineEvent> report, double leastSettlingTimes = 1) : IChipObserver
{
    private const double Certain = 2;
    private const long Quiet = 2 * SimTime.PerMillisecond;
    private const long Lasting = 20 * SimTime.PerMillisecond;
    private const int QuietClocks = 4 * 8;
    private const int LastingClocks = 64 * 8;
    private const int BurstBytes = 4;

    private readonly List<TimelineEvent> heldBack = [];
    private readonly UntimedRefresh untimed = new(chip.Part.Protocol);
    private Appearance current = Appearance.Of(chip.Part, chip.Display);
    private Appearance reported = Appearance.Of(chip.Part, chip.Display);

    // The current look has yet to be reported or passed over.
    private bool isPending;
    private SimTime currentSince;
    private DisplayState currentState;
    private double settlingTimes;
    private SimTime lastActivity;

    private Command command;
    private int bytes;
    private int burstCommand = -1;
    private bool hasReadSinceBurst;

    private SimTime keysReadAt;
    private ulong lastKeys;
    private int lastWord = TouchPort.WordOf(0);

    public void OnByte(BusByte value)
    {
        Elapse(value.Time);
        if (!chip.Sampling.HasTiming && untimed.EndsBefore(value, current))
            Resolve(Certain);
        if (value.Role == ByteRole.Command)
        {
            command = chip.Part.Protocol.Decode(value.Value);
            bytes = 0;
            keysReadAt = value.Time;
            hasReadSinceBurst |= command.IsRead;
            if (command.Value == burstCommand && hasReadSinceBurst && chip.Sampling.HasTiming)
                Resolve(Certain);
        }
        else if (++bytes == BurstBytes && command.Kind == CommandKind.Address)
        {
            burstCommand = command.Value;
            hasReadSinceBurst = false;
        }

        lastActivity = command.IsRead ? lastActivity : value.Time;
    }

    public void OnFrameEnd(BusFrame frame)
    {
        // A read that stops early says nothing of the keys after that.
        KeyReading reading = frame.KeyBits;
        ulong keys = chip.Part.Keys.Decode(reading) | (lastKeys & ~chip.Part.Keys.CoveredBy(reading));
        if (frame.Number == 0 || reading.Length == 0 || keys == lastKeys || chip.Part.Keys.StrayBits(reading) != 0)
            return;
        lastKeys = keys;
        Report(new KeysEvent(keysReadAt, [.. chip.Part.Keys.KeysIn(keys)]));
    }

    public void OnTouchWord(SimTime time, ushort word)
    {
        Elapse(time);
        if (word == lastWord || !TouchPort.IsValid(word))
            return;
        lastWord = word;
        Report(new KeysEvent(time, [.. TouchPort.KeysIn(word)]));
    }

    public void OnDisplayChanged(SimTime time)
    {
        DisplayState state = chip.Display;
        var appearance = Appearance.Of(chip.Part, state);
        if (appearance == current)
            return;
        Elapse(time);
        Resolve(settlingTimes);
        current = appearance;
        isPending = true;
        currentSince = time;
        currentState = state;
        settlingTimes = 0;
        lastActivity = time;
    }

    /// <summary>Reports the look that is still open, if it has settled by now.</summary>
    public void CatchUp() => Elapse(chip.Now);

    /// <summary>Reports the look that is still open: at the end, or when a live source has gone quiet.</summary>
    public void Flush()
    {
        Elapse(chip.Now);
        Resolve(chip.Sampling.HasTiming ? settlingTimes : Certain, isLast: true);
    }

    private void Elapse(SimTime now)
    {
        if (!isPending || !chip.Sampling.HasTiming)
            return;
        long period = Math.Min(chip.Port.ShortestPeriod?.Picoseconds ?? 0, long.MaxValue / LastingClocks);
        double quiet = (double)(now - lastActivity).Picoseconds / Math.Max(Quiet, QuietClocks * period);
        double lasted = (double)(now - currentSince).Picoseconds / Math.Max(Lasting, LastingClocks * period);
        settlingTimes = double.MaxNative(settlingTimes, double.MaxNative(quiet, lasted));
        if (settlingTimes >= Certain)
            Resolve(Certain);
    }

    private void Resolve(double finalSettlingTimes, bool isLast = false)
    {
        if (isPending && current != reported && (isLast || finalSettlingTimes >= leastSettlingTimes))
        {
            reported = current;
            report(new DisplayEvent(currentSince, current, currentState, finalSettlingTimes, isLast));
        }

        isPending = false;
        heldBack.ForEach(report);
        heldBack.Clear();
    }

    private void Report(KeysEvent read)
    {
        if (!isPending)
            report(read);
        else
            heldBack.Add(read);
    }
}
