using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>
/// Looks over the first changes of a bus whose pins were taken on trust, for swapped probes.
/// Those changes are being read anyway, and nothing more is done unless a count of their clocks is odd.
/// </summary>
internal sealed class WiringCheck
{
    private const int Prefix = 1 << 12;

    private readonly CaptureFile file;
    private readonly IReadOnlyList<Channel> channels;
    private readonly CaptureOptions options;
    private readonly Channel[] bus;
    private readonly List<PinChange> seen = [];

    private WiringCheck(CaptureFile file, IReadOnlyList<Channel> channels, Channel[] bus, CaptureOptions options) =>
        (this.file, this.channels, this.bus, this.options) = (file, channels, bus, options);

    public bool IsDone { get; private set; }

    /// <summary>For the user, once it is done.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Null when the pins were picked by what they do, or there is no bus.</summary>
    public static WiringCheck? For(CaptureFile file, IReadOnlyList<Channel> channels, BusSignals signals, CaptureOptions options) =>
        signals is { FoundByBehaviour: false, Stb: { } stb, Clk: { } clk, Dio: { } dio }
            ? new WiringCheck(file, channels, [stb, clk, dio], options)
            : null;

    /// <summary>Takes the next changes, with the bits of <see cref="Pins"/>. Empty is the end.</summary>
    public void Add(ReadOnlySpan<PinChange> changes)
    {
        seen.AddRange(changes[..Math.Min(changes.Length, Prefix - seen.Count)]);
        if (!changes.IsEmpty && seen.Count < Prefix)
            return;
        IsDone = true;
        (int whole, int broken) = CountClocks();
        if (broken >= whole && seen.Count > 16 && Swap() is { } swap)
            Notes.Add(swap);
    }

    /// <summary>Reads the changes itself, for a caller that does not play the bus.</summary>
    public List<string> Run()
    {
        using var pass = file.Start(options.Cancellation);
        var own = pass.Reader.Channels.ToDictionary(channel => channel.Index);
        pass.Reader.Select([.. bus.Select(pin => own[pin.Index])]);
        var block = new PinChange[Prefix];
        while (!IsDone)
            Add(block.AsSpan(0, pass.Read(block)));
        return Notes;
    }

    private static string NameOf(Role role) => role.ToString().ToUpperInvariant();

    private (int Whole, int Broken) CountClocks()
    {
        int whole = 0, broken = 0, clocks = 0;
        for (int i = 1; i < seen.Count; i++)
        {
            ulong rises = seen[i].Levels & ~seen[i - 1].Levels;
            if ((rises & Pins.Clk) != 0 && (seen[i].Levels & seen[i - 1].Levels & Pins.Stb) == 0)
                clocks++;
            if ((rises & Pins.Stb) != 0)
                (whole, broken, clocks) = clocks > 0 && clocks % 8 == 0 ? (whole + 1, broken, 0) : (whole, broken + 1, 0);
        }

        return (whole, broken);
    }

    private string? Swap()
    {
        var lines = new Line[bus.Length];
        for (int pin = 0; pin < lines.Length; pin++)
        {
            lines[pin] = new Line(bus[pin]) { StartsHigh = (seen[0].Levels >> pin & 1) != 0 };
            for (int i = 1; i < seen.Count; i++)
            {
                if (((seen[i].Levels ^ seen[i - 1].Levels) >> pin & 1) != 0)
                    lines[pin].Add(seen[i].Time.Picoseconds);
            }
        }

        var search = new BusSearch(lines, new Channel?[bus.Length]);
        search.Look(long.MaxValue, options.Cancellation);
        if (search.Fits is not [{ Evidence: > Evidence.BytesOnly } best, ..])
            return null;
        Channel[] better = [best.Stb.Channel, best.Clk.Channel, best.Dio.Channel];
        Role[] moved = Array.FindAll([Role.Stb, Role.Clk, Role.Dio], role => better[(int)role] != bus[(int)role]);
        if (moved.Length == 0)
            return null;
        var lookup = new ChannelLookup(file.Name, channels);
        string which = moved is [var one, var other] ? $"{NameOf(one)} and {NameOf(other)}" : "STB, CLK and DIO";
        return $"{which} look swapped, so the probes may be at fault and not the firmware. "
            + $"Try {string.Join(' ', moved.Select(role => lookup.Option(role, better[(int)role])))}.";
    }
}
