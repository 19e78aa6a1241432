using System.CommandLine;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Cli.Commands;

internal sealed class ChipsCommand : ToolCommand
{
    private readonly Argument<string?> name;
    private readonly Option<bool> json, toml;

    public ChipsCommand(Terminal terminal)
        : base(terminal, "chips", "List the parts, or show one: pins, modes, RAM and key maps, limits and assumptions.",
            "htm16xx chips TM1638",
            "htm16xx chips",
            "htm16xx chips TM1628 --toml > clone.toml")
    {
        name = DeclareArgument<string?>("PART", "A part's name, or a part file.", isOptional: true);
        name.CompletionSources.Add(_ => PartCatalog.All.Select(part => part.Name));
        name.HelpName = "PART";
        json = DeclareJson();
        toml = Declare<bool>("--toml", "Print the part as a part file, to start one's own from.");
    }

    protected override int Execute(ParseResult args)
    {
        Part? part = args.GetValue(name) is string typed ? PartCatalog.Get(typed) : null;
        if (args.GetValue(toml) && (part is null || args.GetValue(json)))
            throw new InputException("--toml prints one part, and not as JSON. Name it, as in: htm16xx chips TM1628 --toml");

        if (args.GetValue(toml))
            Out.Write(PartFileWriter.Write(part!));
        else if (args.GetValue(json) && part is null)
            Out.WriteJson(writer => writer.Objects(null, PartCatalog.All, each => PartJson.WriteFields(writer, each)));
        else if (args.GetValue(json))
            Out.WriteJson(writer => writer.Object(null, () => PartJson.WriteFields(writer, part!)));
        else if (part is null)
            PartText.WriteList(Out);
        else
            new PartText(Terminal, part).Write();
        return ExitCode.Fine;
    }
}
