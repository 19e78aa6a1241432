using System.CommandLine;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Vectors;

namespace Htm16xx.Sim.Cli.Commands;

internal sealed class RecordCommand : ToolCommand
{
    private readonly RunFlags input;
    private readonly Option<string> output;
    private readonly Option<bool> force;

    public RecordCommand(Terminal terminal)
        : base(terminal, "record", "Make a golden vector from a capture of firmware that works.",
            "htm16xx record good.sr --chip TM1638 -o golden.vec",
            "htm16xx record good.sr --chip TM1628 --board panel.toml --power-on -o golden.vec --force")
    {
        input = new RunFlags(this);
        output = Declare<string>("--output", "The vector to write.", "FILE.vec");
        output.Aliases.Add("-o");
        output.Required = true;
        force = Declare<bool>("--force", "Replace the vector if it exists.");
    }

    protected override int Execute(ParseResult args)
    {
        string path = args.GetRequiredValue(output);
        RunOptions options = input.Options(args, Terminal) with { OneChipFor = Name };
        using Run run = input.Open(args, Terminal, options);
        ChipUnderTest chip = run.Chips[0];
        using var file = new OutputFile(path, VectorFile.Kind, run.Source.Inputs);
        if (File.Exists(path) && !args.GetValue(force))
            throw InputException.In(path, "exists already. Add --force to replace it.");

        using var writer = new GoldenWriter(file.Stream, run.Source.Summary.Name, chip.Model, chip.NamedBoard, options.Vdd);
        var recorder = new GoldenRecorder(chip.Model, writer, run.Source.Summary.Name);
        chip.Model.Observer = recorder.Observer;
        Terminal.Play(run);
        IReadOnlyList<Finding> allowed = recorder.Finish(Terminal.Cancellation);
        file.Commit();

        Terminal.WriteNotesAside(run);
        if (recorder.HasSkippedDisplay)
            Terminal.Error.WriteNotes(["After a gap in the capture, nothing is expected until the whole display is written again."]);
        Out.WriteLine(Ink.Safe($"{path}: {Annotation.Count(chip.Model.Port.Transactions, "transaction")} and "
            + $"{Annotation.Count(writer.Displays, "display")}, {PanelView.Wiring(writer.Board)}"));
        foreach (Finding finding in allowed)
            Out.WriteLine(Ink.Safe($"allows the {finding.Severity.Word()} {finding.Rule}: {finding.Message}"));
        return ExitCode.Fine;
    }
}
