using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Waveforms;

namespace Htm16xx.Sim.Device;

/// <summary>The signals by which a virtual device's log keeps what no wire shows: who drove DIO, and what was pressed.</summary>
internal static class HostSignals
{
    public const string DrivesLow = "HOST_LOW";
    public const string DrivesHigh = "HOST_HIGH";

    /// <summary>Changes each time that the host reads a key bit before it has settled.</summary>
    public const string EarlyRead = "EARLY_READ";

    // They are read back in one pass, beside the three above, STB, CLK and BIN2.
    private const int MostKeys = CaptureReader.MaxSelected - 6;

    public static IEnumerable<Key> KeysOf(Part part) =>
        Enumerable.Range(1, part.HasTouch ? TouchSheet.Pads : 0).Select(Key.Pad).Concat(part.Keys.All).Take(MostKeys);

    /// <summary>Such as <c>K1_KS3</c>.</summary>
    public static string NameOf(Key key) => key.ToString().Replace('/', '_');

    public static IEnumerable<RegisterSignal> Of(Part part) =>
    [
        Flag(DrivesLow, host => (host.Dio & Pins.Dio) == 0),
        Flag(DrivesHigh, host => (host.Dio & Pins.DioDrivenHigh) != 0),
        Flag(EarlyRead, host => host.EarlyReads % 2 == 1),
        .. KeysOf(part).Select(key => Flag(NameOf(key), host => host.Holds(part, key))),
    ];

    private static RegisterSignal Flag(string name, Func<HostState, bool> isSet) => new(name, 1, state => isSet(state.Host) ? 1 : 0);
}
