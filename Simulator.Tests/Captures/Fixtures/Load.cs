using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Cli.Rendering;

namespace Htm16xx.Sim.Tests.Captures.Fixtures;

/// <summary>Everything that one reading of a capture gave.</summary>
internal sealed record Loaded(PinChange[] Changes, Sampling Sampling, SimTime End, string[] Notes, BusSignals Signals = null)
{
    /// <summary>The names of the pins that were found, in their order.</summary>
    public string Pins => ChipPins.Should().ContainSingle().Subject;

    public string[] ChipPins { get; init; } = [];
}

internal static class Load
{
    public static Loaded Bus(string path, CaptureOptions options = null)
    {
        using var capture = BusCapture.Open(path, options ?? new CaptureOptions());
        return new Loaded(capture.ReadAll(), capture.Sampling, capture.End, [.. capture.Notes.Select(Flags.Spell)], capture.Signals)
        {
            ChipPins = [.. capture.Chips.Select(chip => string.Join(' ', chip.Channels.Select(channel => channel.Name)))],
        };
    }

    public static PinChange[] ReadAll(this BusCapture capture)
    {
        var changes = new List<PinChange>();
        while (capture.NextBlock() is { IsEmpty: false } block)
            changes.AddRange(block);
        return [.. changes];
    }

    public static Loaded Bus(byte[] content, CaptureOptions options = null)
    {
        using var scratch = new Scratch();
        return Bus(scratch.Write("capture", content), options);
    }

    public static Loaded Bus(Recorded recorded, CaptureOptions options = null) => Bus(Save.Vcd(recorded), options);

    /// <summary>The channels at these places in the file's list, read in blocks of this length.</summary>
    public static Loaded Channels(string path, int[] places, int blockLength = 4096)
    {
        using var file = CaptureFile.Open(path, new CaptureOptions());
        using var pass = file.Start(CancellationToken.None);
        pass.Reader.Select([.. places.Select(place => pass.Reader.Channels[place])]);
        var changes = new List<PinChange>();
        var block = new PinChange[blockLength];
        while (pass.Read(block) is > 0 and int count)
            changes.AddRange(block.AsSpan(0, count));
        return new Loaded([.. changes], pass.Reader.Sampling, pass.Reader.End, [.. pass.Notes.Select(Flags.Spell)]);
    }

    /// <summary>Every channel of a file, with picoseconds for samples.</summary>
    public static Recorded Everything(string path)
    {
        using var file = CaptureFile.Open(path, new CaptureOptions());
        using var pass = file.Start(CancellationToken.None);
        var probes = pass.Reader.Channels.Index().Where(each => !each.Item.IsAnalog).Chunk(CaptureReader.MaxSelected).SelectMany(group =>
        {
            var changes = Channels(path, [.. group.Select(each => each.Index)]).Changes;
            return group.Select((each, bit) => Probe.From(each.Item.Name, changes, 1UL << bit, picoseconds => picoseconds));
        }).ToArray();
        return new Recorded(SimTime.PerSecond, probes.Max(probe => probe.Edges.LastOrDefault()) + 1000, probes);
    }

    public static string Refusal(Func<object> load) => Flags.Spell(load.Should().Throw<InputException>().Which.Message);

    /// <summary>Equal's message is slow to build for long lists, so it is used only when they differ.</summary>
    public static void ShouldBe(this PinChange[] changes, PinChange[] expected)
    {
        if (!changes.AsSpan().SequenceEqual(expected))
            changes.Should().Equal(expected);
    }
}
