using System.Text.Json;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Captures.PinFinding;

public class CorpusPinTests
{
    [Theory]
    [InlineData("drivers")]
    [InlineData("captures")]
    public void Every_trace_has_its_pins_found_as_it_was_saved(string folder)
    {
        using var all = new FluentAssertions.Execution.AssertionScope();
        foreach (var (path, pins) in Traces(folder))
        {
            var signals = Load.Bus(path).Signals;
            new[] { signals.Stb, signals.Clk, signals.Dio }.Zip(pins).Should()
                .OnlyContain(pair => pair.First.Name == pair.Second
                || pair.First.Name.EndsWith("." + pair.Second, StringComparison.Ordinal), path);
        }
    }

    [Theory]
    [InlineData("drivers", false)]
    [InlineData("drivers", true)]
    [InlineData("captures", false)]
    [InlineData("captures", true)]
    public void Every_trace_has_its_pins_found_with_names_stripped_and_channels_shuffled(string folder, bool withDecoys)
    {
        var random = new Random(5);
        using var all = new FluentAssertions.Execution.AssertionScope();
        foreach (var (path, pins) in Traces(folder))
        {
            var expected = Load.Bus(path, new CaptureOptions { Stb = pins[0], Clk = pins[1], Dio = pins[2] }).Changes;
            var recorded = Load.Everything(path);
            Probe[] probes = [.. recorded.Probes, .. withDecoys ? new Decoys(random, recorded.Samples).All() : []];
            random.Shuffle(probes);

            var loaded = Load.Bus(recorded with { Probes = [.. probes.Select((probe, i) => probe with { Name = $"D{i}" })] });

            string found = string.Join(' ', loaded.Signals.InPinOrder.Take(3).Select(pin => probes[pin.Channel.Index].Name));
            Bits(loaded.Changes).Should().Be(Bits(expected), $"{path} must not be read from {found}");
        }
    }

    // A simulator's dump holds copies of each pin, so what must agree is the traffic rather than the channel.
    private static string Bits(PinChange[] changes) => string.Concat(changes.Zip(changes.Skip(1), (before, now) =>
        (now.Levels & ~before.Levels & Pins.Clk) != 0 && (before.Levels & now.Levels & Pins.Stb) == 0
            ? $"{(now.Levels & Pins.Dio) / Pins.Dio}"
        : (before.Levels & ~now.Levels & Pins.Stb) != 0 ? " " : ""));

    private static List<(string Path, string[] Pins)> Traces(string folder)
    {
        var traces = JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(Outside.Corpus($"{folder}/expected.json")));
        traces.Should().NotBeEmpty();
        return [.. traces.Select(trace => (
            Outside.Corpus($"{folder}/{trace.GetProperty("file")}"),
            new[] { "stb", "clk", "dio" }.Select(pin => trace.GetProperty("signals").GetProperty(pin).GetString()).ToArray()))];
    }
}
