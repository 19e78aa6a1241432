using System.Text;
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
}
