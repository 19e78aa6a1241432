using System.Collections;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Captures.PinFinding;
using Htm16xx.Sim.Tests.Captures.Fixtures;
using Htm16xx.Sim.Tests.TwoWire;

namespace Htm16xx.Sim.Tests.Captures.PinFinding;

/// <summary>Unnamed pins among hundreds of busy channels.</summary>
public sealed class CrowdTests : IDisposable
{
    // Trying every pair would take as many as there are channels.
    private const int TrialsForEachChannel = 100;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Three_wires_are_found_with_work_in_proportion_to_the_channels()
    {
        Trials(500).Should().BeLessThan(500 * TrialsForEachChannel);

        long Trials(int channels)
        {
            using CaptureFile file = Open(Among(Recorded.Bus("s c d"), channels), out IReadOnlyList<Channel> all);
            using var reader = new LineReader(file, all, CancellationToken.None);
            while (!reader.HasEnded)
                reader.ReadMore();
            var search = new BusSearch(reader.Lines, new Channel[Enum.GetValues<Role>().Length]);
            search.Look(reader.Horizon, CancellationToken.None);

            search.Fits[0].Signals.Channels.Select(channel => channel.Name).Should().Equal("s", "c", "d");
            return search.Trials;
        }
    }

    [Fact]
    public void Two_wires_are_found_with_work_in_proportion_to_the_channels()
    {
        var trace = new Trace();
        foreach ((bool isClk, bool high) in new Script("TM1637").Send(Script.Clock).Send(Script.Clock).Moves)
            trace.Wait(1000).Set(isClk ? Pins.Clk : Pins.Dio, high);

        Trials(500).Should().BeLessThan(500 * TrialsForEachChannel);

        long Trials(int channels)
        {
            using CaptureFile file = Open(Among(Recorded.Of(trace, names: "s c d"), channels), out IReadOnlyList<Channel> all);
            var finder = new TwoWireFinder(file, all, new CaptureOptions());

            finder.Evident().Should().ContainSingle().Which.Channels.Select(channel => channel.Name).Should().Equal("c", "d");
            return finder.Trials;
        }
    }

    [Fact]
    public void Copies_of_another_clock_do_not_crowd_the_bus_out()
    {
        var bus = Recorded.Bus("s c d");
        Probe other = Recorded.Of(new Trace().Send("03 00 00 00", "03 00 00 10", "03 00 00 20")).Probes[1];
        Probe[] copies = [.. Enumerable.Range(0, 100).Select(n => other with { Name = $"x{n}" })];

        Load.Bus(bus with { Probes = [.. copies, .. bus.Probes] }).Pins.Should().Be("s c d");
    }

    [Fact]
    public void Nor_do_the_buses_of_other_devices()
    {
        var bus = Recorded.Bus("s c d");
        IEnumerable<Probe> Flash(int n) =>
            Recorded.Of(new Trace().Wait(1000 * n).Send("20 00 00 00", "20 00 00 10", "20 00 00 20"), names: $"xs{n} xc{n} xd{n}").Probes;

        Load.Bus(bus with { Probes = [.. Enumerable.Range(1, 70).SelectMany(Flash), .. bus.Probes] }).Pins.Should().Be("s c d");
    }

    [Fact]
    public void An_uneven_clock_is_tried_before_free_running_ones_and_the_narrowing_is_noted()
    {
        var random = new Random(1);
        var trace = new Trace();
        foreach (string frame in Enumerable.Repeat<string[]>(["40", "C0 3F 00 06 00", "8F"], 6).SelectMany(refresh => refresh))
        {
            trace.Wait(200_000).Set(Pins.Stb, false);
            foreach (bool bit in new BitArray(Convert.FromHexString(frame.Replace(" ", ""))))
            {
                trace.Wait(1000).Set(Pins.Clk, false).Set(Pins.Dio, bit);
                trace.Wait(random.Next(1, 5) * 1000).Set(Pins.Clk, true);
            }

            trace.Wait(2000).Set(Pins.Stb, true);
        }

        var bus = Recorded.Of(trace, names: "s c d");
        Probe Divider(int pace) =>
            new($"x{pace}", true, [.. Enumerable.Range(1, (int)(bus.Samples / pace) - 1).Select(n => (long)n * pace)]);
        string path = scratch.Write("a.vcd", Save.Vcd(bus with { Probes = [.. Enumerable.Range(50, 100).Select(Divider), .. bus.Probes] }));

        Htm.Run("check", path, "--chip", "TM1638").Out.Should().Contain("STB=s CLK=c DIO=d").And.Contain("another chip could be missed");
    }

    [Theory]
    [InlineData(200)]
    [InlineData(301)]
    [InlineData(490)]
    [InlineData(499)]
    public void A_crowd_alone_is_refused_with_word_that_not_all_of_it_was_tried(int channels) =>
        Load.Refusal(() => Load.Bus(Among(new Recorded(10_000_000, 4000, []), channels)))
            .Should().Contain("no three channels behave like").And.Contain("only the likeliest were tried as CLK");

    [Fact]
    public void A_pipe_gives_what_the_file_does()
    {
        byte[] vcd = File.ReadAllBytes(scratch.Write("a.vcd", Save.Vcd(Among(Recorded.Bus("s c d"), 300))));

        Htm.Piped(new MemoryStream(vcd), "check", "-", "--chip", "TM1638").Out
            .Should().Contain("STB=s CLK=c DIO=d").And.NotContain("Chip 2");
    }

    // Noise at many rates, dividers, and bursts of any length.
    private static Recorded Among(Recorded recorded, int channels)
    {
        var random = new Random(channels);
        Probe[] probes = [.. recorded.Probes, .. Enumerable.Range(0, channels).Select(n => new Probe($"x{n}", true, [.. Edges(n)]))];
        random.Shuffle(probes);
        return recorded with { Probes = probes };

        IEnumerable<long> Edges(int n)
        {
            int pace = random.Next(10, 400);
            for (long sample = 1 + Gap(); sample < recorded.Samples; sample += Gap())
                yield return sample;

            int Gap() => (n % 3) switch
            {
                0 => random.Next(1, 2 * pace),
                1 => pace,
                _ => random.Next(30) == 0 ? 4 * pace : 10,
            };
        }
    }

    private CaptureFile Open(Recorded recorded, out IReadOnlyList<Channel> channels)
    {
        var file = CaptureFile.Open(scratch.Write($"{recorded.Probes.Length}.vcd", Save.Vcd(recorded)), new CaptureOptions());
        using CapturePass pass = file.Start(CancellationToken.None);
        channels = pass.Reader.Channels;
        return file;
    }
}
