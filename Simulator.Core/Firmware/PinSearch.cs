using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Captures.PinFinding;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Protocols;

namespace Htm16xx.Sim.Firmware;

/// <summary>
/// Decides which of the MCU's pins the chips are on. Pins that were not given are found by a trial run with nothing attached, which
/// lasts until a bus shows itself.
/// </summary>
internal sealed class PinSearch
{
    private const int MostPinsListed = 12;

    // Also how long the trial goes on once a chip is found, for those that are set up just after it.
    private static readonly SimTime FirstLook = SimTime.FromMilliseconds(40);

    private readonly Target target;
    private readonly GivenPins[] given;
    private readonly CancellationToken cancellation;
    private SimTime? searchedUntil;

    /// <param name="target">The firmware.</param>
    /// <param name="perChip">The pins that the user gave: one for all the chips, or one for each.</param>
    /// <param name="leastChips">How many chips the user has spoken of.</param>
    /// <param name="limit">For how long the trial may run.</param>
    public PinSearch(Target target, IReadOnlyList<CaptureOptions> perChip, int leastChips, SimTime limit)
    {
        this.target = target;
        cancellation = perChip[0].Cancellation;
        given = [.. perChip.Select(Resolve)];
        if (given.All(chip => chip.IsWhole))
            Chips = [.. given.Select(chip => chip.Completing(new BusSignals(chip.Stb, chip.Clk, chip.Dio)))];
        else
            TryOut(leastChips, limit);
        if (Chips.Distinct().Count() < Chips.Count)
            throw InputException.In(target.Image.Path, $"two chips are given the same pins, {Chips[0]}. Name each chip once.");
    }

    /// <summary>A channel's index is its pin's number.</summary>
    public IReadOnlyList<BusSignals> Chips { get; private set; } = [];

    public IReadOnlyList<string> Notes { get; private set; } = [];

    /// <summary>The refusal of firmware that sent nothing to a chip.</summary>
    /// <param name="recording">What it did.</param>
    /// <param name="ran">For how long.</param>
    /// <param name="signals">Where the chip is; null when none was found.</param>
    /// <param name="notes">What else is known of the run.</param>
    public InputException NoTraffic(PinRecording recording, SimTime ran, BusSignals? signals, IEnumerable<string> notes)
    {
        McuPin[] moved = [.. recording.MovedAfter(SimTime.Zero)];
        string pins = string.Join(", ", moved.Take(MostPinsListed)) + (moved.Length > MostPinsListed ? " and more" : "");
        bool isTwoWire = given[0].Protocol?.TwoWire is not null;
        bool couldBeBus = moved.Count(recording.IsBusy) >= (isTwoWire ? 2 : 3);
        string what = moved.Length == 0 ? "no pin moved" : $"only {pins} moved";
        string[] unset = signals is null ? [.. recording.NoteOnUnsetOutputs(target.Mcu.Pins)] : [];
        List<string> said = [.. notes, .. unset];
        if (couldBeBus)
        {
            string like = isTwoWire ? "two of them like CLK and DIO" : "three of them like STB, CLK and DIO";
            what = signals is null ? $"{pins} moved, but no {like}" : $"the pins that moved are {pins}";
            said.Add($"{(signals is null ? "Give" : "Check")} {(isTwoWire ? $"{Setting.Clk} and {Setting.Dio}" : Setting.BusPins)}.");
        }
        else if (moved.Length > 0 && !moved.Any(recording.IsBusy))
        {
            what = $"{pins} did no more than go to a first level";
        }

        bool usesSpi = !isTwoWire && target.Mcu.Spi?.Sck is McuPin sck && recording.WasDrivenByPeripheral(sck) && recording.IsBusy(sck);
        if (usesSpi)
            said.Add("On the SPI, the chip needs mode 3, the lowest bit first, MOSI as an output, and STB low until a byte is out.");
        recording.Serial.Finish();
        if (recording.Serial.Last is SerialLine last)
            said.Add($"Its last serial line, at {last.Time}, was \"{last.Text}\".");
        said.Add($"If it starts later, give a longer {Setting.Duration}.");

        bool isClocked = signals?.Clk is Channel clk ? recording.IsBusy(McuPin.FromNumber(clk.Index)) : couldBeBus && usesSpi;
        if (!isClocked && unset.Length == 0)
            said.Add("It may be waiting for something that is not emulated, such as a sensor or USB serial.");
        string failure = isClocked ? "sent nothing that reads as a command" : "never touched the bus";
        string where = signals is null ? "" : $" ({signals})";
        return InputException.In(target.Image.Path,
            $"the firmware {failure}{where} in {ran} on the {target}: {what}. {string.Join(' ', said)}");
    }

    /// <summary>The chips that the whole of a run shows, if they are not those that the trial found.</summary>
    public IReadOnlyList<BusSignals>? OthersIn(PinRecording recording)
    {
        bool IsKnown(McuPin pin) => Chips.Any(chip => chip.Channels.Contains(PinRecording.ChannelOf(pin)));
        if (searchedUntil is not SimTime until || recording.MovedAfter(until).All(IsKnown) || Find(recording) is not { } found)
            return null;
        bool areSame = found.Chips.SelectMany(chip => chip.Channels).SequenceEqual(Chips.SelectMany(chip => chip.Channels));
        return areSame ? null : found.Chips;
    }

    /// <summary>Takes the result of <see cref="OthersIn"/> as final.</summary>
    public void Adopt(IReadOnlyList<BusSignals> chips)
    {
        Chips = chips;
        searchedUntil = null;
    }

    private GivenPins Resolve(CaptureOptions options)
    {
        string?[] typed = [options.Stb, options.Clk, options.Dio, options.Dout, options.Bin2, options.Bin3];
        if (options is { Protocol.TwoWire: not null, Stb: not null })
            throw InputException.In(target.Image.Path, $"a two-wire part has no STB. Leave {Setting.Stb} out.");
        var pins = new Channel?[typed.Length];
        foreach ((int role, string? text) in typed.Index().Where(each => each.Item is not null))
        {
            Setting setting = ChannelLookup.OptionOf((Role)role);
            Channel pin = PinRecording.ChannelOf(target.FindPin(text!, setting));
            if (Array.IndexOf(pins, pin) is >= 0 and int other)
            {
                throw InputException.In(target.Image.Path,
                    $"{ChannelLookup.OptionOf((Role)other)} and {setting} both name {pin.Name}. Give each its own pin.");
            }

            pins[role] = pin;
        }

        return new GivenPins(pins[0], pins[1], pins[2], pins[3], pins[4], pins[5]) { Protocol = options.Protocol };
    }

    private void TryOut(int leastChips, SimTime limit)
    {
        var recording = new PinRecording();
        using var emulator = new Emulator(target, recording, wired: default, asked: default, cancellation);
        SimTime reached = SimTime.Zero;
        bool isSettled = false;
        bool wasSettled = false;
        while (reached < limit && !recording.IsFull && !wasSettled)
        {
            wasSettled = isSettled;
            reached = SimTime.Min(limit, reached + (isSettled ? FirstLook : SimTime.Max(FirstLook, new SimTime(reached.Picoseconds / 4))));
            int before = recording.Count;
            emulator.RunUntil(reached);
            if (recording.Count == before || Find(recording) is not { } found)
                continue;
            Chips = found.Chips;
            Notes = found.Notes;
            isSettled = Chips.Count >= leastChips && Notes.Count == 0;
        }

        searchedUntil = reached;
        if (Chips.Count == 0)
            throw NoTraffic(recording, reached, null, emulator.Notes);
    }

    // Null when no bus shows yet.
    private (IReadOnlyList<BusSignals> Chips, IReadOnlyList<string> Notes)? Find(PinRecording recording)
    {
        IEnumerable<McuPin> named = given.SelectMany(chip => new[] { chip.Stb, chip.Clk, chip.Dio }).OfType<Channel>()
            .Select(channel => McuPin.FromNumber(channel.Index));
        McuPin[] pins = [.. recording.MovedAfter(SimTime.Zero).Union(named).OrderBy(pin => pin.Number)];
        using var file = CaptureFile.Of(target.Image.Path, () => recording.Read(pins));
        try
        {
            CaptureOptions[] perChip = [.. given.Select(chip => chip.Options(cancellation))];
            var finder = new ChipFinder(file, [.. pins.Select(PinRecording.ChannelOf)], perChip);
            if (finder.Quiet.Count > 0)
                finder.FindLate(finder.Quiet);
            return ([.. finder.Chips.Select((chip, index) => given[Math.Min(index, given.Length - 1)].Completing(chip))], finder.Notes);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private sealed record GivenPins(Channel? Stb, Channel? Clk, Channel? Dio, Channel? Dout, Channel? Bin2, Channel? Bin3)
    {
        public Protocol? Protocol { get; init; }

        public bool IsWhole => Clk is not null && Dio is not null && (Stb is not null || Protocol?.TwoWire is not null);

        public CaptureOptions Options(CancellationToken cancellation) =>
            new() { Stb = Stb?.Name, Clk = Clk?.Name, Dio = Dio?.Name, Protocol = Protocol, Cancellation = cancellation };

        // With nothing attached, a pin that is only read never moves, so these can only be given.
        public BusSignals Completing(BusSignals bus) => bus with { Dout = Dout, Bin2 = Bin2, Bin3 = Bin3 };
    }
}
