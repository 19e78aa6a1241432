using System.Text.Json.Nodes;

namespace Htm16xx.Sim.Tests.Captures.Fixtures;

/// <summary>Writes a recording as each generation of the Pico LogicAnalyzer program saves it.</summary>
internal static class SavePico
{
    /// <param name="recorded">Its probes are on every second channel of the analyzer.</param>
    /// <param name="version">6 has samples for each channel; 5 has one list of them; 3 also has bare channel numbers.</param>
    /// <param name="burstLength">Samples, if it was captured in bursts.</param>
    public static byte[] Lac(Recorded recorded, int version = 6, int? burstLength = null)
    {
        int[] samples = [.. Enumerable.Range(0, (int)recorded.Samples)];
        var channels = recorded.Probes.Select((probe, place) => version == 3 ? (JsonNode)(2 * place) : new JsonObject
        {
            ["ChannelNumber"] = 2 * place,
            ["ChannelName"] = probe.Name,
            ["Samples"] = version == 6 ? Convert.ToBase64String([.. samples.Select(n => (byte)(probe.IsHighAt(n) ? 1 : 0))]) : null,
        });
        var words = samples.Select(n => (JsonNode)recorded.Probes.Select((probe, place) => probe.IsHighAt(n) ? 1 << place : 0).Sum());
        var root = new JsonObject
        {
            ["Settings"] = new JsonObject
            {
                ["Frequency"] = recorded.RateHz,
                ["PreTriggerSamples"] = 0,
                ["PostTriggerSamples"] = burstLength ?? recorded.Samples,
                ["LoopCount"] = (recorded.Samples - 1) / burstLength ?? 0,
                ["CaptureChannels"] = new JsonArray([.. channels]),
            },
            ["Samples"] = version == 6 ? null : new JsonArray([.. words]),
            ["ChannelTexts"] = version == 3 ? new JsonArray([.. recorded.Probes.Select(probe => (JsonNode)probe.Name)]) : null,
        };
        return Save.Text(root.ToJsonString());
    }
}
