using System.Runtime.Intrinsics;
using System.Text;
using CsCheck;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Tests.Captures.Text;

public class FastPathTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Fast_and_plain_both_give_what_was_written(bool asVcd)
    {
        // The first 64 KB arrive in one piece, so only a long capture meets the ends of blocks.
        Gen<int> rowCounts = Gen.Frequency((9, Gen.Int[2, 200]), (1, Gen.Int[4000, 8000]));

        Gen.Select(rowCounts, Gen.OneOf(500, 40), Gen.Int[0, 9], Property.Seed).Holds(60, input =>
        {
            (int rows, int mostInRead, int blockBits, int seed) = input;
            var random = new Random(seed);
            var capture = new RandomCapture(random, asVcd, rows);
            foreach (bool fast in new[] { true, false })
            {
                var stream = new TrickleStream(capture.Bytes, random, mostInRead);
                var reading = Reading.Of(stream, capture.Pick, fast: fast, blockSize: 1 << blockBits);
                reading.Changes.SequenceEqual(capture.Expected).Should().BeTrue($"fast is {fast}");
                reading.Reader.End.Should().Be(capture.End);
                reading.Reader.Notes.Should().BeEmpty();
            }
        });
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Fast_and_plain_agree_on_damaged_text(bool asVcd)
    {
        byte[] likely = "0129/:#!\" ,;.-xeb\r\n\t\0"u8.ToArray();
        Gen<byte> anyByte = Gen.Frequency((7, Gen.OneOf(likely)), (1, Gen.Byte));
        Gen<(int Place, byte Value)> anyEdit = Gen.Select(Gen.Int[0, 99_999], anyByte);
        Gen<int> bytesCut = Gen.Frequency((3, Gen.Const(0)), (1, Gen.Int[1, 29]));
        int refused = 0;

        int tried = Gen.Select(anyEdit.Array[1, 2], Gen.Int[10, 70], bytesCut, Property.Seed).Holds(300, input =>
        {
            var (edits, rows, cut, seed) = input;
            var capture = new RandomCapture(new Random(seed), asVcd, rows);
            byte[] bytes = capture.Bytes[..^cut];
            foreach ((int place, byte value) in edits)
                bytes[place % bytes.Length] = value;
            string plain = Outcome(bytes, capture.Pick, fast: false);
            Outcome(bytes, capture.Pick, fast: true).Should().Be(plain);
            refused += plain.StartsWith("in:") ? 1 : 0;
        });

        refused.Should().BeInRange(tried / 10, tried * 19 / 20);
    }

    [Theory]
    [InlineData("$timescale 1ns $end $var wire 1 ! A $end $enddefinitions $end\n", "#{0}\n{1}!\n")]
    [InlineData("Time [ns],A\n", "{0},{1}\n")]
    [InlineData("Time [us],A\n", "{0}.5,{1}.0\n")]
    public void Reading_allocates_nothing_for_each_row(string header, string row)
    {
        const int Rows = 30_000;
        (Allocated(2 * Rows) - Allocated(Rows)).Should().BeLessThan(4 * Rows);

        long Allocated(int rows)
        {
            byte[] bytes = Encoding.ASCII.GetBytes(
                header + string.Concat(Enumerable.Range(0, rows).Select(i => string.Format(row, i, i & 1))));
            var reader = TextCapture.Open(new TextSource("in", new MemoryStream(bytes), null, IsLive: false));
            reader.Select(reader.Channels);
            var block = new PinChange[1000];
            long changes = reader.Read(block), before = GC.GetAllocatedBytesForCurrentThread();
            for (int count; (count = reader.Read(block)) > 0;)
                changes += count;
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            changes.Should().BeGreaterThanOrEqualTo(rows);
            return allocated;
        }
    }

    [Fact]
    public void The_vector_helpers_match_their_plain_twins()
    {
        Gen.Byte[(byte)'0', (byte)'9'].Array[16].Holds(200, digits =>
            TextVectors.ValueOf(Vector128.Create(digits) - Vector128.Create((byte)'0')).Should().Be(long.Parse(digits)));
        Gen.OneOf(Gen.Const((byte)'\n').Array[4000, 9000], Gen.OneOf("\nab"u8.ToArray()).Array[0, 9000]).Holds(200, text =>
            TextVectors.Count(text, (byte)'\n').Should().Be(text.Count(c => c == '\n')));
    }

    private static string Outcome(byte[] bytes, int[] pick, bool fast) =>
        Reading.Outcome(() => Reading.Of(new MemoryStream(bytes), pick, fast: fast, blockSize: 16));
}
