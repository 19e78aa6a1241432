using System.Text;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Tests.Captures.Text;

namespace Htm16xx.Sim.Tests.Files;

public class TextFileTests
{
    public static TheoryData<int, bool, string> Encodings => new()
    {
        { 65001, false, "\u901a\u9053 \U0001F4A1" },
        { 65001, true, "\u901a\u9053" },
        { 1200, true, "\u901a\u9053 \U0001F4A1" },
        { 1200, false, "\u901a\u9053" },
        { 1201, true, "Gr\u00f6\u00dfe" },
        { 1201, false, "Gr\u00f6\u00dfe" },
        { 12000, true, "\u901a\u9053" },
        { 936, false, "\u901a\u9053 0" },
        { 936, false, "\u65f6\u949f LED\u706f" },
        { 932, false, "\u30af\u30ed\u30c3\u30af" },
        { 1251, false, "\u0414\u0430\u043d\u043d\u044b\u0435" },
        { 1252, false, "Gr\u00f6\u00dfe" },
        { 1252, false, "donn\u00e9es \u20ac \u00b0C" },
    };

    [Theory]
    [MemberData(nameof(Encodings))]
    public void A_file_reads_the_same_in_any_encoding(int codePage, bool marked, string name)
    {
        using var scratch = new Scratch();
        List<string> notes = [];
        string path = scratch.Write("a.toml", Encode($"name = \"{name}\"\r\nb = 1\rc = 2\n", codePage, marked));
        TextFile.Read(path, 1 << 20, notes).Should().Be($"name = \"{name}\"\nb = 1\nc = 2\n");
        notes.Should().HaveCount(codePage is 936 or 932 or 1251 or 1252 ? 1 : 0);
    }

    [Theory]
    [MemberData(nameof(Encodings))]
    public void So_does_a_capture(int codePage, bool marked, string name)
    {
        string[] captures =
        [
            $"Time[ns], {name}\r\n0, 1\r\n5, 0\r\n",
            $"$timescale 1ns $end\r\n$var wire 1 ! {name} $end\r\n$enddefinitions $end\r\n#0 1!\r\n#5 0!\r\n",
        ];
        foreach (string capture in captures)
        {
            var reading = Reading.Of(new TrickleStream(Encode(capture + new string('\n', 600), codePage, marked), new Random(1), most: 3));
            (reading.Names.Single(), reading.Show(1)).Should().Be((name, "0:1 5:0"));
        }
    }

    [Fact]
    public void One_stray_byte_does_not_spoil_UTF8()
    {
        using var scratch = new Scratch();
        TextFile.Read(scratch.Write("a", [.. "\u901a\u9053 caf"u8, 0xE9]), 100).Should().Be("\u901a\u9053 caf\u00e9");
    }

    [Fact]
    public void Binary_and_oversized_files_are_refused()
    {
        using var scratch = new Scratch();
        string binary = scratch.Write("a", [1, 0, 0, 2, 3, 4, 5, 6, 7, 8]), large = scratch.Write("b", new string('a', (1 << 20) + 1));
        FluentActions.Invoking(() => TextFile.Read(binary, 100)).Should().Throw<InputException>().WithMessage("*is not a text file*");
        FluentActions.Invoking(() => TextFile.Read(large, 1 << 20)).Should().Throw<InputException>().WithMessage("*limit of 1 MB*");
    }

    private static byte[] Encode(string text, int codePage, bool marked) =>
        (CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage))
            .GetBytes(marked ? "\uFEFF" + text : text);
}
