using System.IO.Compression;
using System.Text.Json;

namespace Htm16xx.Sim.Tests.Captures.Text;

public class TextCorpusTests
{
    [Fact]
    public void Every_CSV_with_known_edges_gives_them()
    {
        var samples = JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(Outside.Corpus("formats/expected.json")))
            .Where(sample => sample.GetProperty("file").GetString().EndsWith(".csv") && sample.TryGetProperty("edges", out _)).ToList();
        samples.Should().NotBeEmpty();
        foreach (var sample in samples)
        {
            var reading = Read(sample.GetProperty("file").GetString());
            reading.Reader.Channels.Select((channel, bit) => $"{channel.Index}={reading.Edges(bit)}")
                .Should().Equal(sample.GetProperty("edges").EnumerateObject().Select(edge => $"{edge.Name}={edge.Value}"));
        }
    }

    [Theory]
    [InlineData("csv/logic1_upd16432b_NOT_tm16xx.csv.gz", 1, 1, 16)]
    [InlineData("csv/sigrok_no_time_column.csv", 1, 0, 16)]
    [InlineData("csv/waveforms_logic_2017.csv", 6, 1, 2)]
    public void Other_logic_CSVs_match_a_count_of_their_cells(string file, int headerLines, int timeColumns, int channels)
    {
        using var text = new StreamReader(Open(file));
        var rows = text.ReadToEnd().TrimEnd().Split('\n').Skip(headerLines).Select(line => line.Split(',')[timeColumns..]).ToList();
        var reading = Read(file);
        reading.Reader.Channels.Should().HaveCount(channels);
        foreach (var (bit, channel) in reading.Reader.Channels.Index())
            reading.Edges(bit).Should().Be(rows.Zip(rows.Skip(1)).Count(pair => pair.First[channel.Index] != pair.Second[channel.Index]));
    }

    // The Saleae rates are those of the .sal files that the CSVs were exported from; the scopes' are in their own headers and times.
    [Theory]
    [InlineData("saleae/cap1_digital.csv", 50_000_000, "Channel 0,Channel 1")]
    [InlineData("saleae/cap1_digital_iso.csv", 50_000_000, "Channel 0,Channel 1")]
    [InlineData("saleae/v3_sent_digital.csv", 500_000, "Channel 2")]
    [InlineData("csv/scope_agilent_mso7034a.csv", 250_000, "1,2")]
    [InlineData("csv/scope_rigol_DS1054Z-A.csv", 2_000_000_000, "CH1,CH2,CH3,CH4")]
    [InlineData("csv/scope_rigol_DS1102E-B.csv", 50_000_000, "CH1")]
    [InlineData("csv/scope_siglent_sds1202xe.csv", 500_000, "CH1")]
    public void Rates_and_names_are_the_instruments(string file, long rate, string names)
    {
        var reading = Read(file);
        (reading.Reader.Sampling.RateHz, string.Join(',', reading.Names)).Should().Be((rate, names));
        reading.Reader.Channels.Should().OnlyContain(channel => channel.IsAnalog == file.Contains("scope"));
    }

    [Fact]
    public void ISO_times_equal_the_same_export_in_seconds() =>
        Read("saleae/cap1_digital_iso.csv").Changes.Should().Equal(Read("saleae/cap1_digital.csv").Changes);

    [Fact]
    public void Every_VCD_matches_a_naive_count_of_its_edges()
    {
        string[] files = Directory.GetFiles(Outside.Corpus("."), "*.vcd", SearchOption.AllDirectories);
        files.Should().NotBeEmpty();
        foreach (string file in files)
        {
            long[] expected = NaiveEdges(File.ReadAllText(file));
            int[] pick = [.. Enumerable.Range(0, 64).Select(i => i < 32 ? i : i * expected.Length / 64).Where(i => i < expected.Length)];
            using var stream = File.OpenRead(file);
            var reading = Reading.Of(stream, pick);
            reading.Reader.Channels.Should().HaveCount(expected.Length, file);
            pick.Select((_, bit) => reading.Edges(bit)).Should().Equal(pick.Select(channel => expected[channel]), file);
        }
    }

    private static Stream Open(string file)
    {
        var stream = File.OpenRead(Outside.Corpus("formats/" + file));
        return file.EndsWith(".gz") ? new GZipStream(stream, CompressionMode.Decompress) : stream;
    }

    private static Reading Read(string file)
    {
        using var stream = Open(file);
        return Reading.Of(stream);
    }

    // For each bit of each identifier, the level it has at the close of each time at which it was set.
    private static long[] NaiveEdges(string vcd)
    {
        string[] words = vcd.Split((char[])null, StringSplitOptions.RemoveEmptyEntries);
        int body = Array.IndexOf(words, "$enddefinitions");
        var bits = Enumerable.Range(0, body).Where(i => words[i] == "$var" && words[i + 1] is not ("real" or "string" or "event"))
            .DistinctBy(i => words[i + 3]).Where(i => int.Parse(words[i + 2]) <= 1024).ToDictionary(i => words[i + 3],
                i => Enumerable.Range(0, int.Parse(words[i + 2]))
                    .Select(_ => new SortedDictionary<decimal, bool> { [0] = true }).ToArray());
        decimal now = 0;
        for (int i = body; i < words.Length; i++)
        {
            string word = words[i].ToLowerInvariant();
            if (word[0] == '#')
                now = decimal.Parse(word[1..]);
            if (word[0] is '#' or '$')
                continue;
            (string value, string identifier) = word[0] is 'b' or 'r' or 's' ? (word[1..], words[++i]) : (word[..1], words[i][1..]);
            foreach (var (bit, history) in bits.GetValueOrDefault(identifier, []).Index())
            {
                char state = value.PadLeft(bit + 1, value[0] == '1' ? '0' : value[0])[^(bit + 1)];
                if ("01zlh".Contains(state))
                    history[now] = state is not ('0' or 'l');
            }
        }

        return [.. bits.Values.SelectMany(signal => signal)
            .Select(h => (long)h.Values.Zip(h.Values.Skip(1)).Count(p => p.First != p.Second))];
    }
}
