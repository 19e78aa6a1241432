using System.Text;
using CsCheck;
using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Tests.Captures.Text;

/// <summary>A file that is parsed in pieces on several threads. The pieces are tiny, so that everything falls across a seam.</summary>
public sealed class PieceTests : IDisposable
{
    private const string VcdStart = "$timescale 1ns $end $var wire 1 ! A $end $var wire 1 1 B $end $var wire 2 #5 V $end "
        + "$enddefinitions $end\n#0 0! 01 b0 #5\n#1\n";

    private static readonly Gen<int> PieceSizes = Gen.OneOf(Gen.Int[16, 100], Gen.Int[100, 3000]);

    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Pieces_give_what_was_written(bool asVcd) => Gen.Select(PieceSizes, Property.Seed).Holds(25, input =>
    {
        var capture = new RandomCapture(new Random(input.Item2), asVcd, rowCount: 400);
        Reading reading = Read(PastFirstRead(capture.Bytes), capture.Pick, input.Item1);
        reading.Changes.Should().Equal(capture.Expected);
        reading.Reader.End.Should().Be(capture.End);
        reading.Reader.Notes.Should().BeEmpty();
    });

    [Fact]
    public void Volts_give_what_was_written() => Gen.Select(PieceSizes, Property.Seed).Holds(25, input =>
    {
        var scope = new RandomScope(new Random(input.Item2), rowCount: 500);
        Read(PastFirstRead(scope.Bytes), null, input.Item1).Changes.Should().Equal(scope.Expected);
        Reading.Of(new MemoryStream(scope.Bytes)).Changes.Should().Equal(scope.Expected);
    });

    [Theory]
    [InlineData("vcd")]
    [InlineData("csv")]
    [InlineData("scope")]
    public void Damage_gives_the_changes_notes_and_line_numbers_that_the_plain_parser_does(string kind)
    {
        Gen<string> damage = Gen.OneOf("0", "0", "1", "1", "9", "#", "\"", " ", ",", ";", "-", "x", "b", "\r", "\n", "\0", "é", "\n#1\n", "\n; 1,", "inf");
        int refused = 0;

        int tried = Gen.Select(Gen.Select(Gen.Int[1, 3000], Gen.Int[0, 1], damage).Array[1], PieceSizes, Property.Seed).Holds(50, input =>
        {
            var (edits, pieceBytes, seed) = input;
            RandomCapture capture = kind == "scope" ? null : new RandomCapture(new Random(seed), kind == "vcd", rowCount: 300);
            byte[] bytes = PastFirstRead(capture?.Bytes ?? new RandomScope(new Random(seed), rowCount: 300).Bytes);
            foreach ((int fromEnd, int length, string text) in edits)
                bytes = [.. bytes[..^(fromEnd + length)], .. Encoding.UTF8.GetBytes(text), .. bytes[^fromEnd..]];
            string plain = Reading.Outcome(() => Read(bytes, capture?.Pick, pieceBytes, fast: false));
            Reading.Outcome(() => Read(bytes, capture?.Pick, pieceBytes)).Should().Be(plain);
            refused += plain.StartsWith("in:") ? 1 : 0;
        });

        refused.Should().BeInRange(tried / 10, tried * 19 / 20);
    }

    // Each of these lines would be a time or a change if a piece were believed wherever it starts.
    [Theory]
    [InlineData("$comment\n", "#7\n1!\n", "$end\n", "0:0000 9:1000")]
    [InlineData("", "b00\n#5\n", "", "0:0000 9:1000")]
    [InlineData("$dumpoff\n", "1!\n11\n", "$end #8 $dumpon 0! $end\n", "0:0000 9:1000")]
    public void A_piece_that_starts_inside_something_is_not_believed(string opening, string repeated, string closing, string expected)
    {
        string body = opening + string.Concat(Enumerable.Repeat(repeated, 200)) + closing;
        byte[] bytes = Encoding.ASCII.GetBytes($"{VcdStart}{Padding}{body}#9 1!\n#10\n");
        foreach (int pieceBytes in Enumerable.Range(16, 8))
            Read(bytes, null, pieceBytes).Show(4).Should().Be(expected);
    }

    [Fact]
    public void An_unknown_level_in_a_piece_keeps_the_level_from_before_it_and_is_noted_at_its_line()
    {
        string Times(int from) => string.Concat(Enumerable.Range(from, 100).Select(time => $"#{time}\n"));
        string before = $"{VcdStart}{Padding}{Times(100)}";
        Reading reading = Read(Encoding.ASCII.GetBytes($"{before}x!\n{Times(200)}x!\n{Times(300)}1!\n"), [0], 64);

        reading.Show(1).Should().Be("0:0 399:1");
        reading.Reader.Notes.Should().ContainSingle().Which.Should().StartWith($"A becomes unknown (x) in line {before.Count('\n') + 1};");
    }

    // Pieces begin only after the first read, so blank lines take that up.
    private static string Padding { get; } = string.Concat(Enumerable.Repeat(new string(' ', 8191) + "\n", 17));

    private static byte[] PastFirstRead(byte[] bytes)
    {
        byte lineEnd = bytes.Contains((byte)'\n') ? (byte)'\n' : (byte)'\r';
        int cut = Array.IndexOf(bytes, lineEnd, bytes.Length / 3) + 1;
        return [.. bytes[..cut], .. Encoding.ASCII.GetBytes(Padding.Replace('\n', (char)lineEnd)), .. bytes[cut..]];
    }

    private Reading Read(byte[] bytes, int[] pick, int pieceBytes, bool fast = true)
    {
        File.WriteAllBytes(path, bytes);
        using var file = File.OpenHandle(path);
        var source = new TextSource("in", new FileView(file, default), null, IsLive: false) { PieceBytes = pieceBytes };
        Reading reading = Reading.Of(source, pick, fast, blockSize: 37);
        if (fast && 10 * pieceBytes < bytes.Length - (128 << 10))
            reading.Reader.UsesSeveralCores.Should().Be(Environment.ProcessorCount > 1);
        return reading;
    }
}
