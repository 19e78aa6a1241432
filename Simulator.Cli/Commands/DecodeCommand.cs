using System.CommandLine;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Cli.Rendering;

namespace Htm16xx.Sim.Cli.Commands;

internal sealed class DecodeCommand : ToolCommand
{
    private static readonly string[] Formats = ["text", "hex", "csv", "jsonl"];

    private readonly StimulusFlags stimulus;
    private readonly Option<string?> format;

    public DecodeCommand(Terminal terminal)
        : base(terminal, "decode", "List the transactions, with what each one does.",
            "htm16xx decode capture.sr --chip TM1668",
            "htm16xx decode capture.sr --chip TM1638 --format hex > bytes.txt")
    {
        stimulus = new StimulusFlags(this);
        format = Declare<string?>("--format", "The default is text. hex is a line of bytes for each executed transaction.",
            string.Join('|', Formats));
        format.CompletionSources.Add(Formats);
    }

    protected override int Run(ParseResult args)
    {
        string chosen = args.Choice(format, Formats);
        using Playback playback = stimulus.Open(args, Terminal);
        var view = new DecodeView(Terminal, playback.Chip, playback.Stimulus.Board, chosen);
        playback.Chip.Observer = new TransactionCollector(playback.Chip, view.Write) { TouchWord = view.WriteTouch };
        playback.Play(printsAsItGoes: true);
        playback.WriteNotes();
        return ExitCode.Fine;
    }
}
