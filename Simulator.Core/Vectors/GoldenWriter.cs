using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Boards.Learning;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Vectors;

/// <summary>
/// Writes the text of a golden vector. Without a board, the first lines wait until there are enough displays to guess one from.
/// </summary>
internal sealed class GoldenWriter(Stream stream, string source, ChipModel chip, Board? board, double? vdd) : IDisposable
{
    public const int BytesPerLine = 32;

    private const int MostLinesHeld = 100_000;
    private const string WhyHurried = "a vector lasts at most 50 days";

    private readonly StreamWriter text = new(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
    private readonly List<(string? Line, Appearance Look)> held = [];
    private readonly DisplayLog displays = new(chip.Part);
    private readonly List<string> sinceChange = [];
    private readonly RecordingPace pace = new(chip.Part, source);

    // All that has been written, but the expectations.
    private readonly StringBuilder actions = new();
    private Board? board = board;
    private bool hasHeader;
    private long size;

    public int Displays { get; private set; }

    public Board Board => board ??= BoardGuess.For(chip, displays.Sightings);

    private LedList Leds => field ??= new LedList(chip.Part, Board);

    public void WriteLine(string line)
    {
        sinceChange.Add(line);
        if (sinceChange.Count >= MostLinesHeld)
            MarkChange();
    }

    /// <summary>The display changed in the lines so far. If it turns out to have settled, its expectations go here.</summary>
    public void MarkChange()
    {
        sinceChange.ForEach(line => Add(line, default));
        sinceChange.Clear();
    }

    public void WriteBytes(string keyword, List<BusByte> bytes)
    {
        if (pace is { IsHurried: true, SlowPeriod: not null })
        {
            WriteLine($"timing clk-low {Word(pace.Usual.ClkLow)} clk-high {Word(pace.Usual.ClkHigh)}  # {WhyHurried}");
            pace.SlowPeriod = null;
        }

        pace.Send(bytes.Count);
        WriteLine($"{keyword} {Transaction.HexOf(CollectionsMarshal.AsSpan(bytes))}");
    }

    public void WriteWait(SimTime time, bool isExact = false)
    {
        SimTime wanted = isExact ? time : new SimTime(Rounded(time.Picoseconds));
        SimTime granted = pace.Wait(wanted);
        WriteLine(granted == wanted ? $"wait {Word(wanted)}" : $"wait {Word(granted)}  # not {time}: {WhyHurried}");
    }

    /// <summary>Keeps a slow bus slow, so that times stay near the capture's. A fast one gets the default, legal timing.</summary>
    /// <param name="bitTime">The first transaction's length for each bit.</param>
    /// <param name="shortestPeriod">Limits it, in case that transaction paused.</param>
    public void WriteClock(SimTime bitTime, SimTime? shortestPeriod)
    {
        long period = Math.Min(Math.Min(bitTime.Picoseconds / 2, (shortestPeriod ?? bitTime).Picoseconds), SimTime.PerSecond / 2) * 2;
        if (!chip.Sampling.HasTiming || period <= pace.UsualPeriod.Picoseconds * 1.1)
            return;
        long hertz = Rounded(SimTime.PerSecond / period);
        WriteLine($"clock {Word(hertz)}");
        pace.SlowPeriod = new SimTime(SimTime.PerSecond / hertz);
    }

    public void WriteDisplay(Appearance look)
    {
        Displays++;
        displays.Add(new Sighting(chip.Now, look));
        Add(null, look);
    }

    /// <summary>Runs the lines so far, and returns the errors that they give.</summary>
    public IEnumerable<Finding> OwnErrors(CancellationToken cancellation)
    {
        MarkChange();
        Release();
        var options = new RunOptions { Capture = new() { Cancellation = cancellation } };
        using var run = new Run(new VectorSource(VectorFile.Of(source, actions.ToString(), options), options), cancellation);
        run.Play();
        return Assessment.Of(run.Chips[0].Model).Findings.Where(finding => finding is { Severity: Severity.Error, IsCounted: true });
    }

    /// <param name="allowed">What the capture had.</param>
    /// <param name="ofVectorAlone">What only the vector's own lines have.</param>
    public void Finish(IReadOnlyList<Finding> allowed, IEnumerable<Finding> ofVectorAlone)
    {
        if (allowed.Count > 0)
            WriteLine("\n# The recorded firmware had these findings. Any other error or warning fails a new capture.");
        foreach (Finding finding in allowed.OrderBy(finding => finding.Rule, StringComparer.Ordinal))
            WriteLine($"allow {finding.Rule}");
        foreach (Finding finding in ofVectorAlone)
            WriteLine($"allow {finding.Rule}  # The capture did not have this, but its bytes do without the loose bits between them.");
        MarkChange();
        Release();
        text.Flush();
    }

    public void Dispose()
    {
        if (stream.CanWrite)
            text.Dispose();
    }

    // To two significant digits.
    private static long Rounded(long value)
    {
        long step = 1;
        while (value / step >= 100)
            step *= 10;
        return (value + (step / 2)) / step * step;
    }

    private static string Word(SimTime time) => time.ToString().Replace(" ", "", StringComparison.Ordinal);

    private static string Word(long hertz) => Quantity.Frequency(hertz).Replace(" ", "", StringComparison.Ordinal);

    private static string Inline(string keyword, string toml) => $"{keyword} {SettingSyntax.Inline}"
        + string.Concat(toml.Split('\n').Where(line => line is not ("" or ['#', ..])).Select(line => "\n| " + line));

    private void Add(string? line, Appearance look)
    {
        held.Add((line, look));
        if (board is not null || displays.IsFull || held.Count >= MostLinesHeld)
            Release();
    }

    private void Release()
    {
        if (!hasHeader)
            EmitAction(string.Join('\n', Header().OfType<string>()) + "\n");
        hasHeader = true;
        foreach ((string? line, Appearance look) in held)
        {
            if (line is null)
                Emit(string.Join('\n', Expectations(look).OfType<string>()));
            else
                EmitAction(line);
        }

        held.Clear();
    }

    private void EmitAction(string lines)
    {
        Emit(lines);
        actions.Append(lines).Append('\n');
    }

    private void Emit(string lines)
    {
        if ((size += Encoding.UTF8.GetByteCount(lines) + 1) > VectorFile.MaxBytes)
            throw InputException.In(source, $"would make a vector larger than the limit of {VectorFile.MaxBytes >> 20} MB. "
                + "Record a shorter capture.");
        text.Write(lines);
        text.Write('\n');
    }

    private string?[] Header()
    {
        Part part = chip.Part;
        ChipSetup setup = chip.Setup;
        string wiring = BoardFileWriter.Write(Board);
        string toml = PartFileWriter.Write(part);
        bool isBuiltInPart = PartCatalog.Find(part.Name) is Part twin && PartFileWriter.Write(twin) == toml;
        bool isBuiltInBoard = BoardCatalog.All.Any(each => BoardFileWriter.Write(each.Build(part)) == wiring);
        return
        [
            "# A golden vector. Hold new firmware against it with: htm16xx test THIS-FILE --capture NEW-CAPTURE",
            $"version {VectorFile.Version}",
            isBuiltInPart ? $"chip {part.Name}" : Inline("chip", toml),
            Board.Origin is BoardOrigin.Guessed or BoardOrigin.Learnt ? "# The board is a guess, and so is each text." : null,
            isBuiltInBoard ? $"board {Board.Name}" : Inline("board", wiring),
            setup.PowerOn ? "start power-on" : "start running",
            setup.OscillatorHz is long hertz ? $"fosc {Word(hertz)}" : null,
            setup.Phase == SimTime.Zero ? null : $"phase {Word(setup.Phase)}",
            setup.TouchParallel ? "oms grounded" : null,
            setup.TouchLowPower ? "lsc grounded" : null,
            part.HasSeparateDout && !setup.SeparateDout ? "dout tied" : null,
            vdd is null ? null : string.Create(CultureInfo.InvariantCulture, $"vdd {vdd}V"),
        ];
    }

    private string?[] Expectations(Appearance look)
    {
        if (look.On == false)
            return ["expect display off"];
        bool hasText = Board.Digits.Count > 0;
        LedSet leds = Leds.LitIn(look);
        return
        [
            hasText ? $"expect text {Words.Quote(Board.Read(look).Text)}" : null,
            !leds.IsEmpty || Board.Leds.Count > 0 || !hasText ? $"expect leds {Leds.Write(leds)}" : null,
            look.Brightness is int level ? string.Create(CultureInfo.InvariantCulture, $"expect brightness {level}") : null,
        ];
    }
}
