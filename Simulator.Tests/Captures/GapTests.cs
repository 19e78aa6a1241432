using System.Text;
using System.Text.Json;
using CsCheck;
using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Captures;

public sealed class GapTests : IDisposable
{
    private static readonly string[] Refresh = ["40", "C0 3F 00 06 00 5B 00 4F 00 00 00 00 00 00 00 00 00", "8F", "42 00 00 00 00"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_pause_anywhere_in_good_traffic_gets_only_notes_and_is_never_hidden()
    {
        Trace trace = new Trace().Send(Refresh).Send(Refresh).Send(Refresh);
        long third = trace.Now / 3;
        Gen.Select(Gen.Long[1, 2 * third], Gen.Long[1, third / 2], Gen.Bool).Holds(60, input =>
        {
            (long from, long length, bool powerOn) = input;

            JsonElement report = Check(Paused(trace, from, from + length), powerOn ? ["--power-on"] : []);

            JsonElement[] findings = [.. report.GetProperty("findings").EnumerateArray()];
            findings.Select(finding => finding.GetProperty("rule").GetString()).Should().Equal("truncated-capture");
            findings[0].GetProperty("message").GetString().Should().Contain("gap");
        });
    }

    [Fact]
    public void What_was_written_before_a_pause_is_not_known_after_it()
    {
        Trace trace = new Trace().Send(Refresh);
        long written = trace.Now;
        trace.Wait(100_000).Send("C2 66");

        string paused = scratch.Write("a.vcd", Paused(trace, written + 10_000, written + 90_000));

        Htm.Run("check", paused, "--chip", "TM1638").Out.Should().Contain("paused ($dumpoff)");
        KnownBytes(Check(File.ReadAllText(paused))).Should().Be(1);
    }

    [Fact]
    public void A_pause_that_lasts_to_the_end_keeps_what_was_written()
    {
        Trace trace = new Trace().Send(Refresh);

        JsonElement report = Check(trace.ToVcd() + "$dumpoff x! x\" x# $end\n#9000000\n");

        KnownBytes(report).Should().Be(16);
        report.GetProperty("findings").GetArrayLength().Should().Be(0);
        report.GetRawText().Should().Contain("was not checked");
    }

    [Fact]
    public void A_fault_on_either_side_of_a_pause_is_still_found()
    {
        Trace trace = new Trace().Send("48");
        long first = trace.Now;
        trace.Wait(50_000).Open().Bits(0, 5).Close();

        JsonElement report = Check(Paused(trace, first + 10_000, first + 20_000));

        report.GetProperty("findings").EnumerateArray().Select(finding => finding.GetProperty("rule").GetString())
            .Should().Contain(["test-mode", "partial-byte"]);
    }

    [Fact]
    public void The_bursts_of_a_Pico_capture_are_not_joined_into_one_transaction()
    {
        // Each burst ends in the middle of a byte, and the next starts in another.
        const int Burst = 1000;
        Trace trace = new Trace().Send("40", "8F").Open().Bytes("C0").Bits(0, 3);
        trace.Wait((Burst * 100) - trace.Now).Bits(0, 2).Close().Send("8F");

        JsonElement report = Check(Encoding.UTF8.GetString(SavePico.Lac(Recorded.Of(trace), burstLength: Burst)));

        report.GetProperty("findings").EnumerateArray().Select(finding => finding.GetProperty("rule").GetString())
            .Should().Equal("truncated-capture");
    }

    private static int KnownBytes(JsonElement report) =>
        report.GetProperty("state").GetProperty("ram").EnumerateArray().Count(value => value.ValueKind != JsonValueKind.Null);

    // The dump of a simulator that was told to stop dumping from one time to another, in nanoseconds.
    private static string Paused(Trace trace, long from, long until)
    {
        var text = new StringBuilder(trace.ToVcd().Split("#0\n")[0]);
        PinChange[] changes = trace.Changes;
        foreach (PinChange change in changes.Where(change => change.Time.Nanoseconds <= from))
            text.Append($"#{change.Time.Nanoseconds:0}\n{Values(change)}\n");
        PinChange resumed = changes.Last(change => change.Time.Nanoseconds <= until);
        text.Append($"#{from}\n$dumpoff x! x\" x# $end\n#{until}\n$dumpon {Values(resumed)} $end\n");
        foreach (PinChange change in changes.Where(change => change.Time.Nanoseconds > until))
            text.Append($"#{change.Time.Nanoseconds:0}\n{Values(change)}\n");
        return text.ToString();

        static string Values(PinChange change) => $"{change.Levels & 1}! {change.Levels >> 1 & 1}\" {change.Levels >> 2 & 1}#";
    }

    private JsonElement Check(string capture, params string[] options) =>
        Htm.Run(["check", scratch.Write("capture", capture), "--chip", "TM1638", "--json", .. options]).Json;
}
