using CsCheck;
using Htm16xx.Sim.Tests.Reference;
using static Htm16xx.Sim.Tests.Support.Bench;

namespace Htm16xx.Sim.Tests.Device;

/// <summary>Checking a virtual device's log finds what the device found.</summary>
public class LogTests
{
    private static readonly Gen<Read> AnyRead = Gen.Select(
        Gen.Int[0, 999].Array[0, 2],
        Gen.Int[1, 9000],
        Gen.OneOf(DioDrive.Released, DioDrive.High, DioDrive.Low),
        Gen.OneOf(50, 1000),
        (keys, pause, drive, sample) => new Read(keys, pause, drive, sample));

    [Theory]
    [InlineData("TM1638", "qyf")]
    [InlineData("TM1638", "led-and-key")]
    [InlineData("HTM1628", null)]
    [InlineData("HTM1629F", null)]
    [InlineData("TM1649", null)]
    public void The_findings_and_the_key_bytes_agree(string part, string? board) =>
        Gen.Select(AnyRead.Array[1, 5], Gen.Bool).Holds(8, input =>
    {
        (Read[] reads, bool startsLate) = input;
        using var scratch = new Scratch();
        string path = scratch.PathOf("log.vcd");
        var chip = new VirtualChip(part, new ChipOptions { Board = board, Bounce = Us(300), OscillatorHz = 410_000, Phase = Us(777) });
        var host = new BusHost(chip);
        Key[] keys = [.. ReferencePart.Named(part).Keys];
        if (startsLate)
        {
            host.Send(chip.Model.Part.IsMultiplexed ? (byte)0x01 : (byte)0x40);
            chip.Press(keys[0].ToString());
            chip.Advance(Ms(30));
        }

        List<string> bytes = [];
        using (chip.LogVcd(path))
        {
            host.Send(startsLate ? (byte)0x80 : (byte)0x8F);
            bytes.AddRange(reads.Select(read => Run(chip, read, keys)));
        }

        Htm.Check(path).Chips.Single().Findings.Select(Summary).Should().Equal(chip.Findings.Select(Summary));
        Htm.Run("decode", path, "--format", "hex").Lines.Skip(1).Should().Equal(bytes);
    });

    [Fact]
    public void Naming_a_pin_reads_the_log_as_a_plain_capture()
    {
        using var scratch = new Scratch();
        string path = scratch.PathOf("log.vcd");
        var chip = new VirtualChip("TM1638");
        using (chip.LogVcd(path))
        {
            new BusHost(chip).Send(0x40);
            Run(chip, new Read([], 10, DioDrive.Low, 1000), []);
        }

        Htm.Check(path).Passed.Should().BeFalse();
        Htm.Check(path, new CheckOptions { Chip = "TM1638", Dio = "DIO" }).Chips.Single().Findings.Should().BeEmpty();
    }

    private static (string, Severity, long, SimTime) Summary(Finding finding) =>
        (finding.Rule, finding.Severity, finding.Count, finding.First);

    // Toggles some keys, waits, and reads one byte. Returns the bytes that the line carried at the rising clocks.
    private static string Run(VirtualChip chip, Read read, Key[] keys)
    {
        foreach (Key key in read.Keys.Select(number => keys[number % Math.Min(4, keys.Length)]))
        {
            bool isHeld = (chip.Model.Keys.Held & chip.Model.Part.Keys.MaskOf(key)) != 0;
            (isHeld ? chip.Release : (Action<string>)chip.Press)(key.ToString());
            chip.Advance(Us(400));
        }

        chip.SetStb(chip.Now + Us(read.Pause), false);
        int value = 0;
        for (int bit = 0; bit < 16; bit++)
        {
            SimTime fall = chip.Now + Us(3);
            chip.SetClk(fall, false);
            chip.SetDio(fall, bit >= 8 ? read.Drive : (0x42 >> bit & 1) == 1 ? DioDrive.High : DioDrive.Low);
            if (bit >= 8)
                chip.ReadDio(fall + Ns(read.Sample));
            chip.SetClk(fall + Us(2), true);
            value |= bit >= 8 && chip.Model.KeyRead.LineAt(chip.Now, chip.Model.Port.Levels) ? 1 << (bit - 8) : 0;
        }

        chip.SetStb(chip.Now + Us(2), true);
        chip.Advance(Us(2));
        return $"42 {value:X2}";
    }

    private sealed record Read(int[] Keys, int Pause, DioDrive Drive, int Sample);
}
