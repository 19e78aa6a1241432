using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Captures;

public class EveryFormatTests
{
    private static readonly string[] Sent = ["40", "C0 3F 00 06 00 5B 00", "8A", "42 00 01 00 00", "44", "C2 66 67"];

    public static TheoryData<string> Names => [.. Formats.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void One_trace_gives_the_same_transactions_and_findings_in_every_format(string format)
    {
        // Two faults: a key read that waits 700 ns, and a second byte at a fixed address.
        var trace = new Trace { Low = 1100, High = 700, ReadWait = 700 }.Send(Sent);
        var recorded = Recorded.Of(trace, names: Recorded.Stripped);
        Array.Reverse(recorded.Probes);
        using var scratch = new Scratch();
        string path = scratch.WriteAs(format, Formats.Parts(format, recorded));

        var check = Htm.Run("check", path, "--chip", "HTM1638", "--json");
        var reference =
            Htm.Run("check", scratch.Write("plain.vcd", trace.ToVcd()), "--chip", "HTM1638", "--json", "--sample-rate", "10MHz");

        Htm.Run("decode", path, "--chip", "HTM1638", "--format", "hex").Lines.Should().Equal(Sent);
        check.Exit.Should().Be(1);
        check.Json.GetProperty("findings").EnumerateArray().Select(finding => finding.GetProperty("rule").GetString())
            .Should().Contain(["read-wait", "fixed-address-burst"]);
        foreach (string field in new[] { "sample_rate_hz", "transactions", "findings", "timing", "state" })
            check.Json.GetProperty(field).GetRawText().Should().Be(reference.Json.GetProperty(field).GetRawText());
    }
}
