using System.CommandLine;
using System.Text.Json;
using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Cli.Commands;

internal sealed class BoardsCommand : ToolCommand
{
    private readonly Argument<string?> name;
    private readonly Option<string?> chip;
    private readonly Option<bool> json;

    public BoardsCommand(Terminal terminal)
        : base(terminal, "boards", "List the built-in boards, or print one as a board file to start from.",
            "htm16xx boards led-and-key > panel.toml",
            "htm16xx boards",
            "htm16xx boards anode --chip TM1628")
    {
        name = DeclareArgument<string?>("NAME", "A built-in board.", isOptional: true);
        name.CompletionSources.Add(_ => BoardCatalog.All.Select(board => board.Name));
        name.HelpName = "NAME";
        chip = Declare<string?>("--chip", "The part whose pins cathode and anode use. The default is TM1638.", "PART");
        json = DeclareJson();
    }

    protected override int Execute(ParseResult args)
    {
        Part part = PartCatalog.Get(args.GetValue(chip) ?? "TM1638");
        Board? board = args.GetValue(name) is string typed ? BoardCatalog.Get(typed, part) : null;
        if (board is not null && args.GetValue(json))
            Out.WriteJson(writer => writer.Object(null, () => WriteFields(writer, board)));
        else if (board is not null)
            Out.Write(BoardFileWriter.Write(board));
        else if (!args.GetValue(json))
            Out.WriteTable("", [.. BoardCatalog.All.Select(each => new[] { each.Name, each.Summary })]);
        else
            Out.WriteJson(writer => writer.Objects(null, BoardCatalog.All, each => WriteFields(writer, each.Build(part), each.Summary)));
        return ExitCode.Fine;
    }

    private static void WriteFields(Utf8JsonWriter json, Board board, string? summary = null)
    {
        json.WriteString("name", board.Name);
        if (summary is not null)
            json.WriteString("summary", summary);
        json.WriteString("key_isolation", board.Isolation.ToString().ToLowerInvariant());
        json.Objects("digits", board.Digits, digit =>
        {
            // The clock module has no points, and the list of boards has never held a null.
            json.Strings("segments", (digit.Point is null && board.IsModule ? digit.Segments : digit.Segments.Append(digit.Point))
                .Select(led => led?.ToString()));
            json.WriteString("colon", digit.Colon?.ToString());
        });
        json.Objects("matrices", board.Matrices, matrix =>
        {
            json.Strings("rows", matrix.Rows);
            json.Strings("columns", matrix.Columns);
        });
        json.Object("leds", () => board.Leds.ToList().ForEach(led => json.WriteString(led.Name, led.Led.ToString())));
        json.Object("buttons", () => board.Buttons.ToList().ForEach(button => json.WriteString(button.Name, button.Key.ToString())));
    }
}
