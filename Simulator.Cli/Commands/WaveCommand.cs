using System.CommandLine;
using System.Text;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Waveforms;

namespace Htm16xx.Sim.Cli.Commands;

internal sealed class WaveCommand : ToolCommand
{
    // About 6 GB of VCD at most.
    private const int MostFramesDumped = 10_000_000;

    private readonly RunFlags input;
    private readonly WindowFlags window;
    private readonly Option<string?> output;
    private readonly ForceFlag force;
    private readonly Option<string[]> signals;
    private readonly Option<bool> openDrain, packed;

    public WaveCommand(Terminal terminal)
        : base(terminal, "wave", "Draw the waveforms on the chip's pins, or dump them as a VCD.",
            "htm16xx wave capture.sr --chip HTM1628",
            "htm16xx wave capture.sr --chip TM1638 -o run.vcd",
            "htm16xx wave capture.sr --chip TM1638 --from 10ms --to 20ms --signals BUS,GRID,SEG1-4 -o scan.svg")
    {
        output = Declare<string?>("--output", "Write a .vcd or .svg file instead of drawing in the terminal.", "FILE");
        output.Aliases.Add("-o");
        force = new ForceFlag(this);
        window = new WindowFlags(this, "the window");
        signals = Declare<string[]>("--signals", "Names, ranges and the groups BUS, SEG, GRID, BIN, RAM, REGISTERS, PINS and ALL.",
            "STB,SEG1-4,GRID");
        openDrain = Declare<bool>("--open-drain", "Show a released pin as z.");
        packed = Declare<bool>("--packed", "In a VCD, write each vector as one b value, which sigrok 0.5 cannot load.");
        input = new RunFlags(this);
    }

    protected override int Execute(ParseResult args)
    {
        (SimTime? from, SimTime? to) = window.Read(args);
        string? path = args.GetValue(output);
        string? kind = Path.GetExtension(path)?.ToLowerInvariant();
        if (kind is not (null or ".vcd" or ".svg"))
            throw new InputException(
                $"-o '{path}': the name chooses the format. End it in .vcd or .svg, or leave -o out to draw in the terminal.");

        using Run run = input.Open(args, Terminal, input.Options(args, Terminal) with { PadsSuffice = true, OneChipFor = Name });
        ChipModel chip = run.Chips[0].Model;
        Part part = chip.Part;
        SignalSet chosen = args.GetValue(signals) is [_, ..] names ? SignalSet.Parse(part, names)
            : kind == ".vcd" ? SignalSet.All(part)
            : SignalSet.Pins(part);
        var wave = new WaveRun(Terminal, run, chosen, from, to);
        using OutputFile? file = path is null ? null
            : force.Open(args, path, kind == ".vcd" ? OutputKind.Vcd : OutputKind.Svg, run.Source.Inputs);
        string written = kind == ".vcd" ? Dump(args, chip, wave, chosen, file!.Stream) : Draw(args, wave, file?.Stream);
        Terminal.Cancellation.ThrowIfCancellationRequested();
        file?.Commit();

        Terminal.WriteNotesAside(run);
        if (!chip.Sampling.HasTiming)
            Terminal.Error.WriteLine("note: The input has no times, so those of the bus are made up.");
        if (path is not null)
            Out.WriteLine(Ink.Safe($"Wrote {path}: {written}."));
        return ExitCode.Fine;
    }

    private string Dump(ParseResult args, ChipModel chip, WaveRun run, SignalSet chosen, Stream stream)
    {
        using var progress = new ProgressBar(Terminal);
        var writer = new VcdWriter(stream, chip.Part, new VcdOptions
        {
            Signals = chosen,
            OpenDrain = args.GetValue(openDrain),
            Packed = args.GetValue(packed),
            SampleRateHz = chip.Sampling.RateHz,
            IsUntimed = !chip.Sampling.HasTiming,
        });
        using var relay = new WireRelay(writer, reached =>
        {
            Terminal.Cancellation.ThrowIfCancellationRequested();
            progress.Update(run.ShareAt(reached), reached);
        });
        WaveWindow dumped = run.Dump(relay, MostFramesDumped);
        relay.Finish(dumped.To);
        writer.Finish(dumped.To);
        return dumped + (writer.Shift == SimTime.Zero ? "" : $", moved {writer.Shift} later because a VCD has no negative times");
    }

    private string Draw(ParseResult args, WaveRun run, Stream? stream)
    {
        WavePicture picture = run.Draw(stream is null ? WaveText.MostFrames(Terminal) : WaveSvg.MostFrames, args.GetValue(openDrain));
        if (stream is null)
            new WaveText(Terminal, picture).Write();
        else
            stream.Write(Encoding.UTF8.GetBytes(WaveSvg.Of(picture)));
        return picture.Caption;
    }
}
