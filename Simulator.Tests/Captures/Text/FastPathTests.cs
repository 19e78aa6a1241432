using System.Runtime.Intrinsics;
using System.Text;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Tests.Captures.Text;

public class FastPathTests
{
    // Set HTM16XX_SOAK to multiply the number of seeds.
    private static readonly int Soak = int.TryParse(Environment.GetEnvironmentVariable("HTM16XX_SOAK"), out int factor) ? factor : 1;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Fast_and_plain_both_give_what_was_written(bool asVcd)
    {
        for (int seed = 0; seed < 60 * Soak; seed++)
        {
            // The first 64 KB arrive in one piece, so only a long capture meets the ends of blocks.
            var random = new Random(seed);
            var capture = new RandomCapture(random, asVcd, seed % 10 == 0 ? 6000 : 100);
            foreach (bool fast in new[] { true, false })
            {
                var stream = new TrickleStream(capture.Bytes, random, most: seed % 20 == 0 ? 40 : 500);
                var reading = Reading.Of(stream, capture.Pick, fast: fast, blockSize: 1 << random.Next(10));
                reading.Changes.SequenceEqual(capture.Expected).Should().BeTrue($"seed {seed}, fast {fast}");
                reading.Reader.End.Should().Be(capture.End);
                reading.Reader.Notes.Should().BeEmpty();
            }
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Fast_and_plain_agree_on_damaged_text(bool asVcd)
    {
        byte[] likely = "0129/:#!\" ,;.-xeb\r\n\t\0"u8.ToArray();
        int refused = 0, seeds = 300 * Soak;
        for (int seed = 0; seed < seeds; seed++)
        {
            var random = new Random(seed);
            var capture = new RandomCapture(random, asVcd, 40);
            byte[] bytes = capture.Bytes[..^(seed % 4 == 0 ? random.Next(30) : 0)];
            for (int i = random.Next(1, 3); i > 0; i--)
                bytes[random.Next(bytes.Length)] = random.Next(8) == 0 ? (byte)random.Next(256) : likely[random.Next(likely.Length)];
            string plain = Outcome(bytes, capture.Pick, fast: false);
            Outcome(bytes, capture.Pick, fast: true).Should().Be(plain, $"seed {seed}");
            refused += plain.StartsWith("in:") ? 1 : 0;
        }

        refused.Should().BeInRange(seeds / 10, seeds * 19 / 20);
    }

    [Theory]
    [InlineData("$timescale 1ns $end $var wire 1 ! A $end $enddefinitions $end\n", "#{0}\n{1}!\n")]
    [InlineData("Time [ns],A\n", "{0},{1}\n")]
    [InlineData("Time [us],A\n", "{0}.5,{1}.0\n")]
    [InlineData("", "C0 0{1}\n")]
    public void Reading_allocates_nothing_for_each_row(string header, string row)
    {
        int rows = header.Length > 0 ? 30_000 : 3000;
        byte[] bytes = Encoding.ASCII.GetBytes(
            header + string.Concat(Enumerable.Range(0, rows).Select(i => string.Format(row, i, i & 1))));
        var reader = TextCapture.Open(new TextSource("in", new MemoryStream(bytes), null, IsLive: false));
        reader.Select(reader.Channels);
        var block = new PinChange[1000];
        long changes = reader.Read(block), before = GC.GetAllocatedBytesForCurrentThread();
        for (int count; (count = reader.Read(block)) > 0;)
            changes += count;
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(4 * rows);
        changes.Should().BeGreaterThanOrEqualTo(rows);
    }

    [Fact]
    public void The_vector_helpers_match_their_plain_twins()
    {
        var random = new Random(1);
        for (int i = 0; i < 200; i++)
        {
            byte[] digits = random.GetItems("0123456789"u8, 16);
            byte[] text = random.GetItems(i == 0 ? "\n"u8 : "\nab"u8, random.Next(4000, 9000));
            TextVectors.ValueOf(Vector128.Create(digits) - Vector128.Create((byte)'0')).Should().Be(long.Parse(digits));
            TextVectors.Count(text, (byte)'\n').Should().Be(text.Count(c => c == '\n'));
        }
    }

    private static string Outcome(byte[] bytes, int[] pick, bool fast)
    {
        try
        {
            var reading = Reading.Of(new MemoryStream(bytes), pick, fast: fast, blockSize: 16);
            reading.Changes.Select(change => change.Time).Should().BeInAscendingOrder().And.OnlyHaveUniqueItems();
            return $"{reading.Show(pick.Length)} {reading.Reader.End} {string.Concat(reading.Reader.Notes)}";
        }
        catch (InputException e)
        {
            return e.Message;
        }
    }
}
