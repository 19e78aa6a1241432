using System.Numerics;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Firmware;

/// <summary>
/// What the MCU did with all its pins, up to a limit, as an analyzer would have seen it with a pull-up on each and nothing else. That
/// makes it a capture, in which pins are found as in any other. As the surroundings of a run, it leaves the pins open.
/// </summary>
internal sealed class PinRecording : IMcuSurroundings
{
    private const int MostChanges = 1 << 19;

    // Setting a pin up moves it, or switches its pull-up, fewer times than this.
    private const int FewestChangesInUse = 4;

    // A key read may switch the pull-up off and on for each of its bytes, which is fewer times than this.
    private const int FewestChangesAfterRead = 16;

    private readonly List<(SimTime Time, byte Port, byte Toggled)> changes = [];
    private readonly SimTime[] lastMoved = new SimTime[McuPin.Count];
    private readonly int[] moves = new int[McuPin.Count];
    private readonly int[] writesAsInput = new int[McuPin.Count];
    private PinSet low;
    private PinSet bits;
    private PinSet outputs;
    private PinSet unsetOutputs;
    private PinSet everOutput;
    private PinSet everPeripheral;

    public bool IsFull => changes.Count >= MostChanges;

    public int Count => changes.Count;

    public SerialLog Serial { get; } = new();

    public static Channel ChannelOf(McuPin pin) => new(pin.Number, pin.ToString());

    public IEnumerable<McuPin> MovedAfter(SimTime time) =>
        Enumerable.Range(0, McuPin.Count).Where(number => lastMoved[number] > time).Select(McuPin.FromNumber);

    /// <summary>Whether the pin moved more than setting it up would explain.</summary>
    public bool IsBusy(McuPin pin) => moves[pin.Number] >= FewestChangesInUse;

    public bool WasDrivenByPeripheral(McuPin pin) => everPeripheral.Has(pin);

    /// <summary>Names those of these pins that were used as outputs while they were inputs; nothing if there are none.</summary>
    public IEnumerable<string> NoteOnUnsetOutputs(IEnumerable<McuPin> pins)
    {
        McuPin[] unset = [.. pins.Distinct().Where(pin => unsetOutputs.Has(pin))];
        if (unset.Length > 0)
        {
            yield return $"The firmware writes to {string.Join(", ", unset)} as an input, which only switches the pull-up, "
                + "so what it sends is lost. Make each pin an output first, with pinMode or its DDR bit.";
        }
    }

    public void OnPort(SimTime time, in McuEvent change)
    {
        CountWritesAsInput(change);
        everPeripheral[change.Port] |= change.Peripheral;
        var toggled = (byte)(low[change.Port] ^ ~change.Levels);
        if (toggled == 0 || IsFull)
            return;
        low[change.Port] ^= toggled;
        changes.Add((time, change.Port, toggled));
        for (int left = toggled; left != 0; left &= left - 1)
        {
            int pin = LowestPin(change.Port, left);
            lastMoved[pin] = time;
            moves[pin]++;
        }
    }

    public byte OnRead(SimTime time, in McuEvent read, out bool isSteady)
    {
        isSteady = false;
        return (byte)~low[read.Port];
    }

    public void OnSerial(SimTime time, int port, byte value) => Serial.Add(time, port, value);

    /// <summary>A reading of these pins from the start.</summary>
    public CaptureReader Read(IEnumerable<McuPin> pins) => new Reader(this, [.. pins.Select(ChannelOf)]);

    private static int LowestPin(int port, int mask) => new McuPin(port, BitOperations.TrailingZeroCount(mask)).Number;

    private void CountWritesAsInput(in McuEvent change)
    {
        for (int left = change.Outputs & ~outputs[change.Port]; left != 0; left &= left - 1)
            writesAsInput[LowestPin(change.Port, left)] = 0;
        everOutput[change.Port] |= change.Outputs;
        for (int left = (bits[change.Port] ^ change.Bits) & ~change.Outputs; left != 0; left &= left - 1)
        {
            var pin = McuPin.FromNumber(LowestPin(change.Port, left));
            if (++writesAsInput[pin.Number] >= (everOutput.Has(pin) ? FewestChangesAfterRead : FewestChangesInUse))
                unsetOutputs[pin.Port] |= pin.Mask;
        }

        bits[change.Port] = change.Bits;
        outputs[change.Port] = change.Outputs;
    }

    private sealed class Reader(PinRecording recording, IReadOnlyList<Channel> channels) : CaptureReader
    {
        private readonly ulong[] bitOfPin = new ulong[McuPin.Count];
        private ulong levels;
        private int next = -1;

        public override string Format => "firmware";

        public override IReadOnlyList<Channel> Channels => channels;

        public override Sampling Sampling => Sampling.Exact;

        public override void Select(IReadOnlyList<Channel?> selected)
        {
            foreach ((int bit, Channel? channel) in selected.Index().Where(each => each.Item is not null))
            {
                bitOfPin[channel!.Index] |= 1UL << bit;
                levels |= 1UL << bit;
            }
        }

        public override int Read(Span<PinChange> block)
        {
            int count = 0;
            if (next < 0)
            {
                block[count++] = new PinChange(SimTime.Zero, levels);
                next = 0;
            }

            while (count < block.Length && next < recording.Count)
            {
                ulong before = levels;
                End = recording.changes[next].Time;
                while (next < recording.Count && recording.changes[next].Time == End)
                    Toggle(recording.changes[next].Port, recording.changes[next++].Toggled);
                if (levels != before)
                    block[count++] = new PinChange(End, levels);
            }

            return count;
        }

        private void Toggle(int port, int toggled)
        {
            for (; toggled != 0; toggled &= toggled - 1)
                levels ^= bitOfPin[LowestPin(port, toggled)];
        }
    }
}
