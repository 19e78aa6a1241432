using System.Text;

namespace Htm16xx.Sim.Tests.Files;

public sealed class MixedTextTests : IDisposable
{
    private const string Refresh = "40\r\nC0 3F 06\r\n8F\r\n";
    private const string Vector = "version 2\r\nchip TM1638\r\nsend 40\r\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("utf-16", 1, "us-ascii", "48\r\n")]
    [InlineData("utf-16", 300, "us-ascii", "C0 66\r\n48\r\n")]
    [InlineData("utf-16", 1, "us-ascii", "48\n")]
    [InlineData("utf-16", 1, "us-ascii", "C0 66\n")]
    [InlineData("utf-16BE", 1, "us-ascii", "48\r\n")]
    [InlineData("us-ascii", 1, "utf-16", "48\r\n")]
    [InlineData("us-ascii", 300, "utf-16", "48\r\n")]
    public void A_log_that_changes_its_encoding_is_refused(string first, int refreshes, string second, string appended)
    {
        string log = Write("log.txt", first, string.Concat(Enumerable.Repeat(Refresh, refreshes)), second, appended);

        ShouldBeRefused(Htm.Run("check", log, "--chip", "TM1638"));
    }

    [Theory]
    [InlineData("utf-16", "us-ascii")]
    [InlineData("us-ascii", "utf-16")]
    public void So_is_a_vector(string first, string second) =>
        ShouldBeRefused(Htm.Run("check", Write("a.vec", first, Vector, second, "send 48\r\n")));

    // In UTF-16 the bytes of these are all printable ASCII or line ends.
    [Theory]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void Chinese_is_not_taken_for_single_bytes(string encoding)
    {
        string log = Write("log.txt", encoding, $"# 上电复位不上\r\n{Refresh}# 电位上", encoding, "");

        Htm.Run("check", log, "--chip", "TM1638").Out.Should().Contain("3 transactions");
    }

    private static void ShouldBeRefused(Outcome outcome)
    {
        outcome.Error.Should().Contain("partly UTF-16");
        outcome.Exit.Should().Be(2);
    }

    private string Write(string name, string first, string text, string second, string appended)
    {
        var encoding = Encoding.GetEncoding(first);
        return scratch.Write(name, [.. encoding.Preamble, .. encoding.GetBytes(text), .. Encoding.GetEncoding(second).GetBytes(appended)]);
    }
}
