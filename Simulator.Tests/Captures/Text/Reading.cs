using System.Text;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Tests.Captures.Text;

/// <summary>A text capture read to its end.</summary>
internal sealed record Reading(CaptureReader Reader, PinChange[] Changes)
{
    public IEnumerable<string> Names => Reader.Channels.Select(channel => channel.Name);

    /// <summary>As <c>0:10 2.5:11</c>: nanoseconds, and the levels with the first channel on the left.</summary>
    public string Show(int channels) => string.Join(' ', Changes.Select(change =>
        $"{change.Time.Nanoseconds:0.###}:{string.Concat(Enumerable.Range(0, channels).Select(bit => change.Levels >> bit & 1))}"));

    public long Edges(int bit) => Changes.Zip(Changes.Skip(1)).Count(pair => ((pair.First.Levels ^ pair.Second.Levels) >> bit & 1) != 0);

    public static Reading Of(string text, long? rate = null) => Of(new MemoryStream(Encoding.UTF8.GetBytes(text)), rate: rate);

    /// <summary>Selects the first 64 channels unless told which, by their place in the list.</summary>
    public static Reading Of(Stream stream, int[] pick = null, long? rate = null, bool fast = true, int blockSize = 1000) =>
        Of(new TextSource("in", stream, rate, IsLive: false), pick, fast, blockSize);

    public static Reading Of(TextSource source, int[] pick = null, bool fast = true, int blockSize = 1000)
    {
        using CaptureReader reader = TextCapture.Open(source, fast);
        reader.Select(pick is null ? [.. reader.Channels.Take(64)] : [.. pick.Select(reader.Channels.ElementAtOrDefault)]);
        List<PinChange> changes = [];
        var block = new PinChange[blockSize];
        for (int count; (count = reader.Read(block)) > 0;)
            changes.AddRange(block.AsSpan(0, count));
        return new Reading(reader, [.. changes]);
    }

    /// <summary>All that a reading gives, or its refusal, as text to compare.</summary>
    public static string Outcome(Func<Reading> read)
    {
        try
        {
            (CaptureReader reader, PinChange[] changes) = read();
            changes.Select(change => change.Time).Should().BeInAscendingOrder().And.OnlyHaveUniqueItems();
            return string.Join(' ', [.. changes, reader.End, .. reader.Notes, .. reader.Channels.Select(reader.LevelsOf)]);
        }
        catch (InputException e)
        {
            return e.Message;
        }
    }

    public static string Refusal(string text) => FluentActions.Invoking(() => Of(text)).Should().Throw<InputException>().Which.Message;
}

/// <summary>Gives its bytes a few at a time, so that every word and line falls across a refill somewhere.</summary>
internal sealed class TrickleStream(byte[] bytes, Random random, int most) : MemoryStream(bytes)
{
    public override int Read(Span<byte> buffer) => base.Read(buffer[..Math.Min(buffer.Length, random.Next(1, most + 1))]);
}
