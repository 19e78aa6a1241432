using CsCheck;

namespace Htm16xx.Sim.Tests.Reference;

/// <summary>A capture does not show where the scan was, so key-mismatch must allow for every phase, and for nothing more.</summary>
public class KeyMismatchTests
{
    [Theory]
    [MemberData(nameof(ReferencePart.NamesWithKeys), MemberType = typeof(ReferencePart))]
    public void Bytes_from_a_scan_at_another_phase_never_fire_it(string name)
    {
        var inputs =
            from scenario in Scenario.Any(ReferencePart.Named(name))
            from phase in Gen.Long[0, scenario.ScanTime]
            select (Real: scenario, AssumedPhase: new SimTime(phase));

        inputs.Holds(3, input =>
        {
            Scenario assumed = input.Real with { Setup = input.Real.Setup with { Phase = input.AssumedPhase } };

            Mismatches(assumed, input.Real.Reference().Capture()).Should().Be(0);
        });
    }

    [Theory]
    [InlineData("HTM1628")]
    [InlineData("TM1668")]
    [InlineData("TM1649")]
    public void Bytes_from_an_oscillator_within_30_percent_never_fire_it(string name)
    {
        ReferencePart part = ReferencePart.Named(name);
        Gen.Select(Scenario.Any(part), Gen.OneOf(Gen.OneOf(70, 130), Gen.Int[70, 130])).Holds(8, input =>
        {
            (Scenario scenario, int percent) = input;
            Scenario At(long? hertz) => scenario with { Setup = scenario.Setup with { OscillatorHz = hertz } };

            Mismatches(At(null), At(part.OscillatorHz * percent / 100).Reference().Capture()).Should().Be(0);
        });
    }

    [Theory]
    [InlineData("HTM1628")]
    [InlineData("HTM1629D")]
    [InlineData("TM1668")]
    [InlineData("TM1638")]
    public void Each_read_that_misreports_a_key_which_was_steady_for_three_scans_fires_it(string name)
    {
        int fired = 0;
        ReferencePart part = ReferencePart.Named(name);
        var inputs =
            from scenario in Scenario.Any(part)
            from key in Gen.OneOf(part.Keys.ToArray())
            from contact in Gen.Long[1, scenario.End / 4]
            from isPressed in Gen.Bool
            select (scenario, key, contact, isPressed);

        inputs.Holds(12, input =>
        {
            (Scenario scenario, Key key, long contact, bool isPressed) = input;
            KeyPress[] others = [.. scenario.Presses.Where(press => press.Key != key)];
            (KeyPress pressed, KeyPress released) = (new(key, new SimTime(contact), null), new(key, SimTime.Zero, new SimTime(contact)));
            (KeyPress real, KeyPress claimed) = isPressed ? (pressed, released) : (released, pressed);
            ReferenceScan reference = (scenario with { Presses = [.. others, real] }).Reference();
            Spell[] telling = [.. reference.Reads.Where(read => read.Bits.Count - 8 > part.BitOf(key))];
            int certain =
                telling.Count(read => read.Rises[7] > contact + (3 * scenario.ScanTime / (scenario.Setup.OscillatorHz is null ? 0.7 : 1)));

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
