using System.Numerics;
using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Device;

/// <summary>
/// A virtual device's log as a source. It repeats what the host and the finger did, rather than what the wires carried, so the chip
/// finds what the device found.
/// </summary>
internal sealed class DeviceLogSource : ISource
{
    // The bits of a change. The first few are those of the chip's pins, but that DIO's says that the host drives it low.
    private const int DrivesHighBit = 3;
    private const int EarlyReadBit = 5;
    private const int FirstKeyBit = 6;

    private readonly string path;
    private readonly LogHeader header;
    private readonly RunOptions options;
    private readonly CaptureFile file;
    private readonly CapturePass pass;
    private readonly Key[] keys;
    private readonly PinChange[] block = new PinChange[1 << 12];
    private ChipModel chip = null!;
    private ulong levels;

    private DeviceLogSource(string path, LogHeader header, RunOptions options, CaptureFile file, CapturePass pass, ChipPlan plan)
    {
        this.path = path;
        this.header = header;
        this.options = options;
        this.file = file;
        this.pass = pass;
        keys = [.. HostSignals.KeysOf(plan.Part)];
        Chips = [plan];
    }

    public SourceSummary Summary => new(path, pass.Reader.Format, "a virtual device's log");

    public IReadOnlyList<ChipPlan> Chips { get; }

    public IReadOnlyList<string> Inputs => [path, .. options.NamedFiles];

    public IReadOnlyList<string> Notes => [.. pass.Notes];

    public double? Progress => pass.Progress;

    /// <summary>Null for any other file, and where the options ask for the log to be read as a plain capture of another setup.</summary>
    public static DeviceLogSource? TryOpen(string path, RunOptions options)
    {
        bool asksForCapture = options.Presses.Count > 0 || options.Capture.SampleRateHz is not null
            || options.Capture.Deglitch > SimTime.Zero;
        if (asksForCapture || options.Chips is not [{ Stb: null, Clk: null, Dio: null, Dout: null, Bin2: null, Bin3: null } given])
            return null;
        if (LogHeader.Read(path) is not LogHeader header || (given.Chip ?? header.Part) is not string name)
            return null;
        Part part = PartCatalog.Get(name);
        if (header.Part is not null && header.Part != part.Name)
            return null;
        Board? board = (given.Board ?? header.Board) is string wiring ? BoardCatalog.Get(wiring, part) : null;

        var file = CaptureFile.Open(path, options.Capture);
        CapturePass? pass = null;
        DeviceLogSource? source = null;
        try
        {
            pass = file.Start(options.Capture.Cancellation);
            if (Select(pass.Reader, part) is BusSignals signals)
                source = new DeviceLogSource(path, header, options, file, pass,
                    new ChipPlan(part, board, options.AppliedTo(header.Setup), signals));
            return source;
        }
        finally
        {
            if (source is null)
            {
                pass?.Dispose();
                file.Dispose();
            }
        }
    }

    public void Connect(IReadOnlyList<ChipModel> chips)
    {
        chip = chips.Single();
        chip.KeySource = KeySource.Modelled;
        chip.JoinScan(header.Frame);
    }

    public bool PlayNext(Action? whenQuiet = null)
    {
        int count = pass.Read(block);
        foreach (PinChange change in block.AsSpan(0, count))
        {
            if (!chip.HasBegun)
                Begin(change);
            Play(change);
        }

        if (count > 0)
            return true;
        chip.AdvanceTo(SimTime.Max(chip.Now, pass.Reader.End));
        if (chip.Port.Transactions + chip.TouchPort.Reads == 0 && chip.Port.WhyNoTransaction is null && !options.PadsSuffice)
            throw InputException.In(path,
                "no transaction found. Open the log before the driver runs, and let time pass between its edges.");
        return false;
    }

    public void Dispose()
    {
        pass.Dispose();
        file.Dispose();
    }

    // Null if a signal is missing.
    private static BusSignals? Select(CaptureReader reader, Part part)
    {
        string?[] names =
        [
            part.IsTwoWire ? null : "STB", "CLK", HostSignals.DrivesLow, HostSignals.DrivesHigh, part.HasTouch ? "BIN2" : null,
            HostSignals.EarlyRead,
            .. HostSignals.KeysOf(part).Select(HostSignals.NameOf),
        ];
        if (names.OfType<string>().Any(name => Find(name) is null))
            return null;
        reader.Select([.. names.Select(name => name is null ? null : Find(name))]);
        return new BusSignals(Find("STB"), Find("CLK"), Find("DIO"));

        Channel? Find(string name) => reader.Channels.FirstOrDefault(channel => channel.Name.Split('.')[^1] == name);
    }

    private static ulong PinsOf(ulong levels) =>
        ((levels & Pins.Idle) ^ Pins.Dio) | ((levels >> DrivesHighBit & 1) * Pins.DioDrivenHigh);

    // What the host did at the log's first instant is merged into its first levels.
    private void Begin(PinChange first)
    {
        levels = first.Levels & (1UL << EarlyReadBit);
        for (int index = 0; index < keys.Length; index++)
        {
            if ((header.HeldKeys & chip.Part.Keys.MaskOf(keys[index])) == 0)
                continue;
            chip.Contacts.Set(keys[index], SimTime.Zero, closed: true);
            levels |= 1UL << (FirstKeyBit + index);
        }

        chip.BeginCapture(first with { Levels = chip.Setup.PowerOn ? Pins.Idle : PinsOf(first.Levels) }, Pins.Idle);
    }

    private void Play(PinChange change)
    {
        ulong changed = levels ^ change.Levels;
        levels = change.Levels;
        chip.AdvanceTo(change.Time);
        for (ulong rest = changed >> FirstKeyBit; rest != 0; rest &= rest - 1)
        {
            int index = BitOperations.TrailingZeroCount(rest);
            chip.Contacts.Set(keys[index], change.Time, closed: (levels >> (FirstKeyBit + index) & 1) != 0);
        }

        chip.Set(change.Time, Pins.Bus | Pins.DioDrivenHigh | (chip.Part.HasTouch ? Pins.Bin2 : 0), PinsOf(levels));
        if ((changed >> EarlyReadBit & 1) != 0)
            chip.Sample(change.Time);
    }
}
