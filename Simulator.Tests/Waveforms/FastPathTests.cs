using System.Text;
using CsCheck;
using Htm16xx.Sim.Protocols.TwoWire;
using Htm16xx.Sim.Tests.Reference;
using Htm16xx.Sim.Waveforms;

namespace Htm16xx.Sim.Tests.Waveforms;

public class FastPathTests
{
    [Fact]
    public void Stamps_are_written_as_plain_formatting_would()
    {
        var (stamps, random, room) = (new VcdStamps(), new Random(1), new byte[32]);
        IEnumerable<long> everyFourDigits = Enumerable.Range(0, 10_000).Select(n => 100_000_000L + (n * 10_001));
        long[] times =
            [0, 99_999_999, long.MaxValue, .. everyFourDigits, .. Enumerable.Range(0, 5000).Select(n => random.NextInt64() >> (n % 63))];

        times.Where(time => Encoding.ASCII.GetString(room, 0, stamps.Write((ulong)time, room)) != $"#{time}\n").Should().BeEmpty();
    }

    [Theory]
    [InlineData("HTM1628", 5)]
    [InlineData("TM1628", 4)]
    [InlineData("TM1616", 7)]
    [InlineData("HTM1639", 8)]
    public void A_long_stretch_is_dumped_as_many_short_ones_are(string part, int grids)
    {
        string Dumped(int stepMicroseconds)
        {
            var chip = new ChipModel(PartCatalog.Get(part), new ChipSetup { OscillatorHz = 333_331, Phase = Bench.Us(123) });
            using var stream = new MemoryStream();
            var writer = new VcdWriter(stream, chip.Part, new VcdOptions());
            chip.Probe = new WireProbe(chip, writer, SimTime.Zero, SimTime.Limit);
            ScanDumpTests.Showing(grids, "A5", 3).Send("C2 FF 3C").PlayInto(chip);
            for (int time = stepMicroseconds; time <= 150_000; time += stepMicroseconds)
                chip.AdvanceTo(Bench.Us(time));
            writer.Finish(chip.Now);
            return Encoding.ASCII.GetString(stream.ToArray());
        }

        Dumped(75_000).Should().Be(Dumped(1000));
    }

    [Theory]
    [MemberData(nameof(ReferencePart.Names), MemberType = typeof(ReferencePart))]
    public void A_probe_hears_what_one_that_asks_everything_at_every_edge_hears(string name) =>
        Gen.Select(Scenario.Any(ReferencePart.Named(name)), Gen.Bool, Gen.Bool).Holds(2, input =>
        {
            (Scenario scenario, bool skipsScan, bool isCaptured) = input;
            AgreesWithPlainProbe(skipsScan, () => scenario.Engine(isCaptured ? KeySource.Captured : KeySource.Modelled), chip =>
            {
                chip.Apply(scenario.Host);
                chip.Finish(SimTime.Min(new SimTime(scenario.End), chip.Now + SimTime.FromMilliseconds(20)));
            });
        });

    // The chip's output takes longer to settle than the hasty clock lasts, and the last read goes on past the key bytes.
    [Theory]
    [InlineData(1000)]
    [InlineData(5)]
    public void So_it_does_in_captured_key_reads(long halfClock) =>
        AgreesWithPlainProbe(skipsScan: false, () => new ChipModel(PartCatalog.Get("TM1638"), new ChipSetup()), chip =>
            chip.Apply(new Trace { Low = halfClock, High = halfClock, Setup = 2 }
                .Send("42 01 00 10 00", "42 00 11 00 00", "42 00 00 00 00 FF FF 00", "C0 00 00").Changes));

    [Fact]
    public void So_it_does_when_a_key_wakes_the_chip_and_moves_its_key_pin()
    {
        var pins = new EdgeQueue();
        Part part = PartCatalog.Get("TM1650");
        var host = new TwoWireHost(pins, part.Protocol.TwoWire, TwoWireHost.UsualTiming);
        foreach (byte[] frame in (byte[][])[[0x68, 0x3F], [0x48, 0x1D], [0x4F, 0xFF], [0x6A, 0x06]])
        {
            host.Start();
            Array.ForEach(frame, value => host.WriteByte(value));
            host.Stop();
            pins.Wait(SimTime.FromMilliseconds(90));
        }

        AgreesWithPlainProbe(skipsScan: true, () => new ChipModel(part, new ChipSetup { PowerOn = true }), chip =>
        {
            chip.KeySource = KeySource.Modelled;
            chip.Contacts.Add([new KeyPress(new Key(1, 1), SimTime.FromMilliseconds(100), SimTime.FromMilliseconds(200))]);
            chip.Apply([new PinChange(SimTime.Zero, Pins.Bus), .. pins.Changes]);
        });
    }

    [Fact]
    public void A_relay_passes_everything_on_in_order()
    {
        var direct = new Recorder();
        var relayed = new Recorder();
        using var relay = new WireRelay(relayed, _ => { });

        foreach (IWireSink sink in (IWireSink[])[direct, relay])
        {
            for (int n = 0; n < 60_000; n++)
            {
                if (n % 19 == 0 || n < 3000)
                    sink.OnRegisters(new SimTime(n), new RegisterState(default, n, null));
                sink.OnWires(new SimTime(n), new Wires((ulong)n, 0));
            }
        }

        relay.Finish(SimTime.Zero);
        LockStep.Agree(relayed.Calls, direct.Calls, "calls");
    }

    [Fact]
    public void A_write_that_fails_behind_a_relay_is_not_lost()
    {
        using var full = new MemoryStream(new byte[100]);
        using var relay = new WireRelay(new VcdWriter(full, PartCatalog.Get("TM1638"), new VcdOptions()), _ => { });

        Action dump = () =>
        {
            for (int n = 0; n < 8000; n++)
                relay.OnWires(SimTime.FromSeconds(n), new Wires((ulong)n, 0));
            relay.Finish(SimTime.Limit);
        };

        dump.Should().Throw<NotSupportedException>();
    }

    [Fact]
    public void A_time_is_spelt_as_formatting_a_decimal_would()
    {
        var random = new Random(2);
        long[] edges = [0, 1, 999_999, 1_000_000, 1_000_499, 1_000_500, 999_999_499, 999_999_500, 999_999_999_500, long.MaxValue];
        long[] sizes = [.. edges, .. Enumerable.Range(0, 5000).Select(n => random.NextInt64() >> (n % 63))];

        sizes.Concat(sizes.Select(size => -size)).Append(long.MinValue).Where(time => new SimTime(time).ToString() != Plain(time))
            .Should().BeEmpty();

        static string Plain(decimal picoseconds) => Math.Abs(picoseconds) switch
        {
            >= 1e12m => FormattableString.Invariant($"{picoseconds / 1e12m:0.#########} s"),
            >= 1e9m => FormattableString.Invariant($"{picoseconds / 1e9m:0.######} ms"),
            >= 1e6m => FormattableString.Invariant($"{picoseconds / 1e6m:0.###} us"),
            _ => FormattableString.Invariant($"{picoseconds / 1e3m:0.###} ns"),
        };
    }

    // A probe that watches the host takes no short cut. What it says of the host is left out.
    private static void AgreesWithPlainProbe(bool skipsScan, Func<ChipModel> make, Action<ChipModel> play)
    {
        LockStep.Agree(Heard(isPlain: false), Heard(isPlain: true), "wires and registers");

        List<object> Heard(bool isPlain)
        {
            ChipModel chip = make();
            var heard = new Recorder();
            chip.Probe = new WireProbe(chip, heard, SimTime.Zero, SimTime.Limit) { SkipsScan = skipsScan, WatchesHost = isPlain };
            play(chip);
            List<object> calls = [];
            RegisterState? last = null;
            foreach (object call in heard.Calls)
            {
                if (call is not (SimTime time, RegisterState registers))
                    calls.Add(call);
                else if (last != registers with { Host = default })
                    calls.Add((time, last = registers with { Host = default }));
            }

            return calls;
        }
    }
}
