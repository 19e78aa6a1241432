using Htm16xx.Sim.Waveforms;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>Waveforms ready to be drawn.</summary>
/// <param name="Title">The part and the input.</param>
/// <param name="Window">What is drawn.</param>
/// <param name="Choice">What the window holds, when the tool chose it; else empty.</param>
/// <param name="Lanes">From the top.</param>
internal sealed record WavePicture(string Title, WaveWindow Window, string Choice, IReadOnlyList<Lane> Lanes)
{
    public string Caption => Choice.Length == 0 ? Window.ToString() : $"{Window} ({Choice})";

    public string CaptionWith(TimeAxis axis) => axis.Origin is null ? Caption : $"{Caption}; the axis counts from {axis.Origin}";

    public bool Shows(int value) => Lanes.Any(lane => lane.Runs(Window).Any(run => run.Value == value));
}
