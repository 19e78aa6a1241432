using System.Collections;
using CsCheck;

namespace Htm16xx.Sim.Tests.Reference;

public class ScanLockStepTests
{
    [Theory]
    [MemberData(nameof(ReferencePart.Names), MemberType = typeof(ReferencePart))]
    public void Every_pin_agrees_with_the_reference_edge_for_edge(string name) => Scenarios(name).Holds(3, input =>
    {
        Scenario scenario = input.Scenario;
        var random = new Random(input.Seed);
        ReferenceScan reference = scenario.Reference();
        long from = random.Next(2) == 0 ? 0 : random.NextInt64(scenario.End / 2);
        var heard = new Recorder();
        ChipModel chip = scenario.Engine(KeySource.Modelled);
        chip.Observer = heard;
        chip.Probe = new WireProbe(chip, heard, new SimTime(from), new SimTime(scenario.End));

        foreach (PinChange[] block in scenario.Host.Chunk(random.Next(1, 200)))
            chip.Apply(block);
        chip.Finish(new SimTime(scenario.End));

        List<(long Time, Wires Wires)> edges = reference.Edges();
        ulong mask = reference.PinMask;
        LockStep.Agree(
            ReferenceScan.Changes(heard.Edges.Select(e => (e.Time, new Wires(e.Wires.High & mask, e.Wires.Unknown & mask)))),
            edges.Where(edge => edge.Time > from).Prepend((from, edges.Last(edge => edge.Time <= from).Wires)),
            "edges");
        LockStep.Agree(heard.Bytes.Where(b => b.Role == ByteRole.Key).Select(b => b.Value), KeyBytes(reference), "key bytes");
    });

    [Theory]
    [MemberData(nameof(ReferencePart.Names), MemberType = typeof(ReferencePart))]
    public void Key_bits_and_on_times_of_the_virtual_device_agree(string name) => Scenarios(name).Holds(1, input =>
    {
        Scenario scenario = input.Scenario;
        ReferencePart part = scenario.Part;
        var random = new Random(input.Seed);
        scenario = scenario with { Setup = scenario.Setup with { PowerOn = true, KeysIsolated = false } };
        ReferenceScan reference = scenario.Reference();
        ChipSetup setup = scenario.Setup;
        bool isTied = name == "HTM1629F" && !setup.SeparateDout;
        var options = new ChipOptions { OscillatorHz = setup.OscillatorHz, Phase = setup.Phase, DinTiedToDout = isTied };
        var chip = new VirtualChip(name, options);

        List<bool> keyBits = Drive(chip, scenario, reference);

        LockStep.Agree(keyBits, new BitArray(KeyBytes(reference).ToArray()).Cast<bool>(), "key bits");
        List<(long Time, Wires Wires)> edges = [.. reference.Edges(), (scenario.End, default)];
        for (int grid = 1; grid <= part.Grids; grid++)
        {
            foreach (int segment in random.GetItems(part.Segments, 3).Append(part.Segments[^1]))
            {
                long from = random.Next(2) == 0 ? 0 : random.NextInt64(scenario.End);
                long to = random.Next(2) == 0 ? scenario.End : random.NextInt64(from, scenario.End + 1);
                long[] lit = [.. LitSpans(edges, segment, grid, from, to)];
                long actual = chip.OnTime(segment, grid, new SimTime(from), new SimTime(to)).Picoseconds;

                // The engine sums exact fractions, where a waveform rounds each edge to the picosecond.
                if (Math.Abs(actual - lit.Sum()) > lit.Length)
                    Assert.Fail($"SEG{segment}/GRID{grid} from {from} to {to}: got {actual}, expected {lit.Sum()}");
            }
        }
    });

    /// <summary>The seed picks where to look, and the size of the blocks.</summary>
    private static Gen<(Scenario Scenario, int Seed)> Scenarios(string name) =>
        Gen.Select(Scenario.Any(ReferencePart.Named(name)), Property.Seed);

    private static IEnumerable<byte> KeyBytes(ReferenceScan reference) =>
        reference.Reads.SelectMany(read => BitConverter.GetBytes(reference.KeysSentBy(read)).Take((read.Bits.Count / 8) - 1));

    private static IEnumerable<long> LitSpans(List<(long Time, Wires Wires)> edges, int segment, int grid, long from, long to)
    {
        (var anode, var cathode) = (new Wire("SEG", segment - 1), new Wire("GRID", Wires.GridShift + grid - 1));
        for (int i = 0; i + 1 < edges.Count; i++)
        {
            long length = Math.Min(to, edges[i + 1].Time) - Math.Max(from, edges[i].Time);
            if (length >= 0 && edges[i].Wires[anode] == Level.High && edges[i].Wires[cathode] == Level.Low)
                yield return length;
        }
    }

    /// <summary>Plays the scenario through the public interface, and returns DIO at each rising clock of a key bit.</summary>
    private static List<bool> Drive(VirtualChip chip, Scenario scenario, ReferenceScan reference)
    {
        Dictionary<long, ulong> bus = scenario.Host.ToDictionary(change => change.Time.Picoseconds, change => change.Levels);
        HashSet<long> contacts = [.. scenario.Presses.SelectMany(press => new[] { press.From.Picoseconds, press.To?.Picoseconds ?? 0 })];
        HashSet<long> keyClocks = [.. reference.Reads.SelectMany(read => read.Rises.Skip(8))];
        List<bool> keyBits = [];
        foreach (long instant in bus.Keys.Union(contacts).Where(time => time < scenario.End).Order())
        {
            var time = new SimTime(instant);
            chip.AdvanceTo(time);
            if (contacts.Contains(instant))
            {
                (Key[] before, Key[] after) = (reference.HeldAt(instant - 1), reference.HeldAt(instant));
                before.Except(after).ToList().ForEach(key => chip.Release(key.ToString()));
                after.Except(before).ToList().ForEach(key => chip.Press(key.ToString()));
            }

            if (!bus.TryGetValue(instant, out ulong levels))
                continue;
            if ((levels & Pins.Stb) == 0)
                chip.SetStb(time, false);
            chip.SetDio(time, (levels & Pins.Dio) == 0 ? DioDrive.Low : DioDrive.Released);
            chip.SetClk(time, (levels & Pins.Clk) != 0);
            if (keyClocks.Contains(instant))
                keyBits.Add(chip.ReadDio(time));
            chip.SetStb(time, (levels & Pins.Stb) != 0);
        }

        chip.AdvanceTo(new SimTime(scenario.End));
        return keyBits;
    }
}
