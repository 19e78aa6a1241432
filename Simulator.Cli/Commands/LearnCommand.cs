using System.CommandLine;
using Htm16xx.Sim.Api;
using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Boards.Learning;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Checking.Guessing;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Cli.Commands;

internal sealed class LearnCommand : ToolCommand
{
    private const int MostDisplays = 100_000;
    private const int MostCaptions = 64;

    private readonly Argument<string[]> captures;
    private readonly Option<string[]> shows;
    private readonly Option<string> output;
    private readonly Option<bool> bestGuess;
    private readonly Option<bool> force;
    private readonly RunFlags input;

    public LearnCommand(Terminal terminal)
        : base(terminal, "learn", "Work out how an unknown panel is wired, and write its board file.",
            "htm16xx learn clock.sr --chip TM1628 -o panel.toml",
            "htm16xx learn oven.sr --chip TM1628 --shows 12:34@2s --shows 180@15s -o panel.toml",
            "htm16xx learn a.sr b.sr c.sr --chip TM1628 --shows 1234 --shows 5678 --shows 90.12 -o panel.toml")
    {
        captures = DeclareArgument<string[]>("CAPTURE", "Captures of one panel, in any known format.");
        captures.Arity = ArgumentArity.OneOrMore;
        shows = Declare<string[]>(
            "--shows", "What the panel read. Repeatable; given once for each capture, they pair up in order.", "TEXT[@TIME]");
        output = Declare<string>("--output", "The board file to write.", "FILE.toml");
        output.Aliases.Add("-o");
        output.Required = true;
        bestGuess = Declare<bool>("--best-guess", "Write the likeliest wiring even if others fit about as well.");
        force = Declare<bool>("--force", "Replace the board file even if it was edited.");
        input = new RunFlags(this, takesInput: false);
        Options.Single(option => option.Name == "--board").Hidden = true;
    }

    protected override int Execute(ParseResult args)
    {
        string path = args.GetRequiredValue(output);
        string[] names = args.GetRequiredValue(captures);
        Caption[] captions = ReadCaptions(args.GetValue(shows) ?? [], names.Length);
        RunOptions options = input.Options(args, Terminal) with { OneChipFor = Name, Guessing = PartGuessing.Always };
        if (options.Chips.Any(choice => choice.Board is not null))
            throw new InputException("learn finds the board itself. Leave out --board.");
        List<Recorded> recorded = [.. names.Select(name => Record(name, options))];
        RequireTimes(captions, recorded);

        // Each capture may suggest another part when none was named. The one with most pins has room for them all.
        Part part = recorded.Select(each => each.Part).MaxBy(each => each.GridPins * each.SegmentNumbers.Count())!;
        using var file = new OutputFile(path, BoardFile.Kind, recorded.SelectMany(each => each.Inputs));
        if (!args.GetValue(force) && LearntFile.HasEdits(path))
            throw InputException.In(path, "was written or edited by hand. Give another name to write to, or add --force.");

        Lesson lesson = Learner.Learn(part, [.. recorded.Select(each => each.Displays)], captions);
        var view = new LessonView(Terminal, lesson, names, recorded.All(each => each.HasTimes));
        view.WriteFindings();
        if (lesson.Board is null || (lesson.Certainty == Certainty.Unsure && !args.GetValue(bestGuess)))
        {
            throw new InputException($"not sure of the wiring, so {path} was not written. Add what is asked for above"
                + (lesson.Board is null ? "." : ", take the likeliest with --best-guess, or wire it by hand in 'htm16xx report'."));
        }

        Board board = lesson.ToBoard(Path.GetFileNameWithoutExtension(path));
        file.Stream.Write(LearntFile.Write(board, lesson));
        Terminal.Cancellation.ThrowIfCancellationRequested();
        file.Commit();
        view.WriteOutcome(path, board.Read(recorded.SelectMany(each => each.Displays).Last(each => !each.Look.Lit.IsEmpty).Look));
        return ExitCode.Fine;
    }

    private static Caption[] ReadCaptions(string[] given, int captures)
    {
        if (given.Length > MostCaptions)
            throw new InputException($"--shows is limited to {MostCaptions} texts. A few that differ are enough.");
        return [.. given.Select((text, index) => ReadCaption(text, given.Length == captures ? index : null))];
    }

    private static Caption ReadCaption(string given, int? capture)
    {
        int at = given.LastIndexOf('@');
        string text = at < 0 ? given : given[..at];
        if (TextCell.Split(text).Count(cell => !cell.IsBlank) is 0 or > Sheet.MaxPins)
            throw new InputException($"--shows '{given}': give the text on the digits, from 1 to {Sheet.MaxPins} characters.");
        if (at < 0)
            return new Caption(text, capture);
        return Quantity.TryParseTime(given[(at + 1)..], out SimTime time)
            ? new Caption(text, capture, time)
            : throw new InputException($"--shows '{given}': after the @, give a time with its unit, such as 12:34@2.5s.");
    }

    private static void RequireTimes(Caption[] captions, List<Recorded> recorded)
    {
        foreach (Caption caption in captions.Where(each => each.Time is not null))
        {
            List<Recorded> meant = caption.Capture is int only ? [recorded[only]] : recorded;
            if (!meant.Any(each => each.HasTimes))
                throw new InputException($"--shows '{caption.Text}' has a time, and the input has none. Leave the time out.");
            if (meant.Max(each => each.End) is SimTime end && caption.Time > end)
                throw new InputException($"--shows '{caption.Text}' is timed after the capture's end at {end}. Check the time.");
        }
    }

    private Recorded Record(string name, RunOptions options)
    {
        using var run = new Run(Sources.Open(name, options), Terminal.Cancellation);
        ChipUnderTest chip = run.Chips[0];
        var log = new DisplayLog(chip.Model.Part, MostDisplays);
        var timeline = new Timeline(chip.Model, log.Add);
        chip.Model.Observer = timeline;
        Terminal.Play(run, isEnough: () => log.IsFull);
        timeline.Flush();
        Out.WriteLine($"{run.Source.Summary.Heading([chip.Signals])}, {Annotation.Count(log.Sightings.Count, "display")}");
        Out.WriteNotes(log.IsFull ? [.. run.Notes, $"Only the displays up to {log.Sightings[^1].Time} were used."] : run.Notes);
        return new Recorded(chip.Model.Part, log.Sightings, chip.Model.Now, chip.Model.Sampling.HasTimes, [.. run.Source.Inputs]);
    }

    private sealed record Recorded(Part Part, IReadOnlyList<Sighting> Displays, SimTime End, bool HasTimes, string[] Inputs);
}
