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

    private readonly List<(SimTime Time, byte Port, byte Toggled)> changes = [];
    private readonly SimTime[] lastMoved = new SimTime[McuPin.Count];
    private PinSet low;

    public bool IsFull => changes.Count >= MostChanges;

    public int Count => changes.Count;

    public static Channel ChannelOf(McuPin pin) => new(pin.Number, pin.ToString());

    public IEnumerable<McuPin> MovedAfter(SimTime time) =>
        Enumerable.Range(0, McuPin.Count).Where(number => lastMoved[number] > time).Select(McuPin.FromNumber);

    public void OnPort(SimTime time, in McuEvent change)
    {
        var toggled = (byte)(low[change.Port] ^ ~change.Levels);
        if (toggled == 0 || IsFull)
            return;
        low[change.Port] ^= toggled;
        changes.Add((time, change.Port, toggled));
        for (int left = toggled; left != 0; left &= left - 1)
            lastMoved[new McuPin(change.Port, BitOperations.TrailingZeroCount(left)).Number] = time;
    }

    public byte OnRead(SimTime time, in McuEvent read, out bool isSteady)
    {
        isSteady = false;
        return (byte)~low[read.Port];
    }

    public void OnSerial(SimTime time, int port, byte value)
    {
    }

    /// <summary>A reading of these pins from the start.</summary>
    public CaptureReader Read(IEnumerable<McuPin> pins) => new Reader(this, [.. pins.Select(ChannelOf)]);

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
                levels ^= bitOfPin[new McuPin(port, BitOperations.TrailingZeroCount(toggled)).Number];
        }
    }
}
