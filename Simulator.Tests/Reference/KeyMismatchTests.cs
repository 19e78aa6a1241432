namespace Htm16xx.Sim.Tests.Reference;

/// <summary>A capture does not show where the scan was, so key-mismatch must allow for every phase, and for nothing more.</summary>
public class KeyMismatchTests
{
    [Theory]
    [MemberData(nameof(ReferencePart.NamesWithKeys), MemberType = typeof(ReferencePart))]
    public void Bytes_from_a_scan_at_another_phase_never_fire_it(string name) => Seeded.Check(name, 3, (part, random) =>
    {
        var scenario = Scenario.Make(part, random);
        PinChange[] capture = scenario.Reference().Capture();
        Scenario assumed = scenario with { Setup = scenario.Setup with { Phase = new SimTime(random.NextInt64(scenario.ScanTime)) } };

        Mismatches(assumed, capture).Should().Be(0);
    });

    [Theory]
    [InlineData("HTM1628")]
    [InlineData("HTM1629D")]
    [InlineData("TM1668")]
    [InlineData("TM1638")]
    public void Each_read_that_misreports_a_key_which_was_steady_for_two_scans_fires_it(string name)
    {
        int fired = 0;
        Seeded.Check(name, 8, (part, random) =>
        {
            var scenario = Scenario.Make(part, random);
            Key key = random.GetItems([.. part.Keys], 1)[0];
            long contact = random.NextInt64(scenario.End / 4);
            KeyPress[] others = [.. scenario.Presses.Where(press => press.Key != key)];
            (KeyPress pressed, KeyPress released) = (new(key, new SimTime(contact), null), new(key, SimTime.Zero, new SimTime(contact)));
            (KeyPress real, KeyPress claimed) = random.Next(2) == 0 ? (pressed, released) : (released, pressed);
            ReferenceScan reference = (scenario with { Presses = [.. others, real] }).Reference();
            Spell[] telling = [.. reference.Reads.Where(read => read.Bits.Count - 8 > part.BitOf(key))];
            int certain = telling.Count(read => read.Rises[7] > contact + (2 * scenario.ScanTime));

            long mismatches = Mismatches(scenario with { Presses = [.. others, claimed] }, reference.Capture());

            mismatches.Should().BeInRange(certain, telling.Length);
            fired += certain;
        });

        fired.Should().BePositive();
    }

    private static long Mismatches(Scenario scenario, PinChange[] capture)
    {
        ChipModel chip = scenario.Engine(KeySource.CapturedWithPresses);
        chip.Apply(capture);
        chip.Finish(new SimTime(scenario.End));
        return Assessment.Of(chip).Findings.Where(finding => finding.Rule == "key-mismatch").Sum(finding => finding.Count);
    }
}
