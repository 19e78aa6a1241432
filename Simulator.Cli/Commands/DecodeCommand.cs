using System.CommandLine;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Checking.Guessing;
using Htm16xx.Sim.Cli.Rendering;

namespace Htm16xx.Sim.Cli.Commands;

internal sealed class DecodeCommand : ToolCommand
{
    private static readonly string[] Formats = ["text", "hex", "csv", "jsonl"];

    private readonly RunFlags input;
    private readonly Option<string?> format;

    public DecodeCommand(Terminal terminal)
        : base(terminal, "decode", "List the transactions, with what each one does.",
            "htm16xx decode capture.sr --chip TM1668",
            "htm16xx decode capture.sr --chip TM1638 --format hex > bytes.txt")
    {
        input = new RunFlags(this);
        format = Declare<string?>("--format", "The default is text. hex is a line of bytes for each executed transaction.",
            string.Join('|', Formats));
        format.CompletionSources.Add(Formats);
    }

    protected override int Execute(ParseResult args)
    {
        string chosen = args.Choice(format, Formats);
        using Run run = input.Open(args, Terminal, input.Options(args, Terminal) with { Guessing = PartGuessing.Always });
        var view = new DecodeView(Terminal, run.Chips, chosen);
        foreach ((int index, ChipUnderTest chip) in run.Chips.Index())
        {
            chip.Model.Observer = new TransactionCollector(chip.Model, transaction => view.Write(index, transaction))
            {
                TouchWord = (time, word) => view.WriteTouch(index, time, word),
            };
        }

        Terminal.Play(run, printsAsItGoes: true);
        Terminal.WriteNotesAside(run);
        return ExitCode.Fine;
    }
}
