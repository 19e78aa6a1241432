using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Vectors;

/// <summary>A <c>replay</c> line under way: a capture has the pins, and the vector's host gets them back at its end.</summary>
internal sealed class Replay : IDisposable
{
    private readonly VectorHost host;
    private readonly string path;
    private readonly Sampling samplingBefore;
    private readonly BusCapture capture;
    private readonly CapturePlayer player;

    public Replay(VectorHost host, string path, CaptureOptions options, double? vdd)
    {
        this.host = host;
        this.path = path;
        samplingBefore = host.Chip.Sampling;
        capture = BusCapture.Open(path, options);
        try
        {
            capture.LookAhead();
            capture.RequireOneChip("a replay", Selection);
        }
        catch
        {
            capture.Dispose();
            throw;
        }

        player = new CapturePlayer(path, capture, new CapturedChip(host.Chip, capture.Signals)) { Vdd = vdd };
        host.Chip.KeySource = host.GivenKeys;
    }

    public IEnumerable<string> Notes => player.Notes.Select(note => $"{path}: {note}");

    /// <summary>Plays a block. False means that the capture has ended.</summary>
    public bool PlayNext()
    {
        if (player.PlayNext())
            return true;
        host.Chip.TouchPort.IsDataCaptured = false;
        host.Chip.Judge(samplingBefore);
        host.Resume();
        return false;
    }

    public void Dispose() => capture.Dispose();

    private static string Selection(BusSignals chip) =>
        $"end the line with: {(chip.Stb is null ? "clk" : "stb")} {Words.Quote((chip.Stb ?? chip.Clk)!.Name)} "
        + $"dio {Words.Quote(chip.Dio!.Name)}";
}
